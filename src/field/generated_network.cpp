#include "field/generated_network.hpp"

#include <unordered_map>

namespace emnet {

GeneratedNetwork::GeneratedNetwork(const Mesher& mesher, GeneratedNetwork* same_cells) : mesh(mesher), network(mesh) {
  for (int body = 0; body < std::ssize(mesh.domain.drawing.bodies); ++body)
    forces.emplace_back(mesh, body, same_cells != nullptr ? same_cells->forces[body].motion() : std::vector<double>{});
  for (const Loops& winding : network.space().windings()) gross_turns.push_back(winding.lpNorm<1>());
  if (same_cells != nullptr) network.take_over(same_cells->network);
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

const std::vector<int>& GeneratedNetwork::regions() const {
  const Drawing& drawing = mesh.domain.drawing;
  const auto copies = static_cast<size_t>(drawing.symmetry.copies());
  if (regions_.empty()) {
    // A symmetry that was found holds for the borders too, so that the image of a piece lies in one region.
    std::unordered_map<int, size_t> first_in_piece;
    for (size_t c = 0; c < mesh.cells.size(); ++c) {
      const Cell& own = mesh.cells[c];
      regions_.push_back(own.region);
      for (size_t copy = 1; copy < copies; ++copy) {
        const size_t seen = first_in_piece.try_emplace(own.piece, c).first->second;
        regions_.push_back(drawing.symmetry.is_declared() || seen == c
                               ? drawing.region_at(drawing.symmetry.image(own.middle(), static_cast<int>(copy)))
                               : regions_[seen * copies + copy]);
      }
    }
  }
  return regions_;
}

RicherNetwork& GeneratedNetwork::correct() {
  if (!richer_) richer_ = std::make_unique<RicherNetwork>(network);
  richer_->correct(currents);
  return *richer_;
}

Point GeneratedNetwork::turn_of(size_t body) const {
  const Sliding& sliding = mesh.domain.sliding;
  const auto zone = std::ranges::find(sliding.bodies, static_cast<int>(body));
  return sliding.pose(zone == sliding.bodies.end() ? 0 : offsets[zone - sliding.bodies.begin()]).turn;
}

void GeneratedNetwork::find_forces() {
  force_values_.clear();
  for (size_t body = 0; body < forces.size(); ++body) {
    BodyForce::Values values = forces[body].evaluate(network.space(), network.flux(), currents);
    const Point force = turned({values.net[0], values.net[1]}, turn_of(body));
    values.net = {force.x, force.y, values.net[2]};
    force_values_.push_back(values);
  }
}

}  // namespace emnet
