#include "sketchlab/experiments/benchmarks/side_by_side.h"

#include <algorithm>
#include <chrono>
#include <vector>

#include "sketchlab/algorithms/core/parallel.h"

namespace sketchlab {

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void compare_in_turns(benchmark::State& state, const std::function<double()>& own,
                      const std::function<double()>& peer) {
  std::vector<double> ratios;
  with_threads(available_threads(), [&] {
    while (state.KeepRunning()) {
      const double own_seconds = own();
      state.SetIterationTime(own_seconds);
      ratios.push_back(peer() / own_seconds);
    }
  });
  std::ranges::sort(ratios);
  state.counters["speedup"] = ratios[ratios.size() / 2];
  state.counters["least"] = ratios.front();
  state.counters["most"] = ratios.back();
}

void time_side_by_side(benchmark::State& state, const std::function<void()>& own,
                       const std::function<void()>& peer) {
  compare_in_turns(
      state, [&] { return seconds_of(own); }, [&] { return seconds_of(peer); });
}

}  // namespace sketchlab

int main(int argc, char** argv) {
  sketchlab::register_benchmarks();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
