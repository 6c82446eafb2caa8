#include "sketchlab/algorithms/low_rank/rsvd.h"

#include "sketchlab/algorithms/low_rank/factored_svd.h"

namespace sketchlab {

template <typename Scalar>
RsvdResult<Scalar> rsvd(const Operator<Scalar>& a, const RsvdOptions& options,
                        const RandomStream& stream) {
  const RangeFinderResult<Scalar> range = range_finder(a, options, stream);
  return {factored_svd(range.basis, range.coordinates, options.rank), range.sketch};
}

template RsvdResult<double> rsvd(const Operator<double>&, const RsvdOptions&, const RandomStream&);
template RsvdResult<Complex> rsvd(const Operator<Complex>&, const RsvdOptions&,
                                  const RandomStream&);

}  // namespace sketchlab
