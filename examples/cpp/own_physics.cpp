// A relay built in code, with an element type and a material law that emnet does not have.
#include <cstdio>
#include <emnet/emnet.hpp>
#include <numbers>

using emnet::Dual;
using emnet::Inputs;
using emnet::Key;
using emnet::List;
using emnet::Map;

namespace {

/// The air between two round faces, which fringing widens by half the gap all round. The force needs no code.
Dual round_gap(const Inputs& in) {
  return emnet::mu0 * std::numbers::pi * pow(in["radius"] + in["gap"] / 2, 2) / in["gap"];
}

/// Froehlich's law: the polarization starts with the slope of `mu_i`, and tends to `js`.
Dual froehlich(const Inputs& in, Dual h) {
  const Dual linear = emnet::mu0 * (in["mu_i"] - 1) * h;
  return emnet::mu0 * h + linear / (1 + linear / in["js"]);
}

}  // namespace

int main() {
  emnet::Extensions extensions;
  extensions.add_permeance("round_gap", {Key::length("radius").positive(), Key::length("gap").positive()}, round_gap);
  extensions.add_b_of_h("froehlich", {Key::number("mu_i").positive(), Key::number("js").or_default(2)}, froehlich);

  // A YAML file could use `type: round_gap` and `law: froehlich` just as well.
  const Map core{{"type", "rectangle"}, {"from", "a"},        {"to", "b"},      {"length", 200}, {"width", 10},
                 {"depth", 8},          {"material", "iron"}, {"coil", "main"}, {"turns", 500}};
  const Map gap{{"type", "round_gap"}, {"from", "b"}, {"to", "a"}, {"radius", 5}, {"gap", "gap"}};
  const Map relay{{"emnet", 1},
                  {"units", Map{{"length", "mm"}}},
                  {"parameters", Map{{"i", 1}, {"gap", 0.5}}},
                  {"materials", Map{{"iron", Map{{"law", "froehlich"}, {"mu_i", 3000}}}}},
                  {"coils", Map{{"main", Map{{"current", "i"}}}}},
                  {"bodies", Map{{"jaw", Map{{"translate", List{0, "gap"}}}}}},
                  {"network", List{core, gap}}};

  try {
    emnet::Solver solver(emnet::Model::from_value(relay, {}, extensions));
    for (const double current : {1, 4}) {
      std::printf("i %g: force %.4g N\n", current, solver.set("i", current).solve()["bodies.jaw.force_y"]);
    }
  } catch (const emnet::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
