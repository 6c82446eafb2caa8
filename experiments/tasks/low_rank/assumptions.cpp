// What the theorems and metrics assume of a result, checked on one that a program wrote.
#include <fmt/core.h>

#include "sketchlab/algorithms/core/adjoint_view.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/sampling/residual_lengths.h"
#include "sketchlab/experiments/tasks/low_rank/low_rank_task.h"
#include "sketchlab/experiments/tasks/low_rank/selection.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab::low_rank {
namespace {

// A departure below this share of the error cannot flatter the error. That leaves room for the
// pseudo-inverses of ordinary programs, which amplify rounding.
constexpr double kHarmlessShare = 1e-3;

// The theorems are about A(:, J) Z with Z(:, J) = I, so the answer must be that.
template <typename Scalar>
std::string unmet_by_skeleton(Scoring<Scalar>& x, const Indices& indices, double coarseness) {
  const Operator<Scalar>& a = x.target.a;
  const Matrix<Scalar> columns = a.select_columns(indices);
  const double rounding = coarseness * rounding_level(a.rows(), a.cols());
  const bool fits =
      arma::approx_equal(x.result.left, columns, "absdiff", rounding * arma::abs(columns).max()) &&
      arma::approx_equal(Matrix<Scalar>(x.result.right.rows(indices)),
                         arma::eye<Matrix<Scalar>>(indices.n_elem, indices.n_elem), "absdiff",
                         rounding);
  return fits ? ""
              : "with column_indices.npy as J, left must be A(:, J) and right(:, J) the identity";
}

// Q C^* is Hermitian exactly if C = Q C^* Q.
template <typename Scalar>
std::string unmet_by_residual(Scoring<Scalar>& x, double coarseness, const RandomStream& stream) {
  const double c = x.residual().frobenius();
  const double slack = 10 * (coarseness * x.target.spectrum.rounding() + x.target.shape.psd_shift) +
                       kHarmlessShare * c;
  if (c <= slack) return "";
  const Matrix<Scalar>& q = x.projected.basis;
  const Matrix<Scalar>& coordinates = x.projected.coordinates;
  if (frobenius_norm<Scalar>(product(q, adjoint_product(coordinates, q)) - coordinates) >
      std::sqrt(static_cast<double>(q.n_cols)) * slack) {
    return "left * right must be Hermitian, for a psd residual";
  }
  const double least = least_eigenvalue<Scalar>(x.residual(), c, slack / 100, stream);
  return least >= -slack
             ? ""
             : fmt::format("A - left * right must be psd, and has the eigenvalue {:.3g}", least);
}

// One side of a result against the columns of `a`, which is A or its adjoint.
template <typename Scalar>
class ColumnCheck {
 public:
  // The result is `scaled` times a matrix with orthonormal rows, and `basis` spans its range.
  ColumnCheck(const Operator<Scalar>& a, const Matrix<Scalar>& basis, const Matrix<Scalar>& scaled,
              double error, double coarseness)
      : a_(a),
        basis_(basis),
        scaled_(scaled),
        error_(error),
        half_digits_(std::sqrt(coarseness * kEpsilon)) {}

  // Without indices, the columns of A that the result's range holds must explain it.
  [[nodiscard]] bool finds_columns() const {
    if (error_ <= half_digits_ * norm_) return true;  // it holds every column, as far as shows
    const arma::vec outside = residual_lengths(a_, basis_, a_.multiply_adjoint(basis_), norms_);
    const double typical = error_ / std::sqrt(static_cast<double>(a_.cols()));
    const arma::vec slack =
        half_digits_ * norms_ + kHarmlessShare * arma::clamp(norms_, 0, typical);
    return explains_error(span_of(arma::find((outside <= slack) % (norms_ > 0))));
  }

  // QR fills in an arbitrary direction for each column that repeats or depends on others. No
  // further direction may lie outside their span.
  [[nodiscard]] bool is_spanned_by(const Indices& indices) const {
    const SvdFactors<Scalar> span = span_of(indices);
    const Matrix<Scalar> firm = triplets_above(span, half_digits_).left;
    const Index outside =
        scaled_.is_empty() ? 0 : arma::accu(singular_values(project_out(firm, scaled_)) > slack_);
    return outside + firm.n_cols <= indices.n_elem && explains_error(span);
  }

 private:
  [[nodiscard]] SvdFactors<Scalar> span_of(Indices indices) const {
    indices = indices(arma::find(norms_(indices) > 0));
    if (indices.is_empty()) return {Matrix<Scalar>(a_.rows(), 0), {}, Matrix<Scalar>()};
    return thin_svd(divide_columns(a_.select_columns(indices), arma::vec(norms_(indices))));
  }

