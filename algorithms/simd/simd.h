// The loops that Highway compiles for each instruction set. Each has a file.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <variant>

namespace sketchlab::simd {

// The operands of a kernel in double or in single precision.
template <template <typename> typename Operands>
using InEitherPrecision = std::variant<Operands<double>, Operands<float>>;

// The instruction set that the kernels use on this processor, such as "AVX2".
std::string vector_target();

// Huge pages save faults, and the lookups of scattered reads. A refusal only costs time.
void prefer_huge_pages(void* first, std::size_t bytes);

// Consecutive blocks of Philox 4x32-10, one in each vector lane. A block is two words, and its
// counter is its index followed by `path`.
struct PhiloxBlocks {
  std::uint64_t key;
  std::uint64_t path;
  std::uint64_t first;
};

// Their number must be a multiple of 32.
void philox_words(const PhiloxBlocks& blocks, std::span<std::uint64_t> words);

// Two from each block, by the Box-Muller transform.
void philox_normals(const PhiloxBlocks& blocks, std::span<double> values);

// Y = S X for a dense column-major X, where each column of S has a few entries of one magnitude.
//
// A few columns of X are laid side by side, so each entry of S adds one cache line to another, and
// X is read once, in its order.
template <typename Real>
struct SignScatter {
  const std::uint32_t* slots;  // `nonzeros` for each row of X: twice a row of Y, and 1 for a minus
  std::size_t nonzeros;
  Real magnitude;
  const Real* x;  // dimension x cols
  Real* y;        // samples x cols, overwritten
  std::size_t dimension;
  std::size_t samples;
  std::size_t cols;
};

void scatter_signs(const InEitherPrecision<SignScatter>& scatter);

// Y = A X for a sparse A stored by rows and a thin X. Each stored entry scales one contiguous row
// of X, and each row of Y is written by one thread.
template <typename Scalar>
struct SparseProduct {
  const unsigned long long* starts;  // row i holds the entries starts[i] .. starts[i + 1]
  const unsigned long long* columns;
  const Scalar* values;
  const Scalar* x;  // depth x width
  Scalar* y;        // rows x width, overwritten
  std::size_t rows;
  std::size_t depth;
  std::size_t width;
};

// X and Y are row-major.
void sparse_product_by_rows(const InEitherPrecision<SparseProduct>& product);

// They are column-major. A few columns of X at a time are laid side by side, so that they stay in
// the cache.
void sparse_product(const InEitherPrecision<SparseProduct>& product);
void sparse_product(const SparseProduct<std::complex<double>>& product);

// Y = A^T A X instead, with the size of X. A is read once, and A X is never stored.
void sparse_normal_product(const SparseProduct<double>& product);

// Products of a large A with a thin X, all column-major and contiguous.
//
// BLAS stops to copy each block of A, and with few columns in X that wait for memory is a large
// part of the time. These kernels read A once, down a few columns at a time, and fetch what comes
// next between their register tiles.
template <typename Real>
struct ThinProduct {
  const Real* a;  // rows x depth, or depth x rows for A^T X
  const Real* x;  // depth x width
  Real* y;        // rows x width, overwritten
  std::size_t rows;
  std::size_t depth;
  std::size_t width;
};

// Y = A X
void thin_product(const InEitherPrecision<ThinProduct>& product);

// Y = A X^-1 by substitution, for an upper triangular X. Y may be A.
void divide_by_upper(const InEitherPrecision<ThinProduct>& quotient);

// Y = A^T X. With `upper`, the entries below the diagonal are not all computed.
void transposed_product(const InEitherPrecision<ThinProduct>& product, bool upper = false);

// there += A x, and back = A^T there, for some rows of a column-major A, on the calling thread.
//
// A is read once. While a block of rows comes from the memory for the first product, the block
// before it serves the second from the cache, so the memory is never idle.
template <typename Real>
struct RoundTripRows {
  const Real* a;
  const Real* x;
  Real* there;
  Real* back;
  std::size_t rows;
  std::size_t cols;
  std::size_t stride;  // between columns
};

void round_trip(const InEitherPrecision<RoundTripRows>& rows);

// Writes the transpose of a column-major rows x cols matrix, on all threads.
template <typename Real>
struct Transposition {
  const Real* from;
  std::size_t rows;
  std::size_t cols;
  Real* to;
};

void transpose(const InEitherPrecision<Transposition>& transposition);

// H is the unnormalised Hadamard matrix in Sylvester's order: H H = length * I.

// Overwrites the row-major length x width array with H times it, on the calling thread.
// `length` is a power of two. A complex array is a real one of twice the width.
void walsh_hadamard(double* data, std::size_t length, std::size_t width);
void walsh_hadamard(float* data, std::size_t length, std::size_t width);

// The same for one vector: x times `weights`, entry by entry, padded with zeros to `length`.
template <typename Real>
struct WeightedHadamard {
  std::span<const Real> x;
  const Real* weights;
  Real* result;
  std::size_t length;
};

void weighted_walsh_hadamard(const InEitherPrecision<WeightedHadamard>& operands);

}  // namespace sketchlab::simd
