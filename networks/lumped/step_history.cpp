#include "networks/lumped/step_history.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {
namespace {

constexpr double rounding = 1e-6;  // of a step

}  // namespace

bool StepHistory::sets_the_same_parameters(std::span<const Setting> settings) const {
  return std::ranges::equal(settings, parameters_, {}, &Setting::parameter);
}

void StepHistory::add(std::span<const Setting> settings, std::span<const int> tubes, std::span<const double> flux) {
  constexpr size_t most_solutions = 32;
  constexpr size_t most_fluxes = 500'000;
  if (capacity_ == 0 || tubes.size() != prediction_.size() || settings.size() > parameter_count_) {
    parameter_count_ = std::max(parameter_count_, settings.size());  // a parameter may be set twice
    capacity_ = std::clamp<size_t>(most_fluxes / (tubes.size() + 1), 2, most_solutions);
    parameters_.reserve(parameter_count_);
    places_.resize(capacity_ * parameter_count_);
    fluxes_.resize(capacity_ * tubes.size());
    prediction_.resize(tubes.size());
    clear();
  }
  if (!sets_the_same_parameters(settings)) {
    parameters_.resize(settings.size());
    std::ranges::transform(settings, parameters_.begin(), &Setting::parameter);
    clear();
  }
  newest_ = (newest_ + 1) % capacity_;
  count_ = std::min(count_ + 1, capacity_);
  std::ranges::transform(settings, places_.data() + newest_ * parameter_count_, &Setting::value);
  std::ranges::transform(tubes, fluxes_.data() + newest_ * tubes.size(), [&](int b) { return flux[b]; });
}

/// Whether the step that ended at this age was the same as that from the last place to `settings`.
bool StepHistory::was_like_step(size_t age, std::span<const Setting> settings) const {
  if (age + 1 >= count_) return false;
  const double* last = place(0);
  const double* end = place(age);
  const double* start = place(age + 1);
  for (size_t s = 0; s < settings.size(); ++s) {
    const double step = settings[s].value - last[s];
    if (std::abs(end[s] - start[s] - step) > rounding * std::abs(step)) return false;
  }
  return true;
}

/// On a grid that is the same step in the row before, which ended at the same value; or else the last step.
std::optional<size_t> StepHistory::age_of_guide(std::span<const Setting> settings) const {
  const double* last = place(0);
  if (std::ranges::equal(settings, std::span(last, settings.size()), {}, &Setting::value)) return std::nullopt;
  for (size_t age = 1; age + 1 < count_; ++age) {
    const double* end = place(age);
    for (size_t s = 0; s < settings.size(); ++s) {
      const double value = settings[s].value;
      if (std::abs(end[s] - value) < rounding * std::abs(value - last[s]) && was_like_step(age, settings)) return age;
    }
  }
  return was_like_step(0, settings) ? std::optional<size_t>(0) : std::nullopt;
}

void StepHistory::add_step(size_t age, double weight) {
  const double* end = fluxes(age);
  const double* start = fluxes(age + 1);
  for (size_t k = 0; k < prediction_.size(); ++k) prediction_[k] += weight * (end[k] - start[k]);
}

std::span<const double> StepHistory::predict(std::span<const Setting> settings) {
  if (count_ < 2 || prediction_.empty() || !sets_the_same_parameters(settings)) return {};
  const std::optional<size_t> guide = age_of_guide(settings);
  if (!guide) return {};
  std::copy_n(fluxes(0), prediction_.size(), prediction_.begin());
  add_step(*guide, 1);
  // The guide is taken to be off by as much as its forerunner was for the last step.
  if (was_like_step(0, settings) && was_like_step(*guide + 1, settings)) {
    add_step(0, 1);
    add_step(*guide + 1, -1);
  }
  return prediction_;
}

}  // namespace emnet
