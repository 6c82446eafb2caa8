// The methods that exist to be faster, beside what they replace.
#include "sketchlab/algorithms/core/lapack.h"
#include "sketchlab/algorithms/core/openblas.h"
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/parallel.h"
#include "sketchlab/algorithms/core/precision.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/algorithms/low_rank/rp_cholesky.h"
#include "sketchlab/algorithms/low_rank/rsvd.h"
#include "sketchlab/algorithms/operators/dense_operator.h"
#include "sketchlab/algorithms/operators/entry_operator.h"
#include "sketchlab/algorithms/qr/tall_qr.h"
#include "sketchlab/experiments/benchmarks/side_by_side.h"

namespace sketchlab {
namespace {

// Nearly orthonormal vectors, with the singular values 1/j.
arma::mat with_harmonic_spectrum(Index rows, Index cols) {
  const arma::mat left = scale_columns(gaussian_matrix<double>(rows, cols, RandomStream(1)),
                                       1 / arma::regspace(1, static_cast<double>(cols)));
  return product(left, thin_qr(gaussian_matrix<double>(cols, cols, RandomStream(2))).q);
}

// LAPACK gets all threads. It is not charged for the copy that it overwrites, nor for forming Q.
double seconds_of_dgeqp3(arma::mat a) {
  int rows = blas_size(a.n_rows);
  int cols = blas_size(a.n_cols);
  int room = 130 * (cols + 1);
  int info = 0;
  std::vector<int> pivots(cols);
  std::vector<double> scalars(cols);
  std::vector<double> work(room);
  openblas_set_num_threads(available_threads());
  const double seconds = seconds_of([&] {
    arma::lapack::geqp3(&rows, &cols, a.memptr(), &rows, pivots.data(), scalars.data(), work.data(),
                        &room, &info);
  });
  openblas_set_num_threads(1);
  return seconds;
}

void benchmark_cqrrpt(benchmark::State& state) {
  const DenseOperator<double> a(with_harmonic_spectrum(state.range(0), state.range(1)));
  TallQr<double> qr;
  compare_in_turns(
      state,
      [&] {
        qr = {};
        return seconds_of([&] { qr = cqrrpt(a, {}, RandomStream(3)); });
      },
      [&] { return seconds_of_dgeqp3(a.matrix()); });
  state.counters["orthogonality_loss"] =
      spectral_norm<double>(gram_of_columns(qr.q) - arma::eye(qr.q.n_cols, qr.q.n_cols));
}

// A Gaussian kernel on normal points in 10 dimensions, whose entries are computed on demand.
void benchmark_cholesky(benchmark::State& state) {
  const Index n = state.range(0);
  const arma::mat points = gaussian_matrix<double>(10, n, RandomStream(1));
  const EntryOperator<double> a(n, n, [&](const Indices& rows, const Indices& cols) {
    arma::mat tile(rows.n_elem, cols.n_elem, arma::fill::none);
    for (Index j = 0; j < cols.n_elem; ++j) {
      for (Index i = 0; i < rows.n_elem; ++i) {
        double square = 0;
        for (Index d = 0; d < points.n_rows; ++d)
          square += std::pow(points.at(d, rows[i]) - points.at(d, cols[j]), 2);
        tile.at(i, j) = std::exp(-square / 20);
      }
    }
    return tile;
  });
  const Index rank = state.range(1);
  RpCholeskyResult<double> fast;
  RpCholeskyResult<double> plain;
  time_side_by_side(
      state,
      [&] {
        fast =
            accelerated_rp_cholesky(a, {rank, static_cast<Index>(state.range(2))}, RandomStream(2));
      },
      [&] { plain = rp_cholesky(a, {rank}, RandomStream(2)); });
  const auto left = [n](const arma::mat& f) {
    return 1 - std::pow(frobenius_norm(f), 2) / static_cast<double>(n);
  };
  state.counters["trace_relative"] = left(fast.factor);
  state.counters["of_peer"] = left(plain.factor);
}

void benchmark_float32(benchmark::State& state) {
  const DenseOperator<double> a(with_harmonic_spectrum(state.range(0), state.range(0)));
  const DenseOperator<float> rounded(converted<float>(a.matrix()));
  const RsvdOptions options{.rank = static_cast<Index>(state.range(1)),
                            .power_steps = static_cast<Index>(state.range(2))};
  arma::vec single;
  arma::vec exact;
  time_side_by_side(
      state, [&] { single = rsvd(rounded, options, RandomStream(3)).values; },
      [&] { exact = rsvd(a, options, RandomStream(3)).values; });
  state.counters["value_difference"] = arma::abs(single / exact - 1).max();
}

benchmark::internal::Benchmark* in_turns(const char* name, void (*run)(benchmark::State&),
                                         int turns) {
  return benchmark::RegisterBenchmark(name, run)->UseManualTime()->Iterations(turns)->Unit(
      benchmark::kMillisecond);
}

}  // namespace

void register_benchmarks() {
  in_turns("cqrrpt_beside_dgeqp3", benchmark_cqrrpt, 5)
      ->ArgNames({"rows", "cols"})
      ->Args({100000, 500});
  in_turns("accelerated_beside_rp_cholesky", benchmark_cholesky, 5)
      ->ArgNames({"points", "rank", "block"})
      ->ArgsProduct({{50000}, {500}, {10, 100}});
  in_turns("rsvd_float32_beside_float64", benchmark_float32, 15)
      ->ArgNames({"order", "k", "q"})
      ->ArgsProduct({{4096}, {20, 50, 200}, {0, 2}});
}

}  // namespace sketchlab
