#include "sketchlab/algorithms/core/product.h"

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/product_paths.h"
#include "sketchlab/algorithms/simd/simd.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {

// The limits come from experiments/benchmarks/kernel_benchmark.cpp.
bool kernel_wins(bool adjoint, Index rows, Index depth, Index width) {
  const bool is_thin = width <= 224 || (width <= 512 && simd::vector_target().starts_with("AVX3"));
  return width >= 2 && is_thin && depth >= (adjoint ? 128 : 4) && rows >= (adjoint ? 4 : 60);
}

template <typename Real>
void kernel_product(const Matrix<Real>& a, bool adjoint, const Matrix<Real>& x, Matrix<Real>& y) {
  const simd::ThinProduct<Real> operands{a.memptr(), x.memptr(), y.memptr(),
                                         y.n_rows,   x.n_rows,   x.n_cols};
  adjoint ? simd::transposed_product(operands) : simd::thin_product(operands);
}

template <typename Scalar>
void blas_product(const Matrix<Scalar>& a, bool adjoint, const Matrix<Scalar>& x,
                  Matrix<Scalar>& y) {
  const int depth = blas_size(x.n_rows);
  const int width = blas_size(x.n_cols);
  const int a_stride = blas_size(a.n_rows);
  const int y_stride = blas_size(y.n_rows);
  const int unit_stride = 1;
  const Scalar one = 1;
  const Scalar zero = 0;
  const char* operation = !adjoint ? "N" : kIsComplex<Scalar> ? "C" : "T";
  const Index piece = std::max<Index>(256, (Index{1} << 19) / (x.n_rows * x.n_cols));
  parallel_pieces(y.n_rows, piece, [&](Index begin, Index end) {
    const int rows = blas_size(end - begin);
    const Scalar* block = adjoint ? a.colptr(begin) : a.memptr() + begin;
    if (width == 1) {
      arma::blas::gemv(operation, adjoint ? &depth : &rows, adjoint ? &rows : &depth, &one, block,
                       &a_stride, x.memptr(), &unit_stride, &zero, y.memptr() + begin,
                       &unit_stride);
    } else {
      arma::blas::gemm(operation, "N", &rows, &width, &depth, &one, block, &a_stride, x.memptr(),
                       &depth, &zero, y.memptr() + begin, &y_stride);
    }
  });
}

namespace {

template <typename Scalar>
Matrix<Scalar> dense_product(const Matrix<Scalar>& a, bool adjoint, const Matrix<Scalar>& x) {
  const Index rows = adjoint ? a.n_cols : a.n_rows;
  const Index depth = adjoint ? a.n_rows : a.n_cols;
  if (depth != x.n_rows) {
    throw InvalidArgument("cannot multiply a {} x {} matrix by a {} x {} one", rows, depth,
                          x.n_rows, x.n_cols);
  }
  if (rows == 0 || x.is_empty()) return Matrix<Scalar>(rows, x.n_cols, arma::fill::zeros);
  Matrix<Scalar> y = unfilled_matrix<Scalar>(rows, x.n_cols);
  if constexpr (!kIsComplex<Scalar>) {
    if (kernel_wins(adjoint, rows, depth, x.n_cols)) {
      kernel_product(a, adjoint, x, y);
      return y;
    }
  }
  y.zeros();  // gemv scales what it finds by zero, which keeps a NaN
  blas_product(a, adjoint, x, y);
  return y;
}

}  // namespace

template <typename Scalar>
Matrix<Scalar> product(const Matrix<Scalar>& a, const Matrix<Scalar>& x) {
  return dense_product(a, false, x);
}

template <typename Scalar>
Matrix<Scalar> adjoint_product(const Matrix<Scalar>& a, const Matrix<Scalar>& x) {
  return dense_product(a, true, x);
}

SKETCHLAB_INSTANTIATE_REAL(kernel_product);
SKETCHLAB_INSTANTIATE_REAL(blas_product);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(product);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(adjoint_product);

}  // namespace sketchlab
