#pragma once

#include <vector>

#include "elements/fem2d/field_values.hpp"
#include "networks/drawing/probes.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// The results under `regions`, `magnets` and `probes`.
class FieldResults {
 public:
  /// A point of a probe with any result that is wanted.
  struct WantedSample {
    size_t probe, sample;
    size_t result;  // the one that stands for it: |B| if that is wanted
    bool is_h;      // whether that result is of H
    bool needs_h;   // whether any is
  };

  /// Adds their names to the layout. A probe has results for H only if the options name one.
  FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, const SolveOptions& options,
               ResultLayout& layout);

  bool are_wanted_in(const ResultLayout& layout) const { return layout.wants_any_from(first_); }
  const std::vector<WantedSample>& wanted_samples() const { return wanted_samples_; }

  /// Throws an InputError for a probe that lies outside the network.
  void store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
             const std::vector<Probe>& probes, std::vector<double>& values) const;

 private:
  struct SampleResults {
    size_t first;
    std::array<bool, 3> has_h;  // along x, along y, and the size
  };

  void add_sample(const Probe& probe, size_t probe_index, size_t sample, const std::vector<std::string>& patterns,
                  ResultLayout& layout);

  size_t first_;
  std::vector<std::vector<int>> regions_by_name_;
  std::vector<int> magnets_;
  std::vector<SampleResults> samples_;  // of all probes in turn
  std::vector<WantedSample> wanted_samples_;
};

/// Throws an InputError if the point lies outside the network.
PointField field_at_sample(const GeneratedNetwork& generated, const Probe& probe, size_t sample);

}  // namespace emnet
