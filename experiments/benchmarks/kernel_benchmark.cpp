// The hand-written kernels beside BLAS and LAPACK.
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/product_paths.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/experiments/benchmarks/side_by_side.h"

namespace sketchlab {
namespace {

// The Highway kernel beside BLAS, each on all threads, on both sides of the limits at which
// algorithms/core/product.cpp changes between them.
void benchmark_product(benchmark::State& state) {
  const Index rows = state.range(0);
  const Index depth = state.range(1);
  const bool adjoint = state.range(3) != 0;
  const arma::mat a =
      gaussian_matrix<double>(adjoint ? depth : rows, adjoint ? rows : depth, RandomStream(1));
  const arma::mat x = gaussian_matrix<double>(depth, state.range(2), RandomStream(2));
  arma::mat y(rows, x.n_cols);
  time_side_by_side(
      state, [&] { kernel_product(a, adjoint, x, y); }, [&] { blas_product(a, adjoint, x, y); });
  state.SetLabel(kernel_wins(adjoint, rows, depth, x.n_cols) ? "uses the kernel" : "uses BLAS");
}

void register_product_benchmarks() {
  auto* cases = benchmark::RegisterBenchmark("product", benchmark_product);
  cases->ArgNames({"rows", "depth", "width", "adjoint"})->UseManualTime()->MinTime(0.1);
  cases->Unit(benchmark::kMicrosecond);
  cases->ArgsProduct({{4096}, {4096}, {1, 2, 16, 60, 128, 256, 512}, {0, 1}});
  cases->ArgsProduct({{512}, {512}, {2, 16, 60, 256, 512}, {0, 1}});
  cases->ArgsProduct({{4096}, {4, 16, 60}, {16, 60}, {0}});
  cases->ArgsProduct({{4, 16, 60, 256}, {128, 4096}, {4, 60}, {0, 1}});
}

// thin_qr beside LAPACK's Householder QR. At a condition number of 1e12 it falls back to that, and
// the ratio shows what the attempt costs.
void benchmark_qr(benchmark::State& state) {
  const Index width = state.range(1);
  arma::mat mixing = householder_qr(gaussian_matrix<double>(width, width, RandomStream(1))).q;
  mixing.each_col() %= arma::logspace(0, -static_cast<double>(state.range(2)), width);
  const arma::mat y =
      product(gaussian_matrix<double>(state.range(0), width, RandomStream(2)), mixing);
  time_side_by_side(
      state, [&] { thin_qr(y); }, [&] { householder_qr(y); });
}

void register_qr_benchmarks() {
  benchmark::RegisterBenchmark("thin_qr", benchmark_qr)
      ->ArgNames({"rows", "width", "log10_condition"})
      ->ArgsProduct({{512, 4096, 65536}, {60}, {2, 12}})
      ->Args({4096, 512, 2})
      ->UseManualTime()
      ->MinTime(0.1)
      ->Unit(benchmark::kMicrosecond);
}

}  // namespace

void register_benchmarks() {
  register_product_benchmarks();
  register_qr_benchmarks();
}

}  // namespace sketchlab
