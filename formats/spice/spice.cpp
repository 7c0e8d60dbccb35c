#include "formats/spice/spice.hpp"

#include <fmt/core.h>

#include "base/core/disjoint_sets.hpp"

namespace emnet {
namespace {

/// ngspice reads a comment's closing backslashes as a continuation, so the name is quoted too.
std::string as_comment(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return '"' + name + '"';
}

struct Sample {
  double flux, mmf;
};

Sample sample_at(const BhCurve& curve, std::span<const Slice> slices, double flux) {
  return {flux, tube_state(curve, slices, flux).mmf};
}

/// Halves the stretch until a straight line follows the branch's law.
void sample_between(const BhCurve& curve, std::span<const Slice> slices, Sample low, Sample high, int depth,
                    std::vector<Sample>& samples) {
  constexpr double tolerance = 5e-5;
  const auto part_way = [&](double share) { return sample_at(curve, slices, std::lerp(low.flux, high.flux, share)); };
  const auto is_straight_at = [&](double share) {
    return std::abs(std::lerp(low.mmf, high.mmf, share) / part_way(share).mmf - 1) < tolerance;
  };
  if (depth == 24 || (is_straight_at(0.25) && is_straight_at(0.5) && is_straight_at(0.75)))
    return samples.push_back(high);
  const Sample middle = part_way(0.5);
  sample_between(curve, slices, low, middle, depth + 1, samples);
  sample_between(curve, slices, middle, high, depth + 1, samples);
}

/// The law's points of positive flux, out to where it is straight; ngspice continues the last piece.
std::vector<Sample> law_samples(const BhCurve& curve, std::span<const Slice> slices) {
  double widest = 0;
  for (const Slice& slice : slices) widest = std::max(widest, slice.area.value);
  const std::span<const BhPoint> table = curve.points();
  const double saturated = widest * table.back().b;
  std::vector<Sample> samples;
  if (slices.size() == 1 && curve.interpolation() == Interpolation::linear) {
    for (const BhPoint& point : table.subspan(1)) samples.push_back(sample_at(curve, slices, widest * point.b));
  } else {
    sample_between(curve, slices, {0, 0}, sample_at(curve, slices, saturated), 0, samples);
  }
  samples.push_back(sample_at(curve, slices, 2 * saturated));
  return samples;
}

/// The arguments of `pwl`, for both directions of the flux.
std::string law_points(const BhCurve& curve, std::span<const Slice> slices) {
  std::vector<Sample> samples = law_samples(curve.reversed(), slices);
  std::ranges::reverse(samples);
  for (Sample& sample : samples) sample = {-sample.flux, -sample.mmf};
  samples.push_back({0, 0});
  std::ranges::copy(law_samples(curve, slices), std::back_inserter(samples));
  std::string text;
  for (size_t k = 0; k < samples.size(); ++k) {
    text += fmt::format(",{}{:.10g},{:.8g}", k % 24 == 0 ? "\n+ " : " ", samples[k].flux * spice_amperes_per_weber,
                        samples[k].mmf);
  }
  return text;
}

/// Each connected part's first node is the ground.
std::vector<std::string> spice_nodes(const Circuit& circuit) {
  DisjointSets parts(circuit.node_count);
  for (const Branch& branch : circuit.branches) {
    if (branch.law != Branch::Law::linear || branch.permeance.value > 0) parts.join(branch.from, branch.to);
  }
  std::vector<std::string> nodes;
  nodes.reserve(circuit.node_count);
  for (int node = 0; node < circuit.node_count; ++node)
    nodes.push_back(parts.find(node) == node ? "0" : fmt::format("n{}", node));
  return nodes;
}

std::string branch_lines(const Circuit& circuit, int b, const std::vector<std::string>& nodes,
                         const std::vector<const Winding*>& windings, bool sensed) {
  const Branch& branch = circuit.branches[b];
  const bool is_ideal = branch.law == Branch::Law::ideal;
  const std::string& end = nodes[branch.to];
  std::string start = nodes[branch.from];
  std::string text;
  int links = 0;
  const auto in_series = [&](const std::string& name, const std::string& value, bool is_last) {
    const std::string next = is_last ? end : fmt::format("m{}_{}", b, links++);
    text += fmt::format("{} {} {} {}\n", name, start, next, value);
    start = next;
  };

  for (const Winding* winding : windings) {
    in_series(fmt::format("E{}_{}", b, links), fmt::format("coil{} 0 {}", winding->coil, -winding->turns.value), false);
  }
  if (sensed) in_series(fmt::format("V{}", b), fmt::format("DC {}", 0 - branch.mmf.value), is_ideal);
  if (branch.curve != nullptr) {
    in_series(fmt::format("B{}", b),
              fmt::format("V=pwl(i(V{}){})", b, law_points(*branch.curve, circuit.slices_of(branch))), true);
  } else if (branch.permeance.value > 0) {
    in_series(fmt::format("R{}", b), fmt::format("{}", spice_resistance(branch)), true);
  } else if (!is_ideal && sensed) {
    in_series(fmt::format("I{}", b), fmt::format("DC {}", branch.source_flux.value * spice_amperes_per_weber), true);
  }
  return text;
}

/// A flux or a potential that is 0 by symmetry is left with the rounding of the others, and never settles within
/// ngspice's own absolute tolerances of 1 pA and 1 uV. These follow the network's size, and are far under its results.
std::string options_line(const Circuit& circuit, std::span<const double> currents) {
  double mmf = 0;   // A
  double flux = 0;  // Wb
  for (const Winding& winding : circuit.windings)
    mmf = std::max(mmf, std::abs(winding.turns.value * currents[winding.coil]));
  for (const Branch& branch : circuit.branches) mmf = std::max(mmf, std::abs(branch.mmf.value));
  for (const Branch& branch : circuit.branches) {
    const double permeance = branch.curve != nullptr
                                 ? 1 / tube_state(*branch.curve, circuit.slices_of(branch), 0).reluctance
                                 : branch.permeance.value;
    flux = std::max(flux, std::abs(branch.source_flux.value) + permeance * mmf);
  }
  return fmt::format(".options reltol=1e-6 abstol={:.1e} vntol={:.1e} itl1=500\n",
                     std::max(1e-12, 1e-11 * flux * spice_amperes_per_weber), std::max(1e-6, 1e-9 * mmf));
}

}  // namespace

std::string spice_netlist(const Model& model, const NetworkSolver& solver) {
  const Circuit& circuit = solver.placed().circuit();
  const std::vector<std::string> nodes = spice_nodes(circuit);
  std::string text = fmt::format(
      "* The magnetic network of {}, by emnet. Run it with: ngspice -b FILE\n"
      "* 1 V stands for 1 A of MMF, and 1 A for 1 uWb of flux.\n",
      as_comment(model.name()));
  for (size_t node = 0; node < nodes.size(); ++node) {
    text += fmt::format("* node {} is {}\n", as_comment(solver.network().node_names[node]), nodes[node]);
  }
  for (size_t c = 0; c < model.coils().size(); ++c) {
    text += fmt::format("* coil {}\nVcoil{} coil{} 0 DC {}\n", as_comment(model.coils()[c].name()), c, c,
                        solver.currents()[c]);
  }

  std::vector<std::vector<const Winding*>> windings(circuit.branches.size());
  for (const Winding& winding : circuit.windings) windings[winding.branch].push_back(&winding);
  for (int b = 0; b < std::ssize(circuit.branches); ++b) {
    const Branch& branch = circuit.branches[b];
    const std::string& name = solver.placed().owner_of(b).name;
    const bool sensed = !name.empty() || branch.law != Branch::Law::linear || branch.mmf.value != 0 ||
                        branch.source_flux.value != 0 || !windings[b].empty();
    if (!name.empty()) text += fmt::format("* branch {}\n", as_comment(name));
    text += branch_lines(circuit, b, nodes, windings[b], sensed);
  }
  return text + options_line(circuit, solver.currents()) + ".op\n.end\n";
}

}  // namespace emnet
