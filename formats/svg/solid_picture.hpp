#pragma once

#include "formats/svg/page.hpp"
#include "networks/field/solid_view.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// |B| in three sections of a solid, which wait for the colour scale that they share with other pictures.
class FieldSections {
 public:
  explicit FieldSections(SolidView& view);

  /// What the scale should reach, in T.
  double high_b() const { return high_b_; }
  std::string svg(const ColourScale& scale) const;

 private:
  struct Section {
    std::string caption;
    std::vector<float> b;  // of each pixel
    std::vector<bool> is_outline;
  };

  std::vector<Section> sections_;
  double high_b_ = 0;
};

/// An oblique view and three sections, coloured by the parts or else by |B|.
std::string solid_picture(const Model& model, const UsedMaterials& materials, SolidView& view, bool with_field,
                          const Heading& heading);

}  // namespace emnet
