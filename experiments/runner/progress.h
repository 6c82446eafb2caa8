#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <thread>

namespace sketchlab {

// "42 s", "3 min 5 s", "2 h 10 min"
std::string format_duration(double seconds);

// Keeps one line up to date: for the host, or else on stderr if that is a terminal. The time left
// assumes that the remaining work goes at the pace of the work done.
class Progress {
 public:
  Progress(std::size_t trials, double work);

  // From any thread.
  void advance(std::size_t trials, double work) {
    trials_done_ += trials;
    work_done_ += work;
  }

 private:
  void draw() const;

  std::size_t trials_;
  double work_;
  std::atomic<std::size_t> trials_done_ = 0;
  std::atomic<double> work_done_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::jthread ticker_;
};

}  // namespace sketchlab
