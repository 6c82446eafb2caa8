// The Highway kernel beside BLAS, each on all threads, on both sides of the limits at which
// algorithms/core/product.cpp changes between them.
#include "sketchlab/algorithms/core/product_paths.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/experiments/benchmarks/side_by_side.h"

namespace sketchlab {
namespace {

void benchmark_product(benchmark::State& state) {
  const Index rows = state.range(0);
  const Index depth = state.range(1);
  const bool adjoint = state.range(3) != 0;
  const arma::mat a =
      gaussian_matrix<double>(adjoint ? depth : rows, adjoint ? rows : depth, RandomStream(1));
  const arma::mat x = gaussian_matrix<double>(depth, state.range(2), RandomStream(2));
  arma::mat y(rows, x.n_cols);
  time_side_by_side(
      state, available_threads(), [&] { kernel_product(a, adjoint, x, y); },
      [&] { blas_product(a, adjoint, x, y); });
  state.SetLabel(kernel_wins(adjoint, rows, depth, x.n_cols) ? "uses the kernel" : "uses BLAS");
}

}  // namespace

void register_product_benchmarks() {
  auto* cases = benchmark::RegisterBenchmark("product", benchmark_product);
  cases->ArgNames({"rows", "depth", "width", "adjoint"})->UseManualTime()->MinTime(0.1);
  cases->Unit(benchmark::kMicrosecond);
  cases->ArgsProduct({{4096}, {4096}, {1, 2, 16, 60, 128, 256, 512}, {0, 1}});
  cases->ArgsProduct({{512}, {512}, {2, 16, 60, 256, 512}, {0, 1}});
  cases->ArgsProduct({{4096}, {4, 16, 60}, {16, 60}, {0}});
  cases->ArgsProduct({{4, 16, 60, 256}, {128, 4096}, {4, 60}, {0, 1}});
}

}  // namespace sketchlab
