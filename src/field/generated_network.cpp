#include "field/generated_network.hpp"

namespace emnet {

GeneratedNetwork::GeneratedNetwork(const Mesher& mesher) : mesh(mesher), network(mesh), richer(network) {
  for (int body = 0; body < std::ssize(mesh.domain.drawing.bodies); ++body) forces.emplace_back(mesh, body);
}

void GeneratedNetwork::load(std::span<const double> zone_offsets, std::span<const double> coil_currents) {
  offsets.assign(zone_offsets.begin(), zone_offsets.end());
  currents.assign(coil_currents.begin(), coil_currents.end());
  network.load(offsets, currents);
}

const CellLocator& GeneratedNetwork::locator() const {
  if (!locator_) locator_ = std::make_unique<CellLocator>(mesh);
  return *locator_;
}

void GeneratedNetwork::start_from(const GeneratedNetwork& coarser) {
  Loops flux = Loops::Zero(network.space().size());
  std::vector<bool> known(flux.size());
  for (size_t c = 0; c < mesh.cells.size(); ++c) {
    const Cell& cell = mesh.cells[c];
    const CellNetwork::Space::CellLoops& loops = network.space().loops_of(c);
    for (int k = 0; k < 6; ++k) {
      if (loops.signs[k] == 0 || known[loops.indices[k]]) continue;
      Shares shares{};
      shares[k < 3 ? k : (k + 1) % 3] += 0.5;
      shares[k < 3 ? k : (k + 2) % 3] += 0.5;
      const CellPoint there = coarser.locator().find(cell.at(shares), cell.zone);
      // The corrected field is the best that is known, and smoother from cell to cell.
      const double value =
          there.cell < 0 ? 0
                         : coarser.richer.space().flux_at(coarser.richer.corrected_flux(), there.cell, there.shares);
      const double from_corners = k < 3 ? 0 : network.space().flux_at(flux, c, shares);
      flux[loops.indices[k]] = loops.signs[k] * (value - from_corners);
      known[loops.indices[k]] = true;
    }
  }
  network.start_from(flux);
}

Point GeneratedNetwork::turn_of(size_t body) const {
  const Sliding& sliding = mesh.domain.sliding;
  const auto zone = std::ranges::find(sliding.bodies, static_cast<int>(body));
  return sliding.pose(zone == sliding.bodies.end() ? 0 : offsets[zone - sliding.bodies.begin()]).turn;
}

BodyForce::Values GeneratedNetwork::force_on(size_t body) const {
  BodyForce::Values values = forces[body].evaluate(network.space(), network.flux(), currents);
  const Point force = turned({values.net[0], values.net[1]}, turn_of(body));
  values.net = {force.x, force.y, values.net[2]};
  return values;
}

}  // namespace emnet
