#pragma once

#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace emnet {

/// Runs workers on threads of their own, and passes on the pieces that they make in the order of their points.
///
/// A result depends a little on what its solver did before, so the work is dealt out beforehand. A scheduler that
/// steals work would make a sweep differ from run to run.
template <class Piece>
class InOrder {
 public:
  /// `take` is called for one piece at a time, on whichever thread finds that its turn has come.
  InOrder(size_t first, std::function<void(Piece&)> take) : next_(first), take_(std::move(take)) {}

  /// Calls `work` with each worker's number, the first on this thread. Throws what the first to fail has thrown.
  void run(size_t workers, const std::function<void(size_t)>& work) {
    const auto guarded = [&](size_t worker) {
      try {
        work(worker);
      } catch (...) {
        fail();
      }
    };
    std::vector<std::thread> threads;
    try {
      for (size_t worker = 1; worker < workers; ++worker) threads.emplace_back(guarded, worker);
    } catch (...) {
      fail();
    }
    guarded(0);
    for (std::thread& thread : threads) thread.join();
    if (failure_) std::rethrow_exception(failure_);
  }

  /// Waits until the piece at `first` is at most `lead` points ahead of its turn, and calls `watch` meanwhile. False if
  /// another worker has failed.
  bool may_start(size_t first, size_t lead, const std::function<void()>& watch) {
    constexpr std::chrono::milliseconds interval(20);
    std::unique_lock held(lock_);
    while (!advanced_.wait_for(held, interval, [&] { return failure_ || first <= next_ + lead; })) {
      held.unlock();
      watch();
      held.lock();
    }
    return !failure_;
  }

  /// The piece holds the points from `first` to under `end`.
  void put(size_t first, size_t end, Piece piece) {
    std::unique_lock held(lock_);
    waiting_.emplace(first, std::pair(end, std::move(piece)));
    // While one thread takes a piece, `next_` names no waiting one, so no other thread takes any.
    while (!failure_ && waiting_.contains(next_)) {
      auto turn = waiting_.extract(next_);
      held.unlock();
      take_(turn.mapped().second);
      held.lock();
      next_ = turn.mapped().first;
      advanced_.notify_all();
    }
  }

 private:
  void fail() {
    const std::lock_guard held(lock_);
    if (!failure_) failure_ = std::current_exception();
    advanced_.notify_all();
  }

  std::mutex lock_;
  std::condition_variable advanced_;
  std::map<size_t, std::pair<size_t, Piece>> waiting_;
  size_t next_;
  std::function<void(Piece&)> take_;
  std::exception_ptr failure_;
};

}  // namespace emnet
