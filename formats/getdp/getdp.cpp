#include "formats/getdp/getdp.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>

#include "base/io/output.hpp"
#include "formats/getdp/gmsh.hpp"
#include "geometry/drawing/painting.hpp"
#include "networks/drawing/drawing_reader.hpp"

namespace emnet {
namespace {

constexpr std::string_view introduction = R"(// Written by emnet, in SI units. To solve it, and write results.txt:
//   gmsh -2 model.geo
//   getdp model.pro -solve Static
// The unknown u is the vector potential, times the radius if the model is axisymmetric.

)";

constexpr std::string_view planar_functions = R"(  spread[] = 1; // |B| / |grad u|
  sense = 1;
  points = 3;
)";

constexpr std::string_view axisymmetric_functions = R"(  extent = 2 * Pi;
  spread[] = 1 / X[]; // |B| / |grad u|
  sense = -1; // a positive current flows into the page
  points = 6;
)";

constexpr std::string_view field_problem = R"(
Function {
  // These take grad u.
  b[] = sense * spread[] * ($1 /\ Vector[0, 0, 1]);
  size_of_b[] = spread[] * Norm[$1] + 1e-12;
  secant[] = h[$1] / $1;
  stiffening[] = (dh_db[$1] - h[$1] / $1) / $1^2;
  // Maxwell's stress for the flux density $1, applied to the vector $2.
  stress[] = ($1 * ($1 * $2) - SquNorm[$1] / 2 * $2) / mu0;
}

Jacobian { { Name Plane; Case { { Region All; Jacobian Vol; } } } }
Integration {
  { Name Assembly; Case { { Type Gauss; Case { { GeoElement Triangle2; NumberOfPoints points; } } } } }
  { Name Sums; Case { { Type Gauss; Case { { GeoElement Triangle2; NumberOfPoints 12; } } } } }
}

Constraint { { Name NoFlux; Case { { Region Region[{Far, Axis}]; Value applied[]; } } } }
FunctionSpace {
  { Name Potential; Type Form0;
    BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Space; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef c; EntityType NodesOf; NameOfConstraint NoFlux; } } }
}
Formulation {
  { Name Field; Type FemEquation;
    Quantity { { Name u; Type Local; NameOfSpace Potential; } }
    Equation {
      Integral { [ spread[] * nu[] * Dof{d u}, {d u} ]; In Linear; Jacobian Plane; Integration Assembly; }
      Integral { [ spread[] * secant[size_of_b[{d u}]] * Dof{d u}, {d u} ];
        In Steel; Jacobian Plane; Integration Assembly; }
      Integral { JacNL[ spread[]^3 * stiffening[size_of_b[{d u}]] * SquDyadicProduct[{d u}] * Dof{d u}, {d u} ];
        In Steel; Jacobian Plane; Integration Assembly; }
      Integral { [ -sense * nu[] * (Vector[0, 0, 1] /\ remanence[]), {d u} ];
        In Magnets; Jacobian Plane; Integration Assembly; }
      Integral { [ -j[], {u} ]; In Coils; Jacobian Plane; Integration Assembly; }
    } }
}
PostProcessing {
  { Name Field; NameOfFormulation Field;
    Quantity {
      { Name b; Value { Term { [ b[{d u}] ]; In Space; Jacobian Plane; } } }
      { Name linkage; Value {
        Integral { [ extent * turns[] * {u} ]; In Coils; Jacobian Plane; Integration Sums; } } }
      { Name gross; Value {
        Integral { [ extent * Fabs[turns[] * {u}] ]; In Coils; Jacobian Plane; Integration Sums; } } }
    } }
}
PostOperation {
  // Add "-pos Map" to the command for a picture that Gmsh opens.
  { Name Map; NameOfPostProcessing Field; Operation { Print[ b, OnElementsOf Space, File "b.pos" ]; } }
}

