#pragma once

#include <vector>

#include "elements/lumped/circuit.hpp"
#include "networks/lumped/network.hpp"

namespace emnet {

/// A network's circuit at one point, with derivatives along whatever the parameters carry.
/// From one point to the next, only the elements whose parameters have changed are evaluated.
class PlacedNetwork {
 public:
  /// What one instance has added to the circuit. Each range ends where the next instance's begins.
  struct Extent {
    int first_branch = 0;
    int first_slice = 0;
    double section = 0;  // the narrowest, m^2
  };

  explicit PlacedNetwork(const Network& network) : network_(&network) {}

  /// Throws a located InputError.
  void place(std::span<const Dual> parameters);

  const Circuit& circuit() const { return circuit_; }
  const std::vector<Extent>& extents() const { return extents_; }
  const std::vector<Material>& materials() const { return materials_; }
  const Warnings& warnings() const { return warnings_; }

  const Network::Instance& owner_of(size_t branch) const;

 private:
  bool follows_a_change(const std::vector<int>& followed) const;
  void evaluate(size_t index, std::span<const Dual> parameters);
  void keep(size_t index);

  const Network* network_;
  bool placed_ = false;
  std::vector<Dual> parameters_, inputs_;
  std::vector<char> changed_;
  std::vector<Material> materials_;
  Circuit circuit_, last_circuit_;
  std::vector<Extent> extents_, last_extents_;  // one more than there are instances
  Warnings warnings_;
};

}  // namespace emnet
