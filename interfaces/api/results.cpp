#include "emnet/results.hpp"

#include "base/core/text.hpp"
#include "interfaces/api/state.hpp"

namespace emnet_v1 {
namespace detail {

void Names::add(std::string name, std::string_view unit) {
  indices_.emplace(name, names_.size());
  names_.push_back(std::move(name));
  units_.emplace_back(unit);
}

size_t Names::index_of(std::string_view name) const {
  const auto found = indices_.find(name);
  if (found == indices_.end()) throw Error(inner::unknown_name("result", name, names_));
  return found->second;
}

}  // namespace detail

Results::Results() : state_(std::make_unique<detail::ResultsState>()) {}
Results::Results(const Results& other) : state_(std::make_unique<detail::ResultsState>(*other.state_)) {}
Results::~Results() = default;

Results& Results::operator=(const Results& other) {
  if (this != &other) *state_ = *other.state_;
  return *this;
}

Status Results::status() const { return state_->status; }
bool Results::converged() const { return detail::has_values(state_->status); }
const std::string& Results::message() const { return state_->message; }
int Results::iterations() const { return state_->convergence.iterations; }
double Results::residual() const { return state_->convergence.residual; }
const std::vector<std::string>& Results::warnings() const { return state_->warnings; }

double Results::operator[](std::string_view name) const { return state_->values[state_->names->index_of(name)]; }

double Results::operator[](const ResultHandle& handle) const {
  const auto& [names, index] = detail::Access::state(handle);
  return names == state_->names ? state_->values[index] : (*this)[names->all()[index]];
}

bool Results::contains(std::string_view name) const { return state_->names->contains(name); }
const std::string& Results::unit(std::string_view name) const { return state_->names->unit_of(name); }
const std::vector<std::string>& Results::names() const { return state_->names->all(); }
std::span<const double> Results::values() const { return state_->values; }

}  // namespace emnet_v1
