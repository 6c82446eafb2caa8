#include "sketchlab/algorithms/low_rank/interpolative.h"

#include "sketchlab/algorithms/core/adjoint_view.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

template <typename Scalar>
InterpolativeResult<Scalar> interpolative(const Operator<Scalar>& a,
                                          const InterpolativeOptions& options,
                                          const RandomStream& stream) {
  const Index k = options.range.rank;
  require_target_rank(a, k);
  const bool columns_first =
      options.side == Side::kBoth ? a.cols() <= a.rows() : options.side == Side::kColumn;
  const AdjointView<Scalar> adjoint(a);

  // The first step picks rows of `b`.
  const Operator<Scalar>& b = columns_first ? adjoint : a;
  Matrix<Scalar> proxy =
      options.sketched ? sample_range(b, options.range, stream).samples : b.to_dense();
  // Power steps drop the directions that A lacks, and may leave fewer than k samples.
  if (proxy.n_cols < k) proxy.resize(proxy.n_rows, k);
  InterpolativeResult<Scalar> result;
  auto& first = columns_first ? result.columns : result.rows;
  auto& second = columns_first ? result.rows : result.columns;
  const Indices picked =
      first.emplace(column_skeleton<Scalar>(proxy.t(), k, options.pivoting)).indices;
  Matrix<Scalar> entries = options.sketched ? b.select_rows(picked) : proxy.rows(picked);
  if (options.side == Side::kBoth) {
    const Indices crossing = second.emplace(column_skeleton(entries, k, options.pivoting)).indices;
    entries = Matrix<Scalar>(entries.cols(crossing));
  }
  result.entries = columns_first ? entries.t() : entries;
  return result;
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(interpolative);

}  // namespace sketchlab
