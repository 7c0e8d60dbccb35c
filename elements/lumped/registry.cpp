#include <array>

#include "elements/lumped/element.hpp"
#include "elements/lumped/face_gaps.hpp"
#include "elements/lumped/leakage.hpp"
#include "elements/lumped/pole_gap.hpp"
#include "elements/lumped/sources.hpp"
#include "elements/lumped/tooth_gap.hpp"
#include "elements/lumped/tubes.hpp"

namespace emnet {

std::span<const ElementType> element_types() {
  static constexpr auto types = std::to_array<ElementType>({
      {"rectangle", make_rectangle},
      {"sector", make_sector},
      {"taper", make_taper},
      {"magnet", make_magnet},
      {"permeance", make_permeance},
      {"mmf_source", make_mmf_source},
      {"flux_source", make_flux_source},
      {"tooth_gap", make_tooth_gap},
      {"pole_gap", make_pole_gap},
      {"offset_gap", make_offset_gap},
      {"tilted_gap", make_tilted_gap},
      {"end_fringe", make_end_fringe},
      {"half_cylinder", make_half_cylinder},
      {"quarter_cylinder", make_quarter_cylinder},
      {"half_shell", make_half_shell},
      {"quarter_shell", make_quarter_shell},
      {"quarter_sphere", make_quarter_sphere},
      {"eighth_sphere", make_eighth_sphere},
      {"quarter_sphere_shell", make_quarter_sphere_shell},
      {"eighth_sphere_shell", make_eighth_sphere_shell},
      {"slot", make_slot},
  });
  return types;
}

}  // namespace emnet
