#pragma once

#include <string>

namespace emnet {

/// Makes a closed pipe or a file-size limit an error of `write`, which is reported, and not a silent end.
void report_write_faults();

/// While it lives, Ctrl-C and SIGTERM print the message before they end the program.
class InterruptNotice {
 public:
  explicit InterruptNotice(std::string message);
  ~InterruptNotice();
  InterruptNotice(const InterruptNotice&) = delete;
  InterruptNotice& operator=(const InterruptNotice&) = delete;

 private:
  std::string message_;
};

/// From now on, the first Ctrl-C or SIGTERM only makes `stop_is_requested` true.
void take_interrupts_as_requests();
bool stop_is_requested();

}  // namespace emnet