// Forces by virtual work. A harmonic w falls from 1 on a body's iron and magnets to 0 on all others. The weight is
// a smooth step of w, level at their singular corners. The stress along its gradient gives the force on the body's
// iron and magnets and on that share of every current, which Lorentz's force then puts right.
For k In {1:bodies}
  Group {
    OtherIron~{k} = Region[Magnetic];
    OtherIron~{k} -= Region[Iron~{k}];
  }
  Function {
    // These take grad u, w and grad w.
    pull~{k}[] = -extent / spread[] * stress[b[$1], 6 * $2 * (1 - $2) * $3];
    lorentz~{k}[] = extent * j[] * ((body[] == k) - $2^2 * (3 - 2 * $2)) * $1;
    // These take a force.
    moment~{k}[] = CompZ[(XYZ[] - pivot~{k}[]) /\ $1];
    sizes~{k}[] = Vector[Norm[$1], Fabs[moment~{k}[$1]], 0];
  }
  Constraint {
    { Name Weight~{k}; Case { { Region Iron~{k}; Value 1; } { Region Region[{OtherIron~{k}, Far}]; Value 0; } } }
  }
  FunctionSpace {
    { Name Weight~{k}; Type Form0;
      BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Space; Entity NodesOf[All]; } }
      Constraint { { NameOfCoef c; EntityType NodesOf; NameOfConstraint Weight~{k}; } } }
  }
  Formulation {
    { Name Weight~{k}; Type FemEquation;
      Quantity { { Name w; Type Local; NameOfSpace Weight~{k}; } { Name u; Type Local; NameOfSpace Potential; } }
      Equation { Integral { [ Dof{d w}, {d w} ]; In Nonmagnetic; Jacobian Plane; Integration Assembly; } } }
  }
  PostProcessing {
    { Name Body~{k}; NameOfFormulation Weight~{k};
      Quantity {
        { Name force; Value {
          Integral { [ pull~{k}[{d u}, {w}, {d w}] ];
            In Nonmagnetic; Jacobian Plane; Integration Sums; }
          Integral { [ lorentz~{k}[{d u}, {w}] ]; In Coils; Jacobian Plane; Integration Sums; } } }
        { Name torque; Value {
          Integral { [ moment~{k}[pull~{k}[{d u}, {w}, {d w}]] ];
            In Nonmagnetic; Jacobian Plane; Integration Sums; }
          Integral { [ moment~{k}[lorentz~{k}[{d u}, {w}]] ]; In Coils; Jacobian Plane; Integration Sums; } } }
        { Name gross; Value { // of the force and of the torque
          Integral { [ sizes~{k}[pull~{k}[{d u}, {w}, {d w}]] ];
            In Nonmagnetic; Jacobian Plane; Integration Assembly; }
          Integral { [ sizes~{k}[lorentz~{k}[{d u}, {w}]] ]; In Coils; Jacobian Plane; Integration Assembly; } } }
      } }
  }
  PostOperation {
    { Name Body~{k}; NameOfPostProcessing Body~{k};
      Operation {
        Print[ force[Space], OnGlobal, Format Table, StoreInVariable $force ];
        Print[ torque[Space], OnGlobal, Format Table, StoreInVariable $torque ];
        Print[ gross[Space], OnGlobal, Format Table, StoreInVariable $gross ];
      } }
  }
EndFor

For k In {1:coils}
  PostOperation {
    { Name Coil~{k}; NameOfPostProcessing Field;
      Operation {
        Print[ linkage[Coil~{k}], OnGlobal, Format Table, StoreInVariable $linkage ];
        Print[ gross[Coil~{k}], OnGlobal, Format Table, StoreInVariable $gross ];
      } }
  }
EndFor

