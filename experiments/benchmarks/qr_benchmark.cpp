// thin_qr beside LAPACK's Householder QR. At a condition number of 1e12 it falls back to that, and
// the ratio shows what the attempt costs.
#include "sketchlab/algorithms/core/orthogonalize.h"
#include "sketchlab/algorithms/core/product.h"
#include "sketchlab/algorithms/core/random_draws.h"
#include "sketchlab/experiments/benchmarks/side_by_side.h"

namespace sketchlab {
namespace {

void benchmark_qr(benchmark::State& state) {
  const Index width = state.range(1);
  arma::mat mixing = householder_qr(gaussian_matrix<double>(width, width, RandomStream(1))).q;
  mixing.each_col() %= arma::logspace(0, -static_cast<double>(state.range(2)), width);
  const arma::mat y =
      product(gaussian_matrix<double>(state.range(0), width, RandomStream(2)), mixing);
  time_side_by_side(
      state, available_threads(), [&] { thin_qr(y); }, [&] { householder_qr(y); });
}

}  // namespace

void register_qr_benchmarks() {
  benchmark::RegisterBenchmark("thin_qr", benchmark_qr)
      ->ArgNames({"rows", "width", "log10_condition"})
      ->ArgsProduct({{512, 4096, 65536}, {60}, {2, 12}})
      ->Args({4096, 512, 2})
      ->UseManualTime()
      ->MinTime(0.1)
      ->Unit(benchmark::kMicrosecond);
}

}  // namespace sketchlab
