// The Nystrom approximation of a positive semidefinite A, from one product:
//
//   A ~ Y (Omega^* Y)^+ Y^*,   Y = A Omega.
//
// It depends on the range of Omega alone, so Omega is made orthonormal. The pseudo-inverse leaves
// out the eigenvalues at the rounding level of Y, and is applied as two square roots.
#pragma once

#include "sketchlab/algorithms/sampling/distribution.h"

namespace sketchlab {

struct NystromOptions {
  Index rank = 0;           // k, from 1 to the size of A
  Index oversampling = 10;  // p; k + p is capped at that size
  SketchOptions sketch = {};
  Index power_steps = 0;  // q: Omega becomes a basis of A^q Omega, for q + 1 passes
  bool krylov = false;    // it becomes a basis of all q + 1 blocks instead

  static constexpr std::tuple kUnpacksInto{&NystromOptions::rank, &NystromOptions::oversampling,
                                           &NystromOptions::sketch};
};

struct ColumnNystromOptions {
  Index rank = 0;  // k, for the distributions that need it
  Index samples = 0;
  DistributionOptions distribution = {};
};

// Eigenpairs, so left and right are equal: as many as Omega has columns, or fewer.
template <typename Scalar>
struct NystromResult : SvdFactors<Scalar> {
  Indices indices;  // of the sampled columns, if it was made from any
  std::shared_ptr<const Sketch<Scalar>> sketch = nullptr;  // or else the first Omega^*
};

// Both throw InvalidArgument if what they see of A is not positive semidefinite.
template <typename Scalar>
NystromResult<Scalar> nystrom(const Operator<Scalar>& a, const NystromOptions& options,
                              const RandomStream& stream);

// Omega picks columns, and after the distribution no others are read.
template <typename Scalar>
NystromResult<Scalar> column_nystrom(const Operator<Scalar>& a, const ColumnNystromOptions& options,
                                     const RandomStream& stream);

// The eigenpairs of the approximation, from any Omega and its image A Omega.
template <typename Scalar>
SvdFactors<Scalar> nystrom_from_image(const Matrix<Scalar>& omega, const Matrix<Scalar>& image);

// The eigenpairs of F F^*.
template <typename Scalar>
SvdFactors<Scalar> gram_eigenpairs(const Matrix<Scalar>& factor);

}  // namespace sketchlab
