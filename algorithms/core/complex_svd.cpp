#include "sketchlab/algorithms/core/lapack.h"

namespace sketchlab {

std::optional<SvdFactors<Complex>> complex_svd(const Matrix<Complex>& a, bool with_vectors) {
  if (!a.is_finite()) return std::nullopt;
  const Index shorter = std::min(a.n_rows, a.n_cols);
  const Index longer = std::max(a.n_rows, a.n_cols);
  int rows = blas_size(a.n_rows);
  int cols = blas_size(a.n_cols);
  int count = blas_size(shorter);
  int info = 0;
  char job = with_vectors ? 'S' : 'N';
  arma::vec values(shorter);
  Matrix<Complex> left(a.n_rows, with_vectors ? shorter + 1 : 1);
  Matrix<Complex> right_adjoint(shorter, with_vectors ? a.n_cols + 1 : 1);
  std::vector<double> reals(shorter * (with_vectors ? 3 * shorter + 2 * longer + 7 : 7));
  std::vector<int> integers(8 * shorter);
  for (const bool divide_and_conquer : {true, false}) {
    if (divide_and_conquer && with_vectors && !has_room_for_gesdd(a.n_rows, a.n_cols, true))
      continue;
    Matrix<Complex> copy = arma::resize(a, a.n_rows, a.n_cols + 1);
    std::vector<Complex> work(1);
    const auto call = [&](int work_size) {
      if (divide_and_conquer) {
        arma::lapack::cx_gesdd<double>(&job, &rows, &cols, copy.memptr(), &rows, values.memptr(),
                                       left.memptr(), &rows, right_adjoint.memptr(), &count,
                                       work.data(), &work_size, reals.data(), integers.data(),
                                       &info);
      } else {
        arma::lapack::cx_gesvd<double>(
            &job, &job, &rows, &cols, copy.memptr(), &rows, values.memptr(), left.memptr(), &rows,
            right_adjoint.memptr(), &count, work.data(), &work_size, reals.data(), &info);
      }
    };
    call(-1);  // asks for the size of the workspace
    const auto work_size = static_cast<Index>(work[0].real());
    work.resize(work_size + longer);
    call(blas_size(work_size));
    if (info != 0) continue;
    if (!with_vectors) return SvdFactors<Complex>{.values = arma::abs(values)};
    return SvdFactors<Complex>{left.head_cols(shorter), arma::abs(values),
                               right_adjoint.head_cols(a.n_cols).t()};
  }
  return std::nullopt;
}

}  // namespace sketchlab
