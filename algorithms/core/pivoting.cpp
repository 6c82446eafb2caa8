#include "sketchlab/algorithms/core/pivoting.h"

#include <optional>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/precision.h"

// The panel step inside geqp3, which itself cannot stop after k columns.
extern "C" {
void dlaqps_(const int*, const int*, const int*, const int*, int*, double*, const int*, int*,
             double*, double*, double*, double*, double*, const int*);
void slaqps_(const int*, const int*, const int*, const int*, int*, float*, const int*, int*, float*,
             float*, float*, float*, float*, const int*);
void zlaqps_(const int*, const int*, const int*, const int*, int*, sketchlab::Complex*, const int*,
             int*, sketchlab::Complex*, double*, double*, sketchlab::Complex*, sketchlab::Complex*,
             const int*);
void dgeqrt_(const int*, const int*, const int*, double*, const int*, double*, const int*, double*,
             int*);
void dpstrf_(const char*, const int*, double*, const int*, int*, int*, const double*, double*, int*,
             std::size_t);
}

namespace sketchlab {
namespace {

// The R of B = Q R, for a tall B. Its columns have the same lengths and angles, and so the same
// pivots. Finding it is all matrix products, while each pivot reads its whole matrix from memory.
arma::mat triangle_of(arma::mat b) {
  b *= unit_scale_of(b);
  const int rows = blas_size(b.n_rows);
  const int cols = blas_size(b.n_cols);
  const int panel = std::min(cols, 128);
  arma::mat reflectors(panel, cols);
  arma::mat work(panel, cols);
  int info = 0;
  dgeqrt_(&rows, &cols, &panel, b.memptr(), &rows, reflectors.memptr(), &panel, work.memptr(),
          &info);
  return arma::trimatu(b.head_rows(cols));
}

// Pivoted Cholesky of B^T B takes the same pivots in half the operations, all matrix products. It
// knows the squared error of a column with coefficients t only to about (1 + |t|^2) epsilon. So it
// aims at half the squared tolerance, and measures the columns where rounding could fill the rest.
std::optional<Skeleton<double>> skeleton_from_gram(const arma::mat& b, double tolerance) {
  const double allowed = tolerance * tolerance / 2;
  const double rounding = 32 * kEpsilon;
  if (allowed < 64 * rounding) return std::nullopt;
  arma::mat r = b.t() * b;
  const double longest = r.diag().max();
  if (!is_safe_square<double>(longest)) return std::nullopt;
  const int cols = blas_size(r.n_cols);
  const double floor = allowed * longest;
  std::vector<int> places(cols);
  arma::mat work(cols, 2);
  int rank = 0;
  int info = 0;
  dpstrf_("U", &cols, r.memptr(), &cols, places.data(), &rank, &floor, work.memptr(), &info, 1);
  if (rank == 0 || rank >= blas_size(std::min(b.n_rows, b.n_cols))) return std::nullopt;
  const auto k = static_cast<Index>(rank);
  const arma::mat t =
      upper_solve<double>(r.submat(0, 0, k - 1, k - 1), r.submat(0, k, k - 1, r.n_cols - 1));
  const Indices order = arma::conv_to<Indices>::from(places) - 1;
  Skeleton<double> result{order.head(k), arma::mat(k, r.n_cols)};
  result.coefficients.cols(order) = arma::join_rows(arma::eye(k, k), t);
  const Indices doubtful =
      arma::find((1 + arma::sum(arma::square(result.coefficients))) * rounding > allowed);
  arma::mat differences(r.n_cols, doubtful.n_elem, arma::fill::zeros);
  differences.rows(result.indices) = result.coefficients.cols(doubtful);
  for (Index j = 0; j < doubtful.n_elem; ++j) differences(doubtful[j], j) -= 1;
  if (!arma::all(arma::sum(arma::square(b * differences)) <= 2 * floor)) return std::nullopt;
  return result;
}

template <typename Scalar>
class PivotedFactor {
 public:
  // It stops before k steps at a pivot that is at most `floor` times the first.
  PivotedFactor(Matrix<Scalar> b, Index k, double floor = 0) : r_(std::move(b)), order_(r_.n_cols) {
    r_ *= unit_scale_of(r_);
    k = pivot_greedily(k, floor);
    while (rank_ < k && is_above(rank_, std::max(floor, 4 * kEpsilonOf<Scalar>))) ++rank_;
  }