Resolution {
  { Name Static;
    System {
      { Name Field; NameOfFormulation Field; }
      For k In {1:bodies}
        { Name Weight~{k}; NameOfFormulation Weight~{k}; }
      EndFor
    }
    Operation {
      DeleteFile["results.txt"];
      InitSolution[Field];
      If (NbrRegions[Steel] == 0)
        Generate[Field]; Solve[Field];
        Evaluate[$change = 0];
      Else
        // Newton's method, with shorter steps if whole ones have not settled.
        IterativeLoop[100, tolerance, $Iteration <= 20 ? 1 : $Iteration <= 50 ? 0.5 : 0.25] {
          GenerateJac[Field]; SolveJac[Field];
          Evaluate[$change = $Residual];
        }
      EndIf
      SaveSolution[Field];
      Print[{$change <= tolerance}, Format "converged %g", File "results.txt"];
)";

/// GetDP reads digits without a point or an exponent as a 32-bit integer.
std::string number(double value) {
  return std::abs(value) < 1e9 ? fmt::format("{:.12g}", value + 0.0) : fmt::format("{:.11e}", value);
}

std::string vector(Point p) { return fmt::format("Vector[{}, {}, 0]", number(p.x), number(p.y)); }

/// A user's name as a comment that no character can end or continue.
std::string comment(std::string name) {
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == ' ' || c == '_' ||
           c == '-' || c == '.';
  };
  std::ranges::replace_if(name, std::not_fn(is_plain), '?');
  return name.empty() ? "" : " // " + name.substr(0, 80);
}

/// Appends pairs of B and H after `low` and up to `high`, between which a line is within 0.05% of the curve's H.
void append_samples(const BhCurve& curve, double low, double high, int halvings_left, std::string& text) {
  const auto is_straight_at = [&](double t) {
    const double h = curve.at(std::lerp(low, high, t)).h;
    return std::abs(std::lerp(curve.at(low).h, curve.at(high).h, t) - h) <= 5e-4 * h;
  };
  if (halvings_left == 0 || (is_straight_at(0.25) && is_straight_at(0.75))) {
    text += fmt::format(",\n    {}, {}", number(high), number(curve.at(high).h));
    return;
  }
  append_samples(curve, low, (low + high) / 2, halvings_left - 1, text);
  append_samples(curve, (low + high) / 2, high, halvings_left - 1, text);
}

std::string bh_list(const BhCurve& curve) {
  std::string text = "0, 0";
  const std::vector<BhPoint>& points = curve.points();
  for (size_t k = 1; k < points.size(); ++k) append_samples(curve, points[k - 1].b, points[k].b, 6, text);
  append_samples(curve, points.back().b, 2 * points.back().b, 0, text);  // GetDP continues the last slope
  return text;
}

std::string group(const std::string& name, const Drawing& drawing, const std::function<bool(const Region&)>& holds,
                  const std::string& remark = {}) {
  std::vector<int> members;
  if (holds(drawing.region(no_region))) members.push_back(air_group);
  for (int k = 0; k < std::ssize(drawing.regions); ++k) {
    if (drawing.regions[k].is_solid() && holds(drawing.regions[k])) members.push_back(group_of_region(k));
  }
  return fmt::format("  {} = Region[{{{}}}];{}\n", name, fmt::join(members, ", "), comment(remark));
}

bool saturates(const Drawing& drawing, const Region& region) {
  return region.magnetic && drawing.materials[region.material].curve != nullptr;
}

std::string groups(const Model& model, const Drawing& drawing) {
  std::string text =
      fmt::format("Group {{\n  Far = Region[{}];\n  Axis = Region[{}];\n", far_boundary_group, axis_group);
  text += group("Space", drawing, [](const Region&) { return true; });
  text += group("Steel", drawing, [&](const Region& region) { return saturates(drawing, region); });
  text += group("Linear", drawing, [&](const Region& region) { return !saturates(drawing, region); });
  text += group("Magnets", drawing, [](const Region& region) { return region.magnet; });
  text += group("Magnetic", drawing, [](const Region& region) { return region.magnetic; });
  text += group("Nonmagnetic", drawing, [](const Region& region) { return !region.magnetic; });
  text += group("Coils", drawing, [](const Region& region) { return region.coil != no_coil; });
  for (int k = 0; k < std::ssize(model.coils()); ++k) {
    const auto holds = [k](const Region& region) { return region.coil == k; };
    text += group(fmt::format("Coil_{}", k + 1), drawing, holds, model.coils()[k].name());
  }
  for (int k = 0; k < std::ssize(model.bodies()); ++k) {
    const auto holds = [k](const Region& region) { return region.body == k && region.magnetic; };
    text += group(fmt::format("Iron_{}", k + 1), drawing, holds, model.bodies()[k].name());
  }
  return text + "}\n\n";
}

std::string region_functions(const Drawing& drawing, int index, double visible_area) {
  const Region& region = drawing.regions[index];
  const Material& material = drawing.materials[region.material];
  std::string text;
  const auto define = [&](std::string_view function, const std::string& value) {
    text += fmt::format("  {}[Region[{}]] = {};{}\n", function, group_of_region(index), value, comment(region.name));
  };
  if (saturates(drawing, region)) {
    define("h", fmt::format("InterpolationLinear[$1]{{bh_{}()}}", region.material));
    define("dh_db", fmt::format("dInterpolationLinear[$1]{{bh_{}()}}", region.material));
    if (region.magnet) define("nu", "1 / mu0");  // of its source alone, whose remanence is then mu0 Hc
  } else if (material.mu_r_y) {
    // Grad u along the region's own x is B along its y.
    define("nu",
           fmt::format("(SquDyadicProduct[{}] / {} + SquDyadicProduct[{}] / {}) / mu0", vector(region.own_x),
                       number(material.mu_r_y->value), vector(left_of(region.own_x)), number(material.mu_r.value)));
  } else {
    define("nu", fmt::format("1 / (mu0 * {})", number(material.mu_r.value)));
  }
  const double remanence = material.curve ? mu0 * material.coercivity : material.remanence.value;
  if (const Magnetization& way = region.magnetization; region.magnet && way.radial != 0) {
    define("remanence", fmt::format("{} * Unit[XYZ[] - {}]", number(way.radial * remanence), vector(way.origin)));
  } else if (region.magnet) {
    define("remanence", vector(remanence * way.parallel));
  }
  if (region.coil != no_coil) {
    const std::string density = number(region.turns / visible_area);
    define("turns", density);
    define("j", fmt::format("{} * current_{}", density, region.coil + 1));
    define("body", std::to_string(region.body + 1));
  }
  return text;
}

/// For the relative change of the solution. On a coarse mesh, further steps would only refine the mesh's error.
double newton_tolerance(double mesh_size) { return std::clamp(1e-5 * std::pow(mesh_size, 3), 1e-5, 1e-3); }

std::string functions(const Model& model, const Drawing& drawing, const Painting& painting,
                      std::span<const Dual> parameters, double mesh_size) {
  std::string text = fmt::format("Function {{\n  mu0 = 4e-7 * Pi;\n  coils = {};\n  bodies = {};\n",
                                 model.coils().size(), model.bodies().size());
  text += fmt::format("  tolerance = {:.3g}; // of Newton's method\n", newton_tolerance(mesh_size));
  if (!drawing.axisymmetric) text += fmt::format("  extent = {}; // the depth\n", number(drawing.depth));
  text += drawing.axisymmetric ? axisymmetric_functions : planar_functions;
  const Point applied = drawing.applied_field.value_or(Point{});
  const Point middle = drawing.box.centre();
  text += drawing.axisymmetric
              ? fmt::format("  applied[] = {} * X[]^2; // u of the applied field\n", number(applied.y / 2))
              : fmt::format("  applied[] = {} * (XYZ[] - {}); // u of the applied field\n", vector(left_of(applied)),
                            vector(middle));
  for (size_t k = 0; k < model.coils().size(); ++k) {
    const Coil& coil = model.coils()[k];
    text += fmt::format("  current_{} = {};{}\n", k + 1, number(coil.current.evaluate(parameters).value),
                        comment(coil.name()));
  }
  for (size_t k = 0; k < drawing.bodies.size(); ++k) {
    text += fmt::format("  pivot_{}[] = {};\n", k + 1, vector(drawing.bodies[k].moved_pivot()));
  }
  for (size_t k = 0; k < drawing.materials.size(); ++k) {
    if (drawing.materials[k].curve)
      text += fmt::format("  bh_{}() = {{{}}};\n", k, bh_list(*drawing.materials[k].curve));
  }
  text += fmt::format("  nu[Region[{}]] = 1 / mu0;\n", air_group);
  for (int k = 0; k < std::ssize(drawing.regions); ++k) {
    if (drawing.regions[k].is_solid()) text += region_functions(drawing, k, painting.visible_areas[k]);
  }
  return text + "  DefineFunction[h, dh_db, remanence, turns, j, body];\n}\n";
}

/// The end of the resolution, which writes a line for each result that it adds to `results`.
std::string reports(const Model& model, bool axisymmetric, std::vector<FemResult>& results) {
  std::string text;
  const auto report = [&](std::string_view values, const std::string& label, const std::string& path,
                          std::string_view unit) {
    text += fmt::format("      Print[{{{}}}, Format \"{} %.9g %.3g\", File \"results.txt\"];{}\n", values, label,
                        comment(path));
    results.push_back({path, unit});
  };
  for (size_t k = 1; k <= model.coils().size(); ++k) {
    text += fmt::format("      PostOperation[Coil_{}];\n", k);
    report("$linkage, $gross", fmt::format("coil_{}.flux_linkage", k),
           "coils." + model.coils()[k - 1].name() + ".flux_linkage", "Wb");
  }
  for (size_t k = 1; k <= model.bodies().size(); ++k) {
    const std::string label = fmt::format("body_{}", k);
    const std::string path = "bodies." + model.bodies()[k - 1].name();
    text += fmt::format("      Generate[Weight_{0}]; Solve[Weight_{0}]; PostOperation[Body_{0}];\n", k);
    if (!axisymmetric) report("CompX[$force], CompX[$gross]", label + ".force_x", path + ".force_x", "N");
    report("CompY[$force], CompX[$gross]", label + ".force_y", path + ".force_y", "N");
    if (!axisymmetric) report("$torque, CompY[$gross]", label + ".torque", path + ".torque", "N m");
  }
  return text + "    } }\n}\n";
}

}  // namespace

