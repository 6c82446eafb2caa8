#include "sketchlab/algorithms/low_rank/adaptive_qb.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/target_rank.h"
#include "sketchlab/algorithms/sampling/residual_lengths.h"

namespace sketchlab {
namespace {

// ||E||_F^2 / ||A||_F^2 as Q grows, with a bound on the rounding error of that figure.
template <typename Scalar>
class ResidualShare {
 public:
  explicit ResidualShare(const Operator<Scalar>& a) : a_(a) {}

  [[nodiscard]] double norm() const { return norm_ * std::sqrt(std::max(share_, 0.0)); }

  [[nodiscard]] double share_of(const Matrix<Scalar>& part) const {
    return std::pow(frobenius_norm(part) / norm_, 2);
  }

  // How far below the goal it certainly is, after the last `added` columns; negative if above.
  double room_below(double goal, const Projection<Scalar>& projection, Index added) {
    share_ -= share_of(projection.coordinates.tail_cols(added));
    if (std::abs(goal - share_) > doubt_) return goal - share_ - doubt_;
    const arma::vec lengths =
        residual_lengths(a_, projection.basis, projection.coordinates, norms_);
    share_ = std::pow(frobenius_norm(lengths) / norm_, 2);
    doubt_ = rounding_ *
             std::clamp(share_ / kLeastShareLeft<Scalar>, std::min(1.0, std::sqrt(share_)), 1.0);
    return goal - share_;
  }

 private:
  const Operator<Scalar>& a_;
  arma::vec norms_ = a_.column_norms();
  double norm_ = frobenius_norm(norms_);
  double rounding_ = rounding_level_of<Scalar>(a_.rows(), a_.cols());
  double share_ = 1;
  double doubt_ = rounding_;
};

template <typename Scalar>
Matrix<Scalar> next_block(const Operator<Scalar>& a, const Matrix<Scalar>& basis,
                          const Sketch<Scalar>& sketch, Index power_steps, double floor) {
  Matrix<Scalar> block = new_directions(basis, a.multiply_sketch(sketch), floor);
  for (Index step = 0; step < power_steps; ++step) {
    block = new_directions(basis, a.multiply(range_basis(a.multiply_adjoint(block))));
  }
  return block;
}

}  // namespace

template <typename Scalar>
AdaptiveResult<Scalar> adaptive_qb(const Operator<Scalar>& a, const AdaptiveQbOptions& options,
                                   const RandomStream& stream) {
  require_positive(options.tolerance, "the tolerance");
  require_positive(options.block, "the block size");
  const double goal =
      std::pow(std::max(options.tolerance, rounding_level_of<Scalar>(a.rows(), a.cols())), 2);
  const Index limit = rank_limit(a, options.max_rank);
  Projection<Scalar> qb = empty_projection(a);
  ResidualShare<Scalar> residual(a);
  double room = residual.norm() == 0 ? 0 : goal - 1;
  Index fruitless = 0;  // a discrete sketch can miss the residual many times over
  for (Index draw = 0; room < 0 && qb.basis.n_cols < limit; ++draw) {
    const Index width = std::min(options.block, limit - qb.basis.n_cols);
    const auto sketch = draw_sketch<Scalar>(options.sketch, width, a.cols(), stream.child(draw));
    const Matrix<Scalar> block = next_block(a, qb.basis, *sketch, options.power_steps,
                                            kNegligibleShare<Scalar> * residual.norm());
    fruitless = block.is_empty() ? fruitless + width : 0;
    if (fruitless > 64 * a.cols()) {
      throw NumericalError("{} sketch vectors in a row missed the residual", fruitless);
    }
    if (block.is_empty()) continue;
    extend_projection(qb, a, block);
    room = residual.room_below(goal, qb, block.n_cols);
  }
  Index rank = qb.basis.n_cols;
  const bool converged = room >= 0 || rank == rank_limit(a, 0);
  while (rank > 0 && (room -= residual.share_of(qb.coordinates.col(rank - 1))) >= 0) --rank;
  return {{qb.basis.head_cols(rank), qb.coordinates.head_cols(rank)}, converged};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(adaptive_qb);

}  // namespace sketchlab
