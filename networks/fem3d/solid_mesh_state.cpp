#include "networks/fem3d/solid_mesh_state.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for_each.h>

#include "base/core/memory.hpp"
#include "base/core/profile.hpp"

namespace emnet {
namespace {

/// Of the free memory. The rest is for the vectors, and for the error of the forecast.
constexpr double usable_share = 0.7;

}  // namespace

SolidMeshState::SolidMeshState(std::shared_ptr<const SolidDomain> domain, BlockMorph::Shape shape)
    : domain_(std::move(domain)) {
  const PhaseTimer timer(Phase::meshing);
  mesh_ = std::make_unique<SolidMesh>(*domain_, CellTree(domain_->blocks), std::move(shape));
  const double available = available_memory();
  network_ = std::make_unique<SolidNetwork>(*mesh_);
  if (const auto needed = static_cast<double>(network_->bytes()); needed > usable_share * available) {
    throw InputError(
        domain_->blocks.solid.plan.where,
        fmt::format("even the coarsest mesh of this solid needs {:.2g} GB, and {:.2g} GB are free; draw less detail",
                    needed / 1e9, available / 1e9));
  }
  network_->take_shape();
}

Potentials& SolidMeshState::auxiliary(Purpose purpose, size_t index) {
  return auxiliaries_.try_emplace({purpose, index}, Potentials::Zero(mesh_->space().size())).first->second;
}

PermeanceSystem::Equation SolidMeshState::adjoint_equation(Purpose purpose, size_t index, const Potentials& load) {
  constexpr double tolerance = 0.05;
  Potentials& adjoint = auxiliary(purpose, index);
  Potentials product;
  network_->system().multiply(PermeanceSystem::Cells::all, adjoint, product);
  // The last point's adjoint has about the right shape, whatever its size.
  const double energy = adjoint.dot(product);
  const double factor = energy > 0 ? adjoint.dot(load) / energy : 0;
  adjoint *= factor;
  return {load - factor * product, &adjoint,
          [=](double gained) { return tolerance * tolerance * (factor * factor * energy + gained); }};
}

void SolidMeshState::solve_adjoints(std::span<PermeanceSystem::Equation> equations) {
  if (network_->system().solve(equations)) return;
  for (const PermeanceSystem::Equation& equation : equations)
    equation.solution->setConstant(std::numeric_limits<double>::quiet_NaN());
}

void SolidMeshState::step_to(std::span<const Dual> parameters) {
  constexpr double longest_step = 2.5;  // times the last
  constexpr double sideways_share = 0.1;
  Eigen::VectorXd point(parameters.size());
  std::ranges::transform(parameters, point.data(), &Dual::value);
  if (point_.size() == 0) point_ = point;
  const Eigen::VectorXd step = point - std::exchange(point_, point);
  if (step.isZero(0)) return;

  Potentials potentials = network_->potentials();
  Eigen::VectorXd strengths = network_->strengths();
  const double ratio = last_step_.size() == 0 ? 0 : step.dot(last_step_) / last_step_.squaredNorm();
  if (ratio != 0 && std::abs(ratio) < longest_step &&
      (step - ratio * last_step_).norm() < sideways_share * step.norm()) {
    network_->start_from(potentials + ratio * (potentials - older_potentials_),
                         strengths + ratio * (strengths - older_strengths_));
  }
  older_potentials_ = std::move(potentials);
  older_strengths_ = std::move(strengths);
  last_step_ = step;
}

void SolidMeshState::morph_to(BlockMorph::Shape shape) {
  mesh_->morph_to(std::move(shape));
  network_->take_shape();
}

SolidMeshState::Growth SolidMeshState::refine(std::span<const CellTree::Cut> cuts, int most_unknowns) {
  const PhaseTimer timer(Phase::meshing);
  CellTree tree = mesh_->tree();
  const std::vector<int> origins = tree.refine(cuts);
  auto finer = std::make_unique<SolidMesh>(*domain_, std::move(tree), mesh_->shape());
  const auto was_cubic = [&](const CellTree::Cut& cut) { return mesh_->tree().cells()[cut.cell].is_cubic[cut.axis]; };
  if (finer->cell_count() == mesh_->cell_count() && std::ranges::all_of(cuts, was_cubic)) return Growth::no_use;
  if (finer->space().size() > most_unknowns) return Growth::too_many_unknowns;
  // The factors of a mesh in space grow with its unknowns to the power of 4/3.
  const auto bytes = static_cast<double>(network_->bytes());
  const double needed = bytes * std::pow(static_cast<double>(finer->space().size()) / mesh_->space().size(), 4.0 / 3);
  if (needed > usable_share * (bytes + available_memory())) return Growth::too_little_memory;

  // The difference of two meshes' solutions is no trend.
  last_step_.resize(0);
  Potentials start = network_->potentials();
  std::vector<Potentials*> carried{&start};
  for (auto& [key, potentials] : auxiliaries_) carried.push_back(&potentials);
  tbb::parallel_for_each(carried, [&](Potentials* own) { *own = finer->transferred(*mesh_, origins, *own); });
  Eigen::VectorXd strengths = network_->strengths();
  network_.reset();
  mesh_ = std::move(finer);
  network_ = std::make_unique<SolidNetwork>(*mesh_);
  network_->take_shape();
  network_->start_from(std::move(start), std::move(strengths));
  return Growth::done;
}

}  // namespace emnet
