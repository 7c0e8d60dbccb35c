#pragma once

#include <memory>
#include <string>
#include <vector>

#include "emnet/results.hpp"

namespace emnet_v1 {

namespace detail {
struct OutcomeState;
}

/// What became of a study. Each study returns this or a class derived from it. None changes, and copies are cheap.
class EMNET_API Outcome {
 public:
  Outcome(const Outcome&) = default;
  Outcome& operator=(const Outcome&) = default;

  /// Never `invalid`: wrong input throws an Error.
  Status status() const;

  /// Why the status is not `solved`, and what to change; otherwise empty.
  const std::string& message() const;

  /// Each distinct one, once.
  const std::vector<std::string>& warnings() const;

 protected:
  explicit Outcome(std::shared_ptr<const detail::OutcomeState> state) : state_(std::move(state)) {}

 private:
  friend detail::Access;
  std::shared_ptr<const detail::OutcomeState> state_;
};

}  // namespace emnet_v1
