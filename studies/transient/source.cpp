#include "studies/transient/source.hpp"

#include <algorithm>

namespace emnet {

double Source::value(std::span<const Dual> variables, double time, double since) const {
  const double argument = formula_.given() ? formula_.evaluate(variables).value : time;
  if (rows_.empty()) return formula_.given() ? argument : 0;
  const auto after = std::ranges::upper_bound(rows_, formula_.given() ? argument : since, {}, &Row::at);
  if (after == rows_.begin()) return after->value;
  const Row& before = after[-1];
  if (after == rows_.end()) return before.value;
  return before.value + (after->value - before.value) * (argument - before.at) / (after->at - before.at);
}

}  // namespace emnet
