#include "typed/step_history.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {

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

/// On a grid, the same step in the row before is a better guide than the last one along this row.
std::optional<size_t> StepHistory::age_of_like_step(std::span<const Setting> settings) const {
  constexpr double rounding = 1e-6;  // of a step
  const double* last = place(0);
  if (std::ranges::equal(settings, std::span(last, settings.size()), {}, &Setting::value)) return std::nullopt;
  std::optional<size_t> newest;
  for (size_t age = 0; age + 1 < count_; ++age) {
    const double* end = place(age);
    const double* start = place(age + 1);
    bool is_alike = true;
    bool is_abreast = false;
    for (size_t s = 0; s < settings.size() && is_alike; ++s) {
      const double step = settings[s].value - last[s];
      is_alike = std::abs(end[s] - start[s] - step) <= rounding * std::abs(step);
      is_abreast = is_abreast || std::abs(end[s] - settings[s].value) < rounding * std::abs(step);
    }
    if (is_alike && is_abreast) return age;
    if (is_alike && !newest) newest = age;
  }
  return newest;
}

std::span<const double> StepHistory::predict(std::span<const Setting> settings) {
  if (count_ < 2 || prediction_.empty() || !sets_the_same_parameters(settings)) return {};
  const std::optional<size_t> age = age_of_like_step(settings);
  if (!age) return {};
  const double* last = fluxes(0);
  const double* end = fluxes(*age);
  const double* start = fluxes(*age + 1);
  for (size_t k = 0; k < prediction_.size(); ++k) prediction_[k] = last[k] + (end[k] - start[k]);
  return prediction_;
}

}  // namespace emnet
