#pragma once

#include "elements/fem3d/solid_field.hpp"
#include "networks/drawing/accuracy_results.hpp"
#include "networks/drawing/region_results.hpp"
#include "networks/drawing/solid_probes.hpp"

namespace emnet {

/// Names a solid's results, and stores the values that follow from the field alone.
class SolidResults {
 public:
  /// A probe, or one of its points, of which a result is wanted.
  struct WantedSample {
    size_t probe, sample;
    ResultHandle result;  // the first such
    bool wants_b, wants_h;
    bool is_flux;  // whether that result is a section's flux
  };

  SolidResults(const Model& model, const SolveOptions& options, const Drawing& plan,
               const std::vector<SolidProbe>& probes);

  /// Whether another shape of the model has results of the same names.
  bool fits(const Drawing& plan, const std::vector<SolidProbe>& probes) const;

  const std::shared_ptr<ResultLayout>& layout() const { return layout_; }
  const AccuracyResults& accuracy() const { return accuracy_; }
  const std::vector<WantedSample>& wanted_samples() const { return wanted_samples_; }
  bool wants_regions() const { return wants_regions_; }

  void store_regions(std::span<const RegionField> fields, std::vector<double>& values) const {
    regions_.store(fields, values);
  }
  void store_probes(const SolidNetwork& network, const std::vector<SolidProbe>& probes,
                    std::vector<double>& values) const;

 private:
  struct SampleHandles {
    std::optional<ResultHandle> station, normal, tangential, flux;
    std::array<std::optional<ResultHandle>, 4> b, h;  // along x, y and z, and the size
  };

  void add_sample(const SolidProbe& probe, size_t probe_index, size_t sample, const std::vector<std::string>& patterns);

  std::vector<std::pair<std::string, size_t>> naming_;
  std::shared_ptr<ResultLayout> layout_;
  AccuracyResults accuracy_;
  RegionResults regions_;
  bool wants_regions_;
  std::vector<std::vector<SampleHandles>> samples_;  // for each probe
  std::vector<WantedSample> wanted_samples_;
};

}  // namespace emnet
