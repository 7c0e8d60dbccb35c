#include "emnet/outcome.hpp"

#include "base/core/warnings.hpp"
#include "interfaces/api/state.hpp"

namespace emnet_v1 {
namespace detail {

void OutcomeState::finish(const std::string& failure, Status if_failed) {
  status = failure.empty() ? Status::solved : if_failed;
  respell_options(message = failure);
}

void OutcomeState::warn(std::string warning) {
  respell_options(warning);
  inner::warn_once(warnings, warning);
}

void OutcomeState::warn_all(const std::vector<std::string>& all) {
  for (const std::string& warning : all) warn(warning);
}

}  // namespace detail

Status Outcome::status() const { return state_->status; }
const std::string& Outcome::message() const { return state_->message; }
const std::vector<std::string>& Outcome::warnings() const { return state_->warnings; }

}  // namespace emnet_v1
