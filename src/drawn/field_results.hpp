#pragma once

#include <map>
#include <string>
#include <vector>

#include "drawn/probes.hpp"
#include "field/field_values.hpp"
#include "model/results.hpp"

namespace emnet {

/// The results under `regions`, `magnets` and `probes`.
class FieldResults {
 public:
  /// Adds their names to the layout.
  FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, ResultLayout& layout);

  bool are_wanted_in(const ResultLayout& layout) const { return layout.wants_any_from(first_); }

  /// Throws an InputError for a probe that lies outside the network.
  void store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
             const std::vector<Probe>& probes, std::vector<double>& values) const;

 private:
  size_t first_;
  std::vector<std::vector<int>> regions_by_name_;
  std::vector<int> magnets_;
};

/// The cells in which a probe's value is in more doubt than `accuracy` of its largest, and that are not tiny yet.
std::vector<Mesher::Request> refinement_for_probes(const GeneratedNetwork& generated, const std::vector<Probe>& probes,
                                                   double accuracy);

}  // namespace emnet
