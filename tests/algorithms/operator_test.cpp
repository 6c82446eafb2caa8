#include "sketchlab/algorithms/operators/centered.h"
#include "sketchlab/algorithms/operators/counting_operator.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/operators/implicit_operator.h"
#include "sketchlab/algorithms/operators/sparse_operator.h"
#include "sketchlab/algorithms/operators/transposed.h"
#include "sketchlab/algorithms/sketching/draw_sketch.h"
#include "sketchlab/tests/support/matrices.h"

namespace sketchlab {
namespace {

template <typename Scalar>
std::vector<std::shared_ptr<const Operator<Scalar>>> in_every_form(const Matrix<Scalar>& a) {
  using Dense = Matrix<Scalar>;
  return {std::make_shared<DenseOperator<Scalar>>(a),
          std::make_shared<SparseOperator<Scalar>>(arma::SpMat<Scalar>(a)),
          std::make_shared<EntryOperator<Scalar>>(
              a.n_rows, a.n_cols,
              [a](const Indices& rows, const Indices& cols) -> Dense { return a(rows, cols); }),
          std::make_shared<ImplicitOperator<Scalar>>(
              a.n_rows, a.n_cols, [a](const Dense& x) -> Dense { return a * x; },
              [a](const Dense& x) -> Dense { return a.t() * x; })};
}

template <typename Scalar>
void expect_acts_as(const Operator<Scalar>& form, const Matrix<Scalar>& a) {
  const auto expect_same = [](const Matrix<Scalar>& found, const Matrix<Scalar>& wanted) {
    EXPECT_LT(difference(found, wanted), 1e-11);
  };
  const auto x = random_matrix<Scalar>(a.n_cols, 5, 2);
  const auto y = random_matrix<Scalar>(a.n_rows, 3, 3);
  const auto sketch = draw_sketch<Scalar>({SketchKind::kSrht}, 2, a.n_cols, RandomStream(4));
  const Indices chosen{1, 0, 1};
  expect_same(form.to_dense(), a);
  expect_same(form.multiply(x), a * x);
  expect_same(form.multiply_adjoint(y), a.t() * y);
  expect_same(form.multiply_sketch(*sketch), a * sketch->test_matrix());
  for (const SketchKind kind :
       {SketchKind::kGaussian, SketchKind::kSrft, SketchKind::kSparseSign, SketchKind::kUniform}) {
    const auto left = draw_sketch<Scalar>({kind}, 2, a.n_rows, RandomStream(5));
    expect_same(form.multiply_adjoint_sketch(*left), a.t() * left->test_matrix());
  }
  expect_same(form.select_columns(chosen), a.cols(chosen));
  expect_same(form.select_rows(chosen), a.rows(chosen));
  const arma::vec norms = form.column_norms();
  for (Index j = 0; j < a.n_cols; ++j) EXPECT_NEAR(norms[j], arma::norm(a.col(j)), 1e-11);
}

template <typename Scalar>
class Operators : public testing::Test {};
TYPED_TEST_SUITE(Operators, Scalars);

TYPED_TEST(Operators, ActAsTheirMatrixPlainTransposedAndCentred) {
  Matrix<TypeParam> a = random_matrix<TypeParam>(600, 41);
  for (TypeParam& entry : a) entry = std::abs(entry) > 1 ? entry : 0;
  a.col(3) += 2;
  Matrix<TypeParam> centred = a;
  Matrix<TypeParam> standardized = a;
  for (Index j = 0; j < a.n_cols; ++j) {
    centred.col(j) -= arma::accu(a.col(j)) / 600.0;
    standardized.col(j) = centred.col(j) * (std::sqrt(599) / arma::norm(centred.col(j)));
  }
  for (const auto& form : in_every_form(a)) {
    expect_acts_as(*form, a);
    expect_acts_as<TypeParam>(*transposed(form), a.st());
    expect_acts_as(*centered(form), centred);
    expect_acts_as(*centered(form, {.standardize = true}), standardized);
  }
}

TEST(Centring, TurnsAConstantColumnToZero) {
  for (const auto& form : in_every_form(arma::mat{{1, 10, 0.1}, {2, 20, 0.1}, {3, 30, 0.1}})) {
    expect_acts_as(*centered(form, {.standardize = true}),
                   arma::mat{{-1, -1, 0}, {0, 0, 0}, {1, 1, 0}});
  }
}

TEST(Centring, KeepsTheDigitsUnderALargeMean) {
  auto forms = in_every_form<double>(arma::eye(2, 2) + 1e9);
  forms.pop_back();  // a product has lost them already
  for (const auto& form : forms) expect_acts_as(*centered(form), {{0.5, -0.5}, {-0.5, 0.5}});
}

TEST(Operator, RefusesNanWithItsPlace) {
  arma::mat a(3, 4, arma::fill::ones);
  a(1, 2) = arma::datum::nan;
  const auto names_it =
      testing::ThrowsMessage<InvalidArgument>(testing::HasSubstr("row 2, column 3"));
  EXPECT_THAT([&] { return DenseOperator<double>(a).rows(); }, names_it);
  EXPECT_THAT([&] { return SparseOperator<double>(arma::sp_mat(a)).rows(); }, names_it);
}

TEST(Operator, CountsPassesAndProducts) {
  const DenseOperator<double> a(random_matrix(6, 8));
  const CountingOperator<double> counted(a);
  EXPECT_EQ(counted.multiply_adjoint(counted.multiply(random_matrix(8, 3))).n_cols, 3);
  EXPECT_EQ(counted.select_columns({0, 5}).n_cols, 2);
  EXPECT_EQ(counted.cost().passes, 2.25);
  EXPECT_EQ(counted.cost().matvecs, 6);
}

}  // namespace
}  // namespace sketchlab
