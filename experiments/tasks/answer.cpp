#include "sketchlab/experiments/tasks/answer.h"

#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/sketching/sketches.h"
#include "sketchlab/generators/files/npy.h"
#include "sketchlab/support/file_io.h"
#include "sketchlab/support/input_error.h"

namespace sketchlab {

template <typename Scalar>
Matrix<Scalar> Answer::matrix(const std::string& name) const {
  const std::string file = called(name);
  if (!is_regular_file(folder_ / (name + ".npy"))) {
    throw InputError(
        is_from_function_
            ? "the function's result lacks " + file +
                  "; a tuple gives left and right, one array is x, and a dict names its arrays"
            : "the worker wrote no " + file);
  }
  const std::string bytes = read_file(folder_ / (name + ".npy"));
  if (!bytes.starts_with(kNpySignature)) throw InputError(file + " is not in NumPy's format");
  try {
    const TestMatrix read = read_npy(bytes, file);
    if (const auto* real = std::get_if<TypedMatrix<double>>(&read.typed)) {
      return arma::conv_to<Matrix<Scalar>>::from(real->a->to_dense());
    }
    if constexpr (kIsComplex<Scalar>)
      return std::get<TypedMatrix<Complex>>(read.typed).a->to_dense();
  } catch (const InvalidArgument& refused) {
    throw InputError(file + ": " + refused.what());
  }
  throw InputError(file + " is complex, and the problem is real");
}

arma::vec Answer::vector(const std::string& name) const {
  const arma::mat found = matrix(name);
  if (found.is_vec()) return arma::vectorise(found);
  throw InputError("{} is {} x {}, and must be a vector", called(name), found.n_rows, found.n_cols);
}

Indices Answer::indices(const std::string& name, Index end) const {
  const arma::vec places = vector(name);
  for (const double place : places) {
    if (place == std::floor(place) && place >= 0 && place < static_cast<double>(end)) continue;
    throw InputError("{} holds {}, and must hold whole numbers from 0 to {}", called(name), place,
                     end - 1);
  }
  return arma::conv_to<Indices>::from(places);
}

template <typename Scalar>
std::shared_ptr<const Sketch<Scalar>> Answer::sketch(Index dimension) const {
  if (!has("sketch")) return nullptr;
  const Matrix<Scalar> s = matrix<Scalar>("sketch");
  if (s.n_cols != dimension) {
    throw InputError("{} has {} columns, and must have {}", called("sketch"), s.n_cols, dimension);
  }
  return std::make_shared<DenseSketch<Scalar>>(s.t() * std::sqrt(static_cast<double>(s.n_rows)));
}

template Matrix<double> Answer::matrix(const std::string&) const;
template Matrix<Complex> Answer::matrix(const std::string&) const;
template std::shared_ptr<const Sketch<double>> Answer::sketch(Index) const;
template std::shared_ptr<const Sketch<Complex>> Answer::sketch(Index) const;

}  // namespace sketchlab
