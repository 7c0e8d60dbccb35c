#include "networks/format/weak_results.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"

namespace emnet {

void WeakResults::add(const Results& results) {
  ++points_;
  if (!results.convergence.converged) return;
  for (const ResultError& one : results.errors) {
    if (!one.is_weak || !results.layout->wants(one.index)) continue;
    const ResultName& name = results.layout->names()[one.index];
    const auto [place, is_new] = places_.try_emplace(name.path(), entries_.size());
    if (is_new) entries_.push_back({place->first, name.unit});
    Entry& entry = entries_[place->second];
    ++entry.points;
    if (one.error < entry.error) continue;
    entry.error = one.error;
    entry.value = results.values[one.index];
  }
}

std::string WeakResults::line() const {
  constexpr size_t most_named = 4;
  if (entries_.empty()) return {};
  std::vector<std::string> parts;
  for (size_t k = 0; k < std::min(entries_.size(), most_named); ++k) {
    const Entry& entry = entries_[k];
    parts.push_back(
        points_ == 1 ? fmt::format("{} = {:.2g} +- {:.2g} {}", entry.path, entry.value + 0.0, entry.error, entry.unit)
                     : fmt::format("{} at {} of {} points, +- {:.2g} {}", entry.path, entry.points, points_,
                                   entry.error, entry.unit));
  }
  if (entries_.size() > most_named) parts.push_back(fmt::format("and {} more", entries_.size() - most_named));
  return "small beside its estimated error: " + joined(parts, "; ");
}

}  // namespace emnet
