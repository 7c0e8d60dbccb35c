#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <thread>

namespace emnet::python {

/// Lets other Python threads run for as long as it lives, and this one's signal handlers now and then.
class Unlocked {
 public:
  Unlocked() : thread_(PyEval_SaveThread()) { present = this; }
  ~Unlocked() { lock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

  /// For the solver's progress callback. Throws what a handler raises, such as the KeyboardInterrupt of Ctrl-C.
  static void run_signal_handlers() {
    Unlocked* const self = present;
    if (Clock::now() - self->last_look_ < patience) return;
    self->lock();
    std::exception_ptr raised;
    if (PyErr_CheckSignals() != 0) raised = std::make_exception_ptr(nanobind::python_error());
    self->thread_ = PyEval_SaveThread();
    self->last_look_ = Clock::now();
    present = self;  // a handler may have solved something too
    if (raised) std::rethrow_exception(raised);
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Taking the GIL from a busy thread costs 5 ms.
  static constexpr std::chrono::milliseconds patience{50};

  /// Once Python is shutting down, it ends a daemon thread here by unwinding its stack, which would abort the process.
  void lock() const {
    try {
      PyEval_RestoreThread(thread_);
    } catch (...) {
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }

  static inline thread_local Unlocked* present = nullptr;
  PyThreadState* thread_;
  Clock::time_point last_look_ = Clock::now();
};

/// What `work` returns. It must not touch Python.
template <class Work>
decltype(auto) without_gil(const Work& work) {
  const Unlocked unlocked;
  return work();
}

}  // namespace emnet::python
