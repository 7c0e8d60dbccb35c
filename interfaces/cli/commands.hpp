#pragma once

#include "formats/svg/picture.hpp"
#include "interfaces/cli/arguments.hpp"

namespace emnet {

ExitStatus run_solve(const Arguments& arguments);
ExitStatus run_check(const Arguments& arguments);
ExitStatus run_sweep(const Arguments& arguments);
ExitStatus run_compare(const Arguments& arguments);
ExitStatus run_draw(const Arguments& arguments, const Layers& layers);
ExitStatus run_report(const Arguments& arguments, bool with_simulation);
ExitStatus run_materials(const Arguments& arguments);
ExitStatus run_show_material(const std::string& name, const Arguments& arguments);

}  // namespace emnet
