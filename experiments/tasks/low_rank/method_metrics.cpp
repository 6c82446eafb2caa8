#include "sketchlab/experiments/tasks/low_rank/method_metrics.h"

#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/experiments/tasks/low_rank/residual_norms.h"

namespace sketchlab::low_rank {

template <typename Scalar>
double distance_from_span(const Target<Scalar>& target, const Indices& columns) {
  Projected<Scalar> projection = empty_projection(target.a);
  extend_projection(projection, target.a, compact_svd(target.a.select_columns(columns)).left);
  return Residual<Scalar>(target, projection).frobenius();
}

template <typename Scalar>
double distance_from_sparse(const Target<Scalar>& target, const arma::SpMat<Scalar>& b) {
  long double squares = 0;  // has the range for the square of any double
  const auto add = [&](Scalar difference) {
    const long double size = std::abs(difference);
    squares += size * size;
  };
  auto entry = b.begin();
  const auto end = b.end();
  const auto place = [&] { return std::pair(entry.col(), entry.row()); };
  target.a.for_each_nonzero([&](Index i, Index j, Scalar value) {
    for (; entry != end && place() <= std::pair(j, i); ++entry) {
      if (place() == std::pair(j, i)) {
        value -= *entry;
      } else {
        add(*entry);
      }
    }
    add(value);
  });
  for (; entry != end; ++entry) add(*entry);
  return static_cast<double>(std::sqrt(squares));
}

// The diagonal is exact, where computed singular values each carry a rounding error of ||A||.
template <typename Scalar>
double trace_of_residual(const Target<Scalar>& target, const Projected<Scalar>& result) {
  const arma::vec terms =
      target.shape.svd_known ? target.svd.values : arma::vec(arma::real(target.a.diagonal()));
  long double trace = 0;
  for (const double term : terms) trace += term;
  for (Index e = 0; e < result.basis.n_elem; ++e) {
    trace -= std::real(result.basis[e] * conjugate(result.coordinates[e]));
  }
  return static_cast<double>(trace);
}

template double distance_from_span(const Target<double>&, const Indices&);
template double distance_from_span(const Target<Complex>&, const Indices&);
template double distance_from_sparse(const Target<double>&, const arma::SpMat<double>&);
template double distance_from_sparse(const Target<Complex>&, const arma::SpMat<Complex>&);
template double trace_of_residual(const Target<double>&, const Projected<double>&);
template double trace_of_residual(const Target<Complex>&, const Projected<Complex>&);

}  // namespace sketchlab::low_rank
