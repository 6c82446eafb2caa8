// Two computations are timed in turns, so that a change in the machine's speed meets both. The
// counter `speedup` is the median of the peer's time over Sketchlab's, with its `least` and `most`.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>

namespace sketchlab {

double seconds_of(const std::function<void()>& work);

// Each function returns the seconds that count.
void compare_in_turns(benchmark::State& state, const std::function<double()>& own,
                      const std::function<double()>& peer);

// All their time counts.
void time_side_by_side(benchmark::State& state, const std::function<void()>& own,
                       const std::function<void()>& peer);

// Each program defines this.
void register_benchmarks();

}  // namespace sketchlab