  [[nodiscard]] Index rank() const { return rank_; }

  void make_strong(double f) {
    while (rank_ > 0 && rank_ < r_.n_cols) {
      const arma::mat gains = exchange_gains();
      const Index best = gains.index_max();
      if (gains[best] <= f * (1 + by_precision<Scalar>(1e-9, 1e-6))) return;
      const double before = log_determinant();
      exchange(best % rank_, rank_ + best / rank_);
      // The gain was rounding noise, and further exchanges could go round in a circle.
      if (!(log_determinant() > before + by_precision<Scalar>(1e-10, 1e-7))) return;
    }
  }

  [[nodiscard]] Skeleton<Scalar> skeleton(Index k) const {
    Skeleton<Scalar> result{order_.head(k), Matrix<Scalar>(k, r_.n_cols, arma::fill::zeros)};
    for (Index j = 0; j < k; ++j) result.coefficients(j, order_[j]) = 1;
    if (rank_ == 0 || k == r_.n_cols) return result;
    const Matrix<Scalar> t = solve_leading(r_.submat(0, k, rank_ - 1, r_.n_cols - 1));
    for (Index j = k; j < r_.n_cols; ++j) {
      std::copy_n(t.colptr(j - k), rank_, result.coefficients.colptr(order_[j]));
    }
    return result;
  }

 private:
  using Real = RealOf<Scalar>;

  [[nodiscard]] bool is_above(Index pivot, double floor) const {
    return std::abs(r_(pivot, pivot)) > floor * std::abs(r_(0, 0));
  }

  // Returns the number of steps, which may pass the floor by a part of a panel.
  Index pivot_greedily(Index k, double floor) {
    constexpr int kPanel = 32;
    const int rows = blas_size(r_.n_rows);
    const int cols = blas_size(r_.n_cols);
    std::vector<int> places(cols);
    std::vector<Real> norms(cols);
    for (int j = 0; j < cols; ++j) {
      places[j] = j;
      norms[j] = euclidean_norm(r_.colptr(j), r_.n_rows);
    }
    std::vector<Real> exact_norms = norms;
    Matrix<Scalar> tau(k, 1);
    Matrix<Scalar> work(kPanel, 1);
    Matrix<Scalar> updates(cols, kPanel);
    for (int done = 0, taken = 0; done < blas_size(k); done += taken) {
      const int wanted = std::min(kPanel, blas_size(k) - done);
      const int left = cols - done;
      const auto factor_panel = [&](auto laqps) {
        laqps(&rows, &left, &done, &wanted, &taken, r_.colptr(done), &rows, &places[done],
              &tau[done], &norms[done], &exact_norms[done], work.memptr(), updates.memptr(), &left);
      };
      if constexpr (kIsComplex<Scalar>) {
        factor_panel(zlaqps_);
      } else if constexpr (kIsFloat<Scalar>) {
        factor_panel(slaqps_);
      } else {
        factor_panel(dlaqps_);
      }
      if (floor > 0 && !is_above(done + taken - 1, floor)) k = done + taken;
    }
    std::ranges::copy(places, order_.begin());
    for (Index j = 0; j < k; ++j) std::fill(r_.colptr(j) + j + 1, r_.colptr(j) + rows, 0);
    return k;
  }

  // R11^-1 times the block.
  [[nodiscard]] Matrix<Scalar> solve_leading(const Matrix<Scalar>& block) const {
    return upper_solve<Scalar>(r_.submat(0, 0, arma::size(rank_, rank_)), block);
  }

  [[nodiscard]] double log_determinant() const {
    double sum = 0;
    for (Index i = 0; i < rank_; ++i) sum += std::log(std::abs(r_(i, i)));
    return sum;
  }

