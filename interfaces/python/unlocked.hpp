#pragma once

#include <chrono>
#include <thread>

#include "values.hpp"

namespace emnet::python {

/// Python's progress(done, total), which cancels by returning False.
using Callback = std::optional<nb::callable>;

/// Lets other Python threads run for as long as it lives, and now and then this one's signal handlers and callback.
class Unlocked {
 public:
  explicit Unlocked(const Callback& progress) : progress_(progress), thread_(PyEval_SaveThread()) { present = this; }
  ~Unlocked() { lock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

  /// The library's progress callback. Throws what Python raises, such as the KeyboardInterrupt of Ctrl-C.
  static bool look_up(const Progress& at) {
    Unlocked* const self = present;
    const bool has_news = self->progress_ && std::exchange(self->told_, std::pair(at.points_done, at.points)) !=
                                                 std::pair(at.points_done, at.points);
    if (!has_news && Clock::now() - self->last_look_ < patience) return true;
    self->lock();
    bool goes_on = true;
    std::exception_ptr raised;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (self->progress_) {
        const nb::object answer = (*self->progress_)(at.points_done, at.points);
        const int truth = answer.is_none() ? 1 : PyObject_IsTrue(answer.ptr());  // NumPy has a False of its own
        if (truth < 0) throw nb::python_error();
        goes_on = truth != 0;
      }
    } catch (const nb::python_error&) {
      raised = std::current_exception();
    }
    self->thread_ = PyEval_SaveThread();
    self->last_look_ = Clock::now();
    present = self;  // a handler may have solved something too
    if (raised) std::rethrow_exception(raised);
    return goes_on;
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
  const Callback& progress_;
  std::pair<size_t, size_t> told_{0, 0};
  PyThreadState* thread_;
  Clock::time_point last_look_ = Clock::now();
};

/// What `work` returns. It must not touch Python.
template <class Work>
decltype(auto) without_gil(const Callback& progress, const Work& work) {
  const Unlocked unlocked(progress);
  return work();
}

template <class Work>
decltype(auto) without_gil(const Work& work) {
  return without_gil(std::nullopt, work);
}

}  // namespace emnet::python
