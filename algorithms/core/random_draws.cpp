#include "sketchlab/algorithms/core/random_draws.h"

#include <numbers>
#include <unordered_map>

#include "sketchlab/algorithms/core/blocks.h"
#include "sketchlab/algorithms/core/errors.h"
#include "sketchlab/algorithms/threads/loops.h"

namespace sketchlab {
namespace {

// Enough columns that a piece of work outweighs the cost of scheduling it.
Index columns_per_piece(Index rows) { return 1 + 8192 / (rows + 1); }

}  // namespace

template <typename Scalar>
Matrix<Scalar> gaussian_matrix(Index rows, Index cols, const RandomStream& stream) {
  Matrix<Scalar> result = unfilled_matrix<Scalar>(rows, cols);
  const Index reals = rows * (kIsComplex<Scalar> ? 2 : 1);
  parallel_pieces(cols, columns_per_piece(rows), [&](Index begin, Index end) {
    std::vector<double> unrounded(kIsFloat<Scalar> ? rows : 0);
    for (Index j = begin; j < end; ++j) {
      if constexpr (kIsFloat<Scalar>) {
        stream.child(j).fill_normal(unrounded);
        std::ranges::copy(unrounded, result.colptr(j));
      } else {
        stream.child(j).fill_normal({reinterpret_cast<double*>(result.colptr(j)), reals});
      }
    }
  });
  if constexpr (kIsComplex<Scalar>) result *= 1 / std::numbers::sqrt2;
  return result;
}

arma::vec random_unit_vector(Index size, const RandomStream& stream) {
  return arma::normalise(gaussian_matrix<double>(size, 1, stream));
}

arma::mat sign_matrix(Index rows, Index cols, const RandomStream& stream) {
  arma::mat result(rows, cols, arma::fill::none);
  parallel_pieces(cols, columns_per_piece(rows), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) stream.child(j).fill_signs({result.colptr(j), rows});
  });
  return result;
}

Indices uniform_indices(Index count, Index population, bool replacement,
                        const RandomStream& stream) {
  if (!replacement && count > population) {
    throw InvalidArgument("cannot draw {} of {} indices without replacement", count, population);
  }
  RandomSequence sequence(stream);
  Indices result(count);
  if (replacement) {
    for (Index& index : result) index = sequence.below(population);
    return result;
  }
  // The first steps of a Fisher-Yates shuffle, storing only the places that moved.
  std::unordered_map<Index, Index> moved;
  const auto at = [&](Index place) { return moved.contains(place) ? moved[place] : place; };
  for (Index i = 0; i < count; ++i) {
    const Index place = i + sequence.below(population - i);
    result[i] = at(place);
    moved[place] = at(i);
  }
  return result;
}

Index draw_by_sums(const arma::vec& sums, RandomSequence& random) {
  return std::lower_bound(sums.begin(), sums.end() - 1, random.uniform() * sums.back()) -
         sums.begin();
}

// A Dirichlet vector is a vector of gamma variates over its sum; Beta is the case of two.
arma::vec dirichlet(const arma::vec& shapes, RandomSequence& random) {
  arma::vec logs(shapes.n_elem);
  for (Index i = 0; i < shapes.n_elem; ++i) logs[i] = random.log_gamma_variate(shapes[i]);
  const arma::vec weights = arma::exp(logs - logs.max());
  return weights / arma::accu(weights);
}

SKETCHLAB_INSTANTIATE_WITH_FLOAT(gaussian_matrix);

}  // namespace sketchlab
