#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

// Leakage and fringing paths through air.
std::unique_ptr<Element> make_half_cylinder(Entry& entry);
std::unique_ptr<Element> make_quarter_cylinder(Entry& entry);
std::unique_ptr<Element> make_half_shell(Entry& entry);
std::unique_ptr<Element> make_quarter_shell(Entry& entry);
std::unique_ptr<Element> make_quarter_sphere(Entry& entry);
std::unique_ptr<Element> make_eighth_sphere(Entry& entry);
std::unique_ptr<Element> make_quarter_sphere_shell(Entry& entry);
std::unique_ptr<Element> make_eighth_sphere_shell(Entry& entry);
std::unique_ptr<Element> make_slot(Entry& entry);

}  // namespace emnet