GetdpProblem::GetdpProblem(const Model& model, std::span<const Setting> settings, double mesh_size) {
  model.refuse_solid("GetDP's input");
  model.refuse_skew("GetDP's input");
  if (!model.is_drawn()) throw InputError("finite elements need a model with a 'geometry'; this is a lumped network");
  std::vector<Dual> parameters;
  model.parameters().evaluate(settings, {}, parameters);
  const DrawingReader reader(model, parameters);
  const Drawing& drawing = reader.drawing();
  const Painting painting = paint(drawing);
  check_painting(drawing, painting);
  if (drawing.walls.any())
    throw InputError(drawing.walls.where, "the files for GetDP are of open space, and cannot have walls or a period");
  if (const std::optional<std::array<int, 2>> contact = first_contact(drawing, painting)) {
    const Region& moving = drawing.regions[(*contact)[0]];
    const Region& other = drawing.regions[(*contact)[1]];
    throw InputError(moving.where, fmt::format("{} of the body '{}' touches {} on line {}; GetDP's force needs air "
                                               "between them",
                                               moving.described(), drawing.bodies[moving.body].name, other.described(),
                                               other.where.line));
  }
  warnings = reader.warnings();
  geo = gmsh_script(drawing, mesh_size);
  pro = fmt::format("{}{}{}{}{}", introduction, groups(model, drawing),
                    functions(model, drawing, painting, parameters, mesh_size), field_problem,
                    reports(model, drawing.axisymmetric, results));
}

void GetdpProblem::write_to(const std::filesystem::path& folder) const {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  Output geometry(folder / geo_file);
  Output problem(folder / pro_file);
  geometry.write(geo);
  problem.write(pro);
  geometry.commit();
  problem.commit();
}

}  // namespace emnet
