#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>

namespace emnet {

/// A line on standard error that rewrites itself. It shows only on a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(size_t total, const char* what = "points") : total_(total), what_(what) {}
  ~ProgressLine() { clear(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(size_t done) {
    const Clock::time_point now = Clock::now();
    if (!on_terminal_ || now - last_shown_ < std::chrono::milliseconds(100)) return;
    last_shown_ = now;
    const double share = static_cast<double>(done) / static_cast<double>(total_);
    const double seconds_left = std::chrono::duration<double>(now - start_).count() * (1 / share - 1);
    fmt::print(stderr, "\r{} of {} {} ({:.0f}%), about {:.0f} s left\x1b[K", done, total_, what_, 100 * share,
               seconds_left);
    visible_ = true;
  }

  /// Makes room for other output.
  void clear() {
    if (visible_) static_cast<void>(std::fputs("\r\x1b[K", stderr));
    visible_ = false;
  }

 private:
  using Clock = std::chrono::steady_clock;

  size_t total_;
  const char* what_;
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
};

}  // namespace emnet