  [[nodiscard]] arma::mat exchange_gains() const {
    const Matrix<Scalar> inverse_rows =
        solve_leading(Matrix<Scalar>(rank_, rank_, arma::fill::eye)).t();
    arma::vec lengths(rank_);
    for (Index i = 0; i < rank_; ++i) lengths[i] = euclidean_norm(inverse_rows.colptr(i), rank_);
    arma::mat gains =
        widened<Real>(arma::abs(solve_leading(r_.submat(0, rank_, rank_ - 1, r_.n_cols - 1))));
    for (Index j = 0; j < gains.n_cols; ++j) {
      const double rest = euclidean_norm(r_.colptr(rank_ + j) + rank_, r_.n_rows - rank_);
      for (Index i = 0; i < rank_; ++i) gains(i, j) = std::hypot(gains(i, j), rest * lengths[i]);
    }
    return gains;
  }

  // The chosen columns after i move up, and column j joins them last. That leaves one entry below
  // each of their diagonals, and a full last column.
  void exchange(Index i, Index j) {
    const auto swap = [&](Index first, Index second) {
      r_.swap_cols(first, second);
      std::swap(order_[first], order_[second]);
    };
    for (Index column = i; column + 1 < rank_; ++column) swap(column, column + 1);
    swap(rank_ - 1, j);
    for (Index column = i; column + 1 < rank_; ++column) reflect(column, 2);
    reflect(rank_ - 1, r_.n_rows - rank_ + 1);
  }

  // A Householder reflection of `height` rows that clears the column below its diagonal.
  void reflect(Index column, Index height) {
    std::vector<Scalar> v(&r_(column, column), &r_(column, column) + height);
    const auto norm = static_cast<Real>(euclidean_norm(v.data(), height));
    if (norm == 0) return;
    v[0] += std::abs(v[0]) > 0 ? v[0] / std::abs(v[0]) * norm : norm;
    const double length = euclidean_norm(v.data(), height);
    for (Scalar& entry : v) entry /= length;
    for (Index j = column; j < r_.n_cols; ++j) {
      Scalar* x = r_.colptr(j) + column;
      Scalar twice_along = 0;
      for (Index i = 0; i < height; ++i) twice_along += Real(2) * conjugate(v[i]) * x[i];
      for (Index i = 0; i < height; ++i) x[i] -= twice_along * v[i];
    }
    std::fill_n(&r_(column, column) + 1, height - 1, 0);
  }

  Matrix<Scalar> r_;
  Indices order_;
  Index rank_ = 0;  // the pivots above rounding level: the size of R11
};

}  // namespace

template <typename Scalar>
Skeleton<Scalar> column_skeleton(Matrix<Scalar> b, Index k, const PivotingOptions& options) {
  if (k > std::min(b.n_rows, b.n_cols)) {
    throw InvalidArgument("a {} x {} matrix has no {} pivots", b.n_rows, b.n_cols, k);
  }
  if (!(options.f >= 1)) throw InvalidArgument("f must be >= 1, got {}", options.f);
  if (!b.is_finite()) throw NumericalError("the pivoted QR factorization met NaN or Inf");
  if (k == 0) return {{}, Matrix<Scalar>(0, b.n_cols)};
  PivotedFactor<Scalar> factor(std::move(b), k);
  if (options.kind == Pivoting::kStrong) factor.make_strong(options.f);
  return factor.skeleton(k);
}

Skeleton<double> column_skeleton_within(arma::mat b, double tolerance) {
  require_positive(tolerance, "the tolerance");
  if (!b.is_finite()) throw NumericalError("the pivoted QR factorization met NaN or Inf");
  if (b.is_empty()) return {{}, arma::mat(0, b.n_cols)};
  const Index most = std::min(b.n_rows, b.n_cols);
  if (b.n_cols > 64) {
    if (auto skeleton = skeleton_from_gram(b, tolerance)) return std::move(*skeleton);
    if (b.n_rows > 2 * b.n_cols) b = triangle_of(std::move(b));
  }
  const PivotedFactor<double> factor(std::move(b), most, tolerance);
  return factor.skeleton(factor.rank());
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(column_skeleton);

}  // namespace sketchlab
