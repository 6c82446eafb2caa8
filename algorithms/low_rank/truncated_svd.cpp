#include "sketchlab/algorithms/low_rank/truncated_svd.h"

#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/low_rank/target_rank.h"

namespace sketchlab {

template <typename Scalar>
SvdFactors<Scalar> truncated_svd(const Operator<Scalar>& a, const TruncatedSvdOptions& options) {
  require_target_rank(a, options.rank);
  return leading_triplets(thin_svd(a.to_dense()), options.rank);
}

template SvdFactors<double> truncated_svd(const Operator<double>&, const TruncatedSvdOptions&);
template SvdFactors<Complex> truncated_svd(const Operator<Complex>&, const TruncatedSvdOptions&);

}  // namespace sketchlab
