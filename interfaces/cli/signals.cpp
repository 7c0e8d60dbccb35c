#include "interfaces/cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>

namespace emnet {
namespace {

std::atomic<const char*> notice = nullptr;
std::atomic<bool> stop_requested = false;

/// For one signal only. A signal that the caller ignores, as under nohup, stays ignored.
void on_next_interrupt(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM}) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = handler;
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace

void report_write_faults() {
  for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));
}

InterruptNotice::InterruptNotice(std::string message) : message_(std::move(message)) {
  notice = message_.c_str();
  on_next_interrupt([](int number) {
    if (const char* text = notice) {
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text, std::strlen(text));
    }
    static_cast<void>(std::raise(number));
  });
}

InterruptNotice::~InterruptNotice() { notice = nullptr; }

void take_interrupts_as_requests() {
  on_next_interrupt([](int) { stop_requested = true; });
}

bool stop_is_requested() { return stop_requested; }

}  // namespace emnet
