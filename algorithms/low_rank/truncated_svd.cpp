#include "sketchlab/algorithms/low_rank/deterministic.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/target_rank.h"

namespace sketchlab {

template <typename Scalar>
SvdFactors<Scalar> truncated_svd(const Operator<Scalar>& a, const TruncatedSvdOptions& options) {
  require_target_rank(a, options.rank);
  return leading_triplets(thin_svd(a.to_dense()), options.rank);
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(truncated_svd);

}  // namespace sketchlab
