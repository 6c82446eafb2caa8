#include "sketchlab/algorithms/core/lapack.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/core/precision.h"

// Routines that Armadillo does not declare. The trailing sizes are Fortran's string lengths.
extern "C" {
void dtrsm_(const char*, const char*, const char*, const char*, const int*, const int*,
            const double*, const double*, const int*, double*, const int*, std::size_t, std::size_t,
            std::size_t, std::size_t);
void strsm_(const char*, const char*, const char*, const char*, const int*, const int*,
            const float*, const float*, const int*, float*, const int*, std::size_t, std::size_t,
            std::size_t, std::size_t);
void ztrsm_(const char*, const char*, const char*, const char*, const int*, const int*,
            const sketchlab::Complex*, const sketchlab::Complex*, const int*, sketchlab::Complex*,
            const int*, std::size_t, std::size_t, std::size_t, std::size_t);
void dstevx_(const char*, const char*, const int*, double*, double*, const double*, const double*,
             const int*, const int*, const double*, int*, double*, double*, const int*, double*,
             int*, int*, int*, std::size_t, std::size_t);
}

namespace sketchlab {
namespace {

template <typename Scalar>
[[noreturn]] void svd_failed(const Matrix<Scalar>& a) {
  throw NumericalError("the SVD of a {} x {} matrix failed: {}", a.n_rows, a.n_cols,
                       a.is_finite() ? "no convergence" : "it holds NaN or Inf");
}

// Overwrites the rows x cols block with inverse(upper) times it, from the side "L" or "R".
template <typename Scalar>
void triangular_solve(const char* side, const Matrix<Scalar>& upper, Scalar* block, Index rows,
                      Index cols, Index stride) {
  const std::array sizes{blas_size(rows), blas_size(cols), blas_size(upper.n_rows),
                         blas_size(stride)};
  const Scalar one = 1;
  const auto solve = [&](auto trsm) {
    trsm(side, "U", "N", "N", &sizes[0], &sizes[1], &one, upper.memptr(), &sizes[2], block,
         &sizes[3], 1, 1, 1, 1);
  };
  if constexpr (kIsComplex<Scalar>) {
    solve(ztrsm_);
  } else if constexpr (kIsFloat<Scalar>) {
    solve(strsm_);
  } else {
    solve(dtrsm_);
  }
}

}  // namespace

arma::blas_int blas_size(Index size) {
  if (size > static_cast<Index>(std::numeric_limits<arma::blas_int>::max())) {
    throw InvalidArgument("the size {} exceeds the 32-bit integers of BLAS", size);
  }
  return static_cast<arma::blas_int>(size);
}

template <typename Scalar>
double euclidean_norm(const Scalar* values, Index count) {
  constexpr Index kChunk = Index{1} << 30;
  const auto* reals = reinterpret_cast<const RealOf<Scalar>*>(values);
  const Index total = count * (kIsComplex<Scalar> ? 2 : 1);
  // A dot product is several times as fast, and short ones lose no digit.
  constexpr Index kShort = 512;
  long double squares = 0;
  for (Index begin = 0; begin < total; begin += kShort) {
    squares += arma::blas::dot(std::min(kShort, total - begin), reals + begin, reals + begin);
  }
  if (is_safe_square<Scalar>(static_cast<double>(squares)))
    return static_cast<double>(std::sqrt(squares));
  double norm = 0;
  for (Index begin = 0; begin < total; begin += kChunk) {
    norm = std::hypot(norm, arma::blas::nrm2(std::min(kChunk, total - begin), reals + begin));
  }
  return norm;
}

template <typename Real>
double normalize(arma::Col<Real>& x) {
  const double length = euclidean_norm(x.memptr(), x.n_elem);
  if (length > 0) x /= length;
  return length;
}

bool has_room_for_gesdd(Index rows, Index cols, bool is_complex) {
  const auto n = static_cast<double>(std::min(rows, cols));
  const auto m = static_cast<double>(std::max(rows, cols));
  // Of a complex matrix that is not much longer than wide, the real workspace is the larger.
  const double size = is_complex ? n * (3 * n + 2 * std::min(m, 2 * n) + 7) : n * (4 * n + 7) + m;
  return size <= std::numeric_limits<arma::blas_int>::max();
}

template <typename Scalar>
SvdFactors<Scalar> thin_svd(const Matrix<Scalar>& a) {
  SvdFactors<Scalar> svd;
  if (a.is_empty()) {
    svd.left.set_size(a.n_rows, 0);
    svd.right.set_size(a.n_cols, 0);
    return svd;
  }
  if constexpr (kIsComplex<Scalar>) {
    if (auto found = complex_svd(a, true)) return std::move(*found);
  } else {
    // Divide and conquer is faster, but can fail to converge where QR iteration succeeds.
    arma::Col<Scalar> values;
    for (const char* method :
         {has_room_for_gesdd(a.n_rows, a.n_cols, false) ? "dc" : "std", "std"}) {
      if (!arma::svd_econ(svd.left, values, svd.right, a, "both", method)) continue;
      svd.values =
          arma::abs(widened(values));  // LAPACK can return -0, whose reciprocal is negative
      return svd;
    }
  }
  svd_failed(a);
}

template <typename Scalar>
arma::vec singular_values(const Matrix<Scalar>& a) {
  if (a.is_empty()) return {};
  if constexpr (kIsComplex<Scalar>) {
    if (const auto found = complex_svd(a, false)) return found->values;
  } else if (arma::Col<Scalar> values; arma::svd(values, a)) {
    return arma::abs(widened(values));
  }
  svd_failed(a);
}

template <typename Scalar>
Eigenpairs<Scalar> hermitian_eigenpairs(const Matrix<Scalar>& a, bool with_vectors) {
  Eigenpairs<Scalar> pairs;
  const Matrix<Scalar> hermitian = 0.5 * a + 0.5 * a.t();
  arma::Col<RealOf<Scalar>> values;
  // The workspace of divide and conquer has 2 n^2 + 6 n + 1 entries, which are counted in 32 bits.
  const char* method = a.n_rows <= 32766 ? "dc" : "std";
  if (with_vectors ? arma::eig_sym(values, pairs.vectors, hermitian, method)
                   : arma::eig_sym(values, hermitian)) {
    pairs.values = widened(std::move(values));
    return pairs;
  }
  throw NumericalError("the eigenvalues of a {0} x {0} matrix failed: {1}", a.n_rows,
                       a.is_finite() ? "no convergence" : "it holds NaN or Inf");
}

template <typename Scalar>
void divide_rows_by_upper(Matrix<Scalar>& y, Index begin, Index end, const Matrix<Scalar>& upper) {
  triangular_solve("R", upper, y.memptr() + begin, end - begin, y.n_cols, y.n_rows);
}

template <typename Scalar>
Matrix<Scalar> upper_solve(const Matrix<Scalar>& upper, Matrix<Scalar> b) {
  if (!b.is_empty()) triangular_solve("L", upper, b.memptr(), b.n_rows, b.n_cols, b.n_rows);
  return b;
}

template <typename Scalar>
Matrix<Scalar> upper_gram_of_rows(const Matrix<Scalar>& y, Index begin, Index end) {
  const int rows = blas_size(end - begin);
  const int cols = blas_size(y.n_cols);
  const int stride = blas_size(y.n_rows);
  const double one = 1;
  const double zero = 0;
  Matrix<Scalar> gram(y.n_cols, y.n_cols, arma::fill::zeros);
  const Scalar* first = y.memptr() + begin;
  if constexpr (kIsComplex<Scalar>) {
    arma::blas::herk("U", "C", &cols, &rows, &one, first, &stride, &zero, gram.memptr(), &cols);
  } else {
    arma::blas::syrk("U", "T", &cols, &rows, &one, first, &stride, &zero, gram.memptr(), &cols);
  }
  return gram;
}

template <typename Real>
arma::Col<Real> minimum_norm_solve(Matrix<Real> a, arma::Col<Real> b, double floor) {
  if (!a.is_finite() || !b.is_finite()) svd_failed<Real>(arma::join_rows(a, b));
  b.resize(std::max(a.n_rows, a.n_cols));
  int rows = blas_size(a.n_rows);
  int cols = blas_size(a.n_cols);
  int length = blas_size(b.n_elem);
  int one = 1;
  int rank = 0;
  int info = 0;
  auto cutoff = static_cast<Real>(floor);
  std::vector<Real> values(std::min(rows, cols));
  std::vector<Real> work(1);
  std::vector<int> integer_work(1);
  const auto gelsd = [&](int work_size) {
    arma::lapack::gelsd(&rows, &cols, &one, a.memptr(), &rows, b.memptr(), &length, values.data(),
                        &cutoff, &rank, work.data(), &work_size, integer_work.data(), &info);
  };
  gelsd(-1);  // asks for the sizes of the workspaces
  // As a float, the size may have been rounded down.
  work.resize(static_cast<std::size_t>(work[0] * (1 + kEpsilonOf<Real>)));
  integer_work.resize(integer_work[0]);
  gelsd(blas_size(work.size()));
  if (info != 0) svd_failed(a);
  return b.head(a.n_cols);
}

TopEigenpair top_tridiagonal_eigenpair(std::vector<double> diagonal,
                                       std::vector<double> off_diagonal) {
  const std::size_t size = diagonal.size();
  const int n = blas_size(size);
  const double zero = 0;
  off_diagonal.resize(size);
  std::vector<double> values(size);
  std::vector<double> vector(size);
  std::vector<double> work(5 * size);
  std::vector<int> integer_work(5 * size);
  std::vector<int> failed(size);
  int found = 0;
  int info = 0;
  dstevx_("V", "I", &n, diagonal.data(), off_diagonal.data(), &zero, &zero, &n, &n, &zero, &found,
          values.data(), vector.data(), &n, work.data(), integer_work.data(), failed.data(), &info,
          1, 1);
  if (info != 0 || found != 1) {
    throw NumericalError("dstevx failed at size {} with info = {}", n, info);
  }
  return {values.front(), vector.back()};
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(euclidean_norm);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(thin_svd);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(singular_values);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(hermitian_eigenpairs);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(upper_solve);
SKETCHLAB_INSTANTIATE_WITH_FLOAT(divide_rows_by_upper);
SKETCHLAB_INSTANTIATE(upper_gram_of_rows);
SKETCHLAB_INSTANTIATE_REAL(normalize);
SKETCHLAB_INSTANTIATE_REAL(minimum_norm_solve);

}  // namespace sketchlab
