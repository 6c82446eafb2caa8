#include "sketchlab/algorithms/low_rank/rsvd.h"

#include "sketchlab/algorithms/core/orthogonalize.h"

namespace sketchlab {

template <typename Scalar>
RsvdResult<Scalar> rsvd(const Operator<Scalar>& a, const RsvdOptions& options,
                        const RandomStream& stream) {
  const RangeFinderResult<Scalar> range = range_finder(a, options, stream);
  return {factored_svd(range.basis, range.coordinates, options.rank), range.sketch};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(rsvd);

}  // namespace sketchlab
