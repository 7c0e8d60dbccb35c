#include "studies/transient/linearize.hpp"

#include <cmath>

#include "base/core/constants.hpp"
#include "base/io/files.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/running.hpp"

namespace emnet::test::linearize_test {
namespace {

constexpr double g = 9.81;

/// The 750 kg magnet with ideal iron and uniform gaps: its lift is pull i^2 / gap^2, and its inductance 2 pull / gap.
constexpr double pull = mu0 * 400 * 400 * 0.025 * 0.94 / 4;

SharedModel ideal_magnet(const std::string& source, const std::string& mechanics = "gravity: 9.81") {
  return model_from(R"(parameters: {i: 22, gap: 10}
coils: {main: {current: i, resistance: 0.7}}
bodies: {magnet: {translate: [0, -gap]}}
network:
  - {type: rectangle, from: a, to: a, length: 2*gap, width: 25, depth: 940, coil: main, turns: 400}
simulation:
  duration: 1
  sources: [{coil: main, )" +
                    source + "}]\n  motion: {gap: {mass: 750, " + mechanics + "}}\n");
}

LinearModel linear(const SharedModel& model, const Values& settings = {}, Unknowns unknowns = Unknowns::currents) {
  return linearize(read_simulation(model, settings_for(*model, settings), Posture::as_written), {}, unknowns);
}

double at_equilibrium(const std::vector<LinearModel::Variable>& variables, const std::string& name) {
  return variables.at(std::ranges::find(variables, name, &LinearModel::Variable::name) - variables.begin()).value;
}

/// Three coils of 10 mH and 2 ohm that do not couple.
SharedModel three_coils(const std::string& joint) {
  return model_from(
      R"(coils: {A: {current: 3, resistance: 2}, B: {current: -1, resistance: 2}, C: {current: -2, resistance: 2}}
network:
  - {repeat: {index: k, count: 3}, type: permeance, value: 1e-6, from: "a{k}", to: "a{k}", coil: [A, B, C], turns: 100}
simulation: {duration: 1, sources: [{)" +
      joint + ": {A: 0, B: 0, C: 0}}]}\n");
}

}  // namespace

TEST_CASE("a current-fed ideal magnet has its poles at the root of 2 g / gap, from any first guess") {
  for (const double guess : {0, 22, 500}) {
    const LinearModel model = linear(ideal_magnet("current: i"), {{"i", guess}});
    REQUIRE(model.failure == "");
    const double current = 0.01 * std::sqrt(750 * g / pull);
    CHECK(at_equilibrium(model.inputs, "sources.main.current") == Near{current, 1e-8});
    CHECK(model.force_by_current(0, 0) == Near{-2 * 750 * g / current, 1e-6});
    CHECK(model.force_by_position(0, 0) == Near{2 * 750 * g / 0.01, 1e-6});
    CHECK(model.poles.at(0).real() == Near{std::sqrt(2 * g / 0.01), 1e-6});
    CHECK(model.poles.at(1).real() == Near{-std::sqrt(2 * g / 0.01), 1e-6});
  }
}

TEST_CASE("a voltage-fed ideal magnet has the closed form's matrices, and the roots of its cubic") {
  const LinearModel model = linear(ideal_magnet("voltage: 0"));
  const double current = 0.01 * std::sqrt(750 * g / pull);
  const double inductance = 2 * pull / 0.01;
  const double decay = 0.7 / inductance;
  Eigen::Matrix3d a;
  a << -decay, -0.7 * current / 0.01, 0, 0, 0, 1, -2 * g / (inductance * current), 0, 0;
  CHECK((model.a - a).norm() < 1e-6 * a.norm());
  CHECK((model.b - Eigen::Matrix<double, 3, 2>{{1, 0}, {0, 0}, {0, -1.0 / 750}}).norm() < 1e-12);
  CHECK(model.c(0, 0) == Near{1 / inductance});
  CHECK(model.c(0, 1) == Near{current / 0.01, 1e-6});
  CHECK(model.d.norm() == 0);
  CHECK(at_equilibrium(model.inputs, "sources.main.voltage") == Near{0.7 * current, 1e-8});
  CHECK(model.poles.at(0).real() > 0);
  CHECK(model.poles.at(1).imag() == Near{-model.poles.at(2).imag()});
  for (const std::complex<double> s : model.poles) {
    CHECK(std::abs(s * s * (s + decay) / (2 * g / 0.01 * decay) - 1.0) < 1e-5);
  }
}

TEST_CASE("with ideal steel and a current source, the 750 kg magnet's pole is that of the paper's eq. 6") {
  SourceFile source = read_text_file(source_path("models/u-magnet-lumped.yaml"));
  for (const auto& [old, ideal] :
       {std::pair<std::string, std::string>{"bh: ../materials/low-carbon-steel.csv", "mu_r: 1e8"},
        {"voltage: signals.voltage", "current: i"},
        {"headroom + gap/2", "headroom"}}) {
    source.text.replace(source.text.find(old), old.size(), ideal);
  }
  const LinearModel model = linear(std::make_shared<Model>(source, source_path("models")));
  // The lift is proportional to 1 / d^2 + 2 / (pi W d).
  const double fringing = 2 * 0.01 / (pi * 0.025);
  CHECK(model.poles.at(0).real() == Near{std::sqrt(g / 0.01 * (2 + fringing) / (1 + fringing)), 1e-3});
}

TEST_CASE("the pitched magnet's linear model has the derivatives of eqs. 20 and 21") {
  // Of the gaps at the ends. The paper's torque is about the narrow end, and here it is moved to the middle.
  constexpr double length = 0.66;
  const auto force = [](double i, double middle, double pitch) {
    return mu0 * std::pow(360 * i, 2) * 0.028 / 4 * length / (std::pow(middle, 2) - std::pow(length * pitch / 2, 2));
  };
  const auto torque = [&](double i, double middle, double pitch) {
    const double wide = middle + length * pitch / 2;
    const double narrow = wide - length * pitch;
    return mu0 * std::pow(360 * i, 2) * 0.028 / 4 * (std::log(wide / narrow) + narrow / wide - 1) / (pitch * pitch);
  };
  const double pitch = 0.2 * degree;
  const double middle = 0.009 - length * pitch / 2;
  REQUIRE(force(24, middle, pitch) == Near{7191.35, 1e-4});
  REQUIRE(torque(24, middle, pitch) == Near{2139.92, 1e-4});
  const auto forces = [&](const Eigen::Vector3d& at) {
    const double lift = force(at[2], at[0], at[1]);
    return Eigen::Vector2d(-lift, lift * length / 2 - torque(at[2], at[0], at[1]));
  };
  const Eigen::Vector3d point(middle, pitch, 24);
  const double mass = -forces(point)[0] / g;
  const LinearModel model =
      linear(shipped_model("pitch-magnet"), {{"pitch", 0.2}, {"mass", mass}, {"moment", forces(point)[1]}, {"i", 20}});
  REQUIRE(model.failure == "");
  CHECK(at_equilibrium(model.inputs, "sources.main.current") == Near{24, 1e-7});
  for (int by = 0; by < 3; ++by) {
    const Eigen::Vector3d step = 1e-4 * point[by] * Eigen::Vector3d::Unit(by);
    const Eigen::Vector2d slopes = (forces(point + step) - forces(point - step)) / (2 * step[by]);
    for (int row = 0; row < 2; ++row) {
      const double inertia = row == 0 ? mass : mass * length * length / 12;
      CHECK((by < 2 ? model.force_by_position(row, by) : model.force_by_current(row, 0)) == Near{slopes[row], 1e-5});
      CHECK((by < 2 ? model.a(2 + row, by) : model.b(2 + row, 0)) == Near{slopes[row] / inertia, 1e-5});
    }
  }
}

TEST_CASE("with its current held, a magnet finds its place on a spring, and rings as spring, damper and load say") {
  const double lift = pull * 22 * 22 / (0.008 * 0.008);
  const std::string mechanics = "damping: 1000, load: 500*motion.gap.speed, spring: {stiffness: 1e7, rest: " +
                                std::to_string(8 + 1e3 * lift / 1e7) + "}";
  const LinearModel model = linear(ideal_magnet("current: i", mechanics), {}, Unknowns::positions);
  CHECK(at_equilibrium(model.states, "motion.gap.position") == Near{0.008, 1e-6});
  CHECK(model.poles.at(0).real() == Near{-1500.0 / (2 * 750), 1e-6});
  CHECK(std::norm(model.poles.at(0)) == Near{(1e7 - 2 * lift / 0.008) / 750, 1e-6});
}

TEST_CASE("a magnet that carries nothing rests without current") {
  const LinearModel model = linear(ideal_magnet("voltage: 0", "damping: 750"));
  CHECK(at_equilibrium(model.outputs, "coils.main.current") == Near{0, 0, 1e-5});
  CHECK(model.poles.at(1).real() == Near{-1, 1e-6});
}

TEST_CASE("a drawn solenoid's stiffnesses are the slopes of its force") {
  SourceFile source = read_text_file(source_path("models/solenoid-pull-in.yaml"));
  source.text.replace(source.text.find("stops:"), 0, "load: -8, ");
  const SharedModel solenoid = std::make_shared<Model>(source, source_path("models"));
  const LinearModel model = linear(solenoid, {{"gap", 2}});
  const double current = at_equilibrium(model.outputs, "coils.main.current");
  const auto force = [&](double i, double gap) {
    return solve(solenoid, {{"i", i}, {"gap", gap}}, {.accuracy = 1e-3, .only = {"bodies"}})["bodies.armature.force_y"];
  };
  CHECK(force(current, 2) == Near{-8, 0.01});
  CHECK(model.force_by_current(0, 0) == Near{(force(current + 0.05, 2) - force(current - 0.05, 2)) / 0.1, 0.03});
  CHECK(model.force_by_position(0, 0) == Near{(force(current, 2.1) - force(current, 1.9)) / 2e-4, 0.03});
}

TEST_CASE("where nothing balances, or only beyond a stop, there is no model") {
  CHECK(linear(ideal_magnet("voltage: 0", "gravity: -9.81")).failure == Containing{"no currents balance the forces"});
  CHECK(linear(ideal_magnet("voltage: 0", "gravity: 9.81, stops: [9, 14]"), {}, Unknowns::positions).failure ==
        Containing{"outside its stops"});
}

TEST_CASE("a star of three has two states and a delta three, and their voltages keep the currents up") {
  for (const auto& [joint, states] : {std::pair{"star", 2}, {"delta", 3}}) {
    const LinearModel model = linear(three_coils(joint));
    REQUIRE(std::ssize(model.poles) == states);
    for (const std::complex<double> pole : model.poles) CHECK(std::abs(pole + 200.0) < 1e-6);
    const Eigen::Vector3d voltages(model.inputs.at(0).value, model.inputs.at(1).value, model.inputs.at(2).value);
    CHECK((model.c * model.b * voltages / 200 - Eigen::Vector3d(3, -1, -2)).norm() < 1e-9);
  }
}

TEST_CASE("the bearingless motor's rotor is held up by its control current, and is unstable without feedback") {
  const LinearModel model = linear(shipped_model("bsrm-lumped"));
  REQUIRE(model.failure == "");
  CHECK(model.force_by_current(2, 4) * at_equilibrium(model.inputs, "sources.Y.current") == Near{1.2 * g, 0.02});
  CHECK(model.poles.at(0).real() > 0);
}

TEST_CASE("a capacitor adds its voltage to the states, passes no steady current, and rings with its coil") {
  const LinearModel model = linear(model_from(R"(coils: {main: {current: 5, resistance: 2}}
network: [{type: permeance, value: 1e-6, from: a, to: a, coil: main, turns: 100}]
simulation: {duration: 1, sources: [{coil: main, capacitor: {capacitance: 100 uF, initial_voltage: 100}}]}
)"));
  REQUIRE(model.states.size() == 2);
  CHECK(model.states[1].name == "sources.main.capacitor.voltage");
  CHECK(at_equilibrium(model.outputs, "coils.main.current") == 0);
  CHECK(model.c(1, 1) == 1);
  CHECK(model.poles[0].real() == Near{-100});
  CHECK(std::abs(model.poles[0].imag()) == Near{std::sqrt(1e6 - 1e4)});
  CHECK(linear(ideal_magnet("capacitor: {capacitance: 1}")).failure == Containing{"no currents balance"});
}

TEST_CASE("a diode is a wire while it conducts, and has no linear model while it blocks") {
  CHECK(linear(ideal_magnet("voltage: 1, diode: freewheeling")).a == linear(ideal_magnet("voltage: 1")).a);
  const SharedModel sprung = ideal_magnet("diode: series", "spring: {stiffness: 1e6, rest: 10}");
  CHECK(linear(sprung, {{"i", 0}}).failure == Containing{"linear only while it conducts"});
  CHECK(refusal([] { linear(ideal_magnet("diode_bridge: {voltage: 1}")); }) ==
        Containing{"model.yaml:10: a 'diode_bridge' has no linear model"});
}

}  // namespace emnet::test::linearize_test
