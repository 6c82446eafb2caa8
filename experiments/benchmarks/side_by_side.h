#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

#include "sketchlab/algorithms/core/parallel.h"

namespace sketchlab {

// Times the two in turns, so that a change in the machine's speed meets both. The counter
// `speedup` is the median of peer time over own time.
inline void time_side_by_side(benchmark::State& state, int threads,
                              const std::function<void()>& own, const std::function<void()>& peer) {
  const auto seconds = [](const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  std::vector<double> ratios;
  with_threads(threads, [&] {
    while (state.KeepRunning()) {
      const double own_seconds = seconds(own);
      state.SetIterationTime(own_seconds);
      ratios.push_back(seconds(peer) / own_seconds);
    }
  });
  std::ranges::sort(ratios);
  state.counters["speedup"] = ratios[ratios.size() / 2];
}

void register_product_benchmarks();
void register_qr_benchmarks();

}  // namespace sketchlab
