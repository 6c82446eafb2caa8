#include "sketchlab/experiments/runner/progress.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>

#include "sketchlab/experiments/external/host.h"

namespace sketchlab {

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

Progress::Progress(std::size_t trials, double work) : trials_(trials), work_(work) {
  if ((!has_host() && isatty(STDERR_FILENO) == 0) || trials == 0) return;
  draw();
  ticker_ = std::jthread([this](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any alarm;
    while (!stop.stop_requested()) {
      alarm.wait_for(lock, stop, std::chrono::milliseconds(200), [] { return false; });
      draw();
    }
    if (!has_host()) std::fputs("\r\033[K", stderr);
  });
}

void Progress::draw() const {
  constexpr std::size_t kBarWidth = 24;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  const double share = std::min(1.0, work_done_ / work_);
  std::string line = fmt::format("{}/{} trials, ", trials_done_.load(), trials_);
  line += trials_done_ == 0
              ? "preparing for " + format_duration(elapsed.count())
              : "about " + format_duration(elapsed.count() * (1 - share) / share) + " left";
  if (has_host()) return send_progress(line, share);
  const auto filled = static_cast<std::size_t>(share * kBarWidth);
  line = "[" + std::string(filled, '#') + std::string(kBarWidth - filled, '.') + "] " + line;
  // A line that wraps cannot be drawn over.
  if (winsize size{}; ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1) {
    line.resize(std::min<std::size_t>(line.size(), size.ws_col - 1));
  }
  std::fputs(("\r" + line + "\033[K").c_str(), stderr);
}

}  // namespace sketchlab
