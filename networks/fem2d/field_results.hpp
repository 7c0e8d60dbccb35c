#pragma once

#include <optional>
#include <vector>

#include "elements/fem2d/field_values.hpp"
#include "networks/drawing/probes.hpp"
#include "networks/drawing/region_results.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// The results under `regions`, `magnets` and `probes`.
class FieldResults {
 public:
  /// A point of a probe with any result that is wanted.
  struct WantedSample {
    size_t probe, sample;
    ResultHandle result;  // the one that stands for it: |B| if that is wanted
    bool is_h;            // whether that result is of H
    bool needs_h;         // whether any is
  };

  /// Adds their names to the layout. A probe has results for H only if the options name one.
  FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, const SolveOptions& options,
               ResultLayout& layout);

  bool are_wanted() const { return are_wanted_; }
  const std::vector<WantedSample>& wanted_samples() const { return wanted_samples_; }

  /// Throws an InputError for a probe that lies outside the network.
  void store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
             const std::vector<Probe>& probes, std::vector<double>& values) const;

 private:
  /// A vector's parts are along x, along y, and its size.
  struct SampleHandles {
    std::array<ResultHandle, 3> b{};
    std::array<std::optional<ResultHandle>, 3> h;
    std::optional<ResultHandle> station, b_normal, b_tangential;  // on a line or an arc
  };

  void add_sample(const Probe& probe, size_t probe_index, size_t sample, const std::vector<std::string>& patterns,
                  ResultLayout& layout);

  RegionResults regions_;
  std::vector<SampleHandles> samples_;  // of all probes in turn
  bool are_wanted_ = false;
  std::vector<WantedSample> wanted_samples_;
};

/// Throws an InputError if the point lies outside the network.
PointField field_at_sample(const GeneratedNetwork& generated, const Probe& probe, size_t sample);

}  // namespace emnet