  // Such arbitrary directions lower the error a little, and chosen ones much.
  [[nodiscard]] bool explains_error(const SvdFactors<Scalar>& span) const {
    if (span.values.is_empty()) return norm_ <= error_ + slack_;
    const Matrix<Scalar>& q = span.left;
    return frobenius_norm<double>(residual_lengths(a_, q, a_.multiply_adjoint(q), norms_)) <=
           2 * error_ + slack_;
  }

  const Operator<Scalar>& a_;
  const Matrix<Scalar>& basis_;
  const Matrix<Scalar>& scaled_;
  double error_;
  double half_digits_;
  arma::vec norms_ = a_.column_norms();
  double norm_ = frobenius_norm<double>(norms_);
  double slack_ = half_digits_ * norm_ + kHarmlessShare * error_;
};

template <typename Scalar>
std::string unmet_by_span(Scoring<Scalar>& x, double coarseness) {
  const Form& form = solver_of(x.request.variant).form;
  const Arguments& arguments = x.arguments;
  const MatrixShape& shape = x.target.shape;
  const AdjointView<Scalar> adjoint(x.target.a);
  const auto* columns = x.result.extras.template find<ChosenColumns>();
  const auto* rows = x.result.extras.template find<ChosenRows>();
  struct Side {
    const char* noun;
    Index most;
    const Operator<Scalar>& a;
    Matrix<Scalar> basis;
    Matrix<Scalar> scaled;
    Indices given;
  };
  const QrFactors<Scalar> right = thin_qr(x.projected.coordinates);
  const std::array sides{Side{"column", form.columns(arguments), x.target.a, x.projected.basis,
                              product_with_adjoint(x.projected.basis, right.r),
                              columns ? columns->indices : Indices()},
                         Side{"row", form.rows(arguments), adjoint, thin_qr(x.result.right).q,
                              x.projected.coordinates, rows ? rows->indices : Indices()}};

  // Either side will do where no indices are given, since one factor holds the core.
  std::string unfound;
  for (const Side& side : sides) {
    if (side.given.is_empty()) continue;
    if (side.given.n_elem > side.most) {
      return fmt::format("{}_indices.npy has {} entries; {} are allowed", side.noun,
                         side.given.n_elem, side.most);
    }
    if (!ColumnCheck(side.a, side.basis, side.scaled, x.residual().frobenius(), coarseness)
             .is_spanned_by(side.given)) {
      return fmt::format("the {0}s of A in {0}_indices.npy do not span the result", side.noun);
    }
  }
  if (!sides[0].given.is_empty() || !sides[1].given.is_empty()) return "";
  for (const Side& side : sides) {
    // A result of lower rank than its columns no longer holds them.
    if (side.most == 0 || largest_rank_of(x.request.variant, shape) <
                              std::min<Index>(side.most, shape.shorter_side())) {
      continue;
    }
    if (ColumnCheck(side.a, side.basis, side.scaled, x.residual().frobenius(), coarseness)
            .finds_columns()) {
      return "";
    }
    if (!unfound.empty()) continue;
    unfound = fmt::format(
        "the result must be spanned by {0}s of A, and none were found that do so; {0}_indices.npy "
        "can name them",
        side.noun);
  }
  return unfound;
}

template <typename Scalar>
std::string unmet_assumption(Scoring<Scalar>& x, double coarseness, const RandomStream& stream) {
  const Solver& solver = solver_of(x.request.variant);
  const Arguments& arguments = x.arguments;
  if (const auto* skeletons = x.result.extras.template find<Skeletons<Scalar>>()) {
    return unmet_by_skeleton(x, skeletons->columns->indices, coarseness);
  }
  std::string unmet = solver.needs_psd ? unmet_by_residual(x, coarseness, stream) : "";
  if (unmet.empty() && solver.form.columns(arguments) + solver.form.rows(arguments) > 0) {
    unmet = unmet_by_span(x, coarseness);
  }
  return unmet;
}

}  // namespace

template <typename Scalar>
void require_assumptions(Scoring<Scalar>& trial) {
  const sketchlab::Method& method = *trial.request.variant.method;
  const RandomStream stream = trial.stream().child(5);
  const std::string unmet = unmet_assumption(trial, trial.request.variant.coarseness(), stream);
  if (unmet.empty()) return;
  const bool is_rounding =
      method.may_be_coarser() && unmet_assumption(trial, kFloat32Coarseness, stream).empty();
  throw InputError(unmet + (is_rounding ? kFloat32Hint : ""));
}

SKETCHLAB_INSTANTIATE(require_assumptions);

}  // namespace sketchlab::low_rank
