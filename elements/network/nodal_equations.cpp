#include "elements/network/nodal_equations.hpp"

#include <algorithm>

#include "base/core/error.hpp"

namespace emnet {

void NodalEquations::connect(const Circuit& circuit) {
  const int node_count = circuit.node_count;
  bool same = links_.size() == circuit.branches.size() && std::ssize(unknown_of_) == node_count;
  links_.resize(circuit.branches.size());
  for (size_t b = 0; b < links_.size(); ++b) {
    const Branch& branch = circuit.branches[b];
    Link link{branch.from, branch.to, Link::Kind::passive};
    if (branch.law == Branch::Law::ideal) link.kind = Link::Kind::ideal;
    if (branch.law == Branch::Law::linear && branch.permeance.value <= 0) link.kind = Link::Kind::open;
    same = same && link == links_[b];
    links_[b] = link;
  }
  if (!same) {
    tie_ideal_branches(node_count);
    find_parts(node_count);
    const int unknowns = node_count - static_cast<int>(ties_.size());
    if (!place_stamps(matrix_, unknowns) && !take_from_shelf(unknowns)) {
      extend_pattern(unknowns);
      place_stamps(matrix_, unknowns);
    }
    permeances_.resize(links_.size());
    right_side_.resize(unknowns);
    outflow_.resize(node_count);
  }
  check_flux_sources(circuit);
}

void NodalEquations::tie_ideal_branches(int node_count) {
  sets_.reset(node_count);
  ideal_ends_.clear();
  for (int b = 0; b < std::ssize(links_); ++b) {
    const Link link = links_[b];
    if (link.kind != Link::Kind::ideal) continue;
    if (!sets_.join(link.from, link.to)) {
      links_.clear();
      throw ValueError("this branch closes a loop that has no reluctance, so that its flux is not defined", b);
    }
    ideal_ends_.insert(ideal_ends_.end(), {{link.from, b}, {link.to, b}});
  }
  std::ranges::sort(ideal_ends_);

  ties_.clear();
  const auto tie_children_of = [&](int parent, int reached_by) {
    for (auto at = std::ranges::lower_bound(ideal_ends_, std::pair(parent, 0));
         at != ideal_ends_.end() && at->first == parent; ++at) {
      const Link& link = links_[at->second];
      const bool forward = link.from == parent;
      if (at->second != reached_by)
        ties_.push_back({at->second, parent, forward ? link.to : link.from, forward ? 1.0 : -1.0});
    }
  };
  unknown_of_.resize(node_count);
  int unknowns = 0;
  for (int node = 0; node < node_count; ++node) {
    const int root = sets_.find(node);
    unknown_of_[node] = root == node ? unknowns++ : unknown_of_[root];
    if (root == node) tie_children_of(node, -1);
  }
  for (size_t next = 0; next < ties_.size(); ++next) {  // NOLINT(modernize-loop-convert): the list grows meanwhile
    tie_children_of(ties_[next].child, ties_[next].branch);
  }
}

void NodalEquations::find_parts(int node_count) {
  for (const Link& link : links_) {
    if (link.kind == Link::Kind::passive) sets_.join(link.from, link.to);
  }
  first_of_part_.resize(node_count);
  for (int node = 0; node < node_count; ++node) first_of_part_[node] = sets_.find(node);
}

bool NodalEquations::place_stamps(const SparseCholesky& matrix, int unknowns) {
  if (matrix.size() != unknowns) return false;
  stamps_.clear();
  for (int b = 0; b < std::ssize(links_); ++b) {
    const int from = unknown_of_[links_[b].from];
    const int to = unknown_of_[links_[b].to];
    if (links_[b].kind != Link::Kind::passive || from == to) continue;
    stamps_.push_back({b, matrix.diagonal_slot(from), matrix.diagonal_slot(to), matrix.slot(from, to)});
    if (stamps_.back().between < 0) return false;
  }
  return true;
}

bool NodalEquations::take_from_shelf(int unknowns) {
  for (auto shelved = shelf_.begin(); shelved != shelf_.end(); ++shelved) {
    if (!place_stamps(shelved->matrix, unknowns)) continue;
    std::swap(couplings_, shelved->couplings);
    std::swap(matrix_, shelved->matrix);
    std::rotate(shelved, shelved + 1, shelf_.end());
    return true;
  }
  return false;
}

/// A rotor that has turned once then needs no further analysis, and so no memory.
void NodalEquations::shelve() {
  constexpr size_t most_matrices = 128;
  constexpr size_t most_entries = 1'000'000;  // of all their factors
  if (matrix_.size() > 0) shelf_.push_back({std::move(couplings_), std::move(matrix_)});
  couplings_ = {};
  matrix_ = {};
  size_t entries = 0;
  for (const Shelved& shelved : shelf_) entries += shelved.matrix.factor_size();
  while (shelf_.size() > most_matrices || entries > most_entries) {
    entries -= shelf_.front().matrix.factor_size();
    shelf_.erase(shelf_.begin());
  }
}

/// Keeps the pairs that a moving gap has left, for its return, until they would slow the factorization.
void NodalEquations::extend_pattern(int unknowns) {
  if (unknowns != matrix_.size() || 2 * couplings_.size() > 3 * links_.size()) shelve();
  for (const Link& link : links_) {
    if (link.kind == Link::Kind::passive)
      couplings_.emplace_back(std::minmax(unknown_of_[link.from], unknown_of_[link.to]));
  }
  std::sort(couplings_.begin(), couplings_.end());
  couplings_.erase(std::unique(couplings_.begin(), couplings_.end()), couplings_.end());
  matrix_.analyze(unknowns, couplings_);
}

void NodalEquations::check_flux_sources(const Circuit& circuit) {
  const auto crosses_parts = [&](const Branch& branch) {
    return branch.source_flux.value != 0 && first_of_part_[branch.from] != first_of_part_[branch.to];
  };
  if (std::none_of(circuit.branches.begin(), circuit.branches.end(), crosses_parts)) return;
  std::fill(outflow_.begin(), outflow_.end(), 0);
  for (const Branch& branch : circuit.branches) {
    if (!crosses_parts(branch)) continue;
    outflow_[first_of_part_[branch.from]] += branch.source_flux.value;
    outflow_[first_of_part_[branch.to]] -= branch.source_flux.value;
  }
  for (size_t b = 0; b < links_.size(); ++b) {
    const Branch& branch = circuit.branches[b];
    if (crosses_parts(branch) &&
        std::abs(outflow_[first_of_part_[branch.from]]) > 1e-12 * std::abs(branch.source_flux.value)) {
      throw ValueError("the flux of this source has no way back", b);
    }
  }
}

void NodalEquations::assemble(std::span<const double> permeances) {
  for (size_t b = 0; b < links_.size(); ++b) permeances_[b] = links_[b].kind == Link::Kind::passive ? permeances[b] : 0;
  const std::span<double> values = matrix_.values();
  std::fill(values.begin(), values.end(), 0);
  for (const Stamp& stamp : stamps_) {
    const double permeance = permeances_[stamp.branch];
    values[stamp.from_diagonal] += permeance;
    values[stamp.to_diagonal] += permeance;
    values[stamp.between] -= permeance;
  }
  // A part's one link to the reference carries no flux, so any permeance serves.
  for (int node = 0; node < std::ssize(first_of_part_); ++node) {
    if (first_of_part_[node] != node) continue;
    double& diagonal = values[matrix_.diagonal_slot(unknown_of_[node])];
    diagonal = diagonal > 0 ? 2 * diagonal : 1;
  }
}

/// Sets the right-hand side, and starts `potential_change` with each node's offset within its unknown.
void NodalEquations::gather(std::span<const double> mismatch, std::span<const double> flux,
                            std::span<double> potential_change) {
  std::fill(potential_change.begin(), potential_change.end(), 0);
  for (const Tie& tie : ties_) {
    potential_change[tie.child] = potential_change[tie.parent] + tie.direction * mismatch[tie.branch];
  }
  std::fill(right_side_.begin(), right_side_.end(), 0);
  for (size_t b = 0; b < links_.size(); ++b) {
    const Link& link = links_[b];
    if (unknown_of_[link.from] == unknown_of_[link.to]) continue;
    const double flow = (flux.empty() ? 0 : flux[b]) +
                        permeances_[b] * (mismatch[b] + potential_change[link.from] - potential_change[link.to]);
    right_side_[unknown_of_[link.from]] -= flow;
    right_side_[unknown_of_[link.to]] += flow;
  }
}

void NodalEquations::scatter(std::span<const double> mismatch, std::span<const double> flux,
                             std::span<const double> unknowns, std::span<double> potential_change,
                             std::span<double> flux_change) {
  for (size_t node = 0; node < unknown_of_.size(); ++node) potential_change[node] += unknowns[unknown_of_[node]];
  for (size_t b = 0; b < links_.size(); ++b) {
    flux_change[b] =
        permeances_[b] * (mismatch[b] + (potential_change[links_[b].from] - potential_change[links_[b].to]));
  }
  if (ties_.empty()) return;

  // An ideal branch carries whatever leaves the nodes beyond it.
  std::fill(outflow_.begin(), outflow_.end(), 0);
  for (size_t b = 0; b < links_.size(); ++b) {
    const double flow = (flux.empty() ? 0 : flux[b]) + flux_change[b];
    outflow_[links_[b].from] += flow;
    outflow_[links_[b].to] -= flow;
  }
  for (auto tie = ties_.rbegin(); tie != ties_.rend(); ++tie) {
    flux_change[tie->branch] = tie->direction * outflow_[tie->child];
    outflow_[tie->parent] += outflow_[tie->child];
  }
}

void NodalEquations::solve(std::span<const double> mismatch, std::span<const double> flux,
                           std::span<double> potential_change, std::span<double> flux_change) {
  gather(mismatch, flux, potential_change);
  matrix_.solve(right_side_);
  scatter(mismatch, flux, right_side_, potential_change, flux_change);
}

bool NodalEquations::relax(std::span<const double> mismatch, std::span<const double> flux,
                           std::span<double> potential_change, std::span<double> flux_change) {
  constexpr double reduction = 1e-6;  // the corrections understate the error by about the contrast of iron and air
  gather(mismatch, flux, potential_change);
  relaxed_.resize(right_side_.size());
  const bool settled = over_relaxation_.solve(matrix_, right_side_, relaxed_, reduction);
  scatter(mismatch, flux, relaxed_, potential_change, flux_change);
  return settled;
}

void NodalEquations::refer_to_first_nodes(std::span<double> potentials) const {
  for (auto node = std::ssize(potentials) - 1; node >= 0; --node) potentials[node] -= potentials[first_of_part_[node]];
}

}  // namespace emnet
