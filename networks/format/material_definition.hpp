#pragma once

#include <string>
#include <vector>

#include "base/io/files.hpp"
#include "materials/laws/material.hpp"
#include "materials/library/library.hpp"
#include "networks/format/parameters.hpp"

namespace emnet {

class Model;
struct CustomLaw;

/// A material as the model gives it, whose numbers may follow the parameters.
class MaterialDefinition {
 public:
  /// Air.
  MaterialDefinition() = default;
  explicit MaterialDefinition(const LibraryMaterial& built_in);

  /// An entry of `materials`, in a model whose units and parameters have been read.
  MaterialDefinition(const YamlNode::Member& entry, const Model& model, NamedFiles& files, Warnings& warnings);

  const std::string& name() const { return name_; }
  bool is_magnet() const { return is_magnet_; }
  bool is_anisotropic() const { return mu_r_y_.given(); }
  const std::vector<int>& parameters() const { return parameters_; }

  Material evaluate(std::span<const Dual> parameters, Warnings& warnings) const;

  /// The warning for a flux density at which `curve` is only a guess.
  std::string past_table_warning(const BhCurve& curve) const;

 private:
  Formula read(const Parameters& parameters, const YamlNode* node, std::string_view key, std::string_view unit);
  void read_table(const YamlNode& table, const Model& model, NamedFiles& files, Warnings& warnings);
  void read_permeability(const YamlNode* node, const Parameters& parameters, bool in_solid);
  void read_law(const YamlNode& keys, const Model& model);
  std::vector<BhPoint> law_table_at(std::span<const Dual> parameters) const;
  std::vector<BhPoint> rows_at(std::span<const Dual> parameters) const;
  Material table_at(std::span<const Dual> parameters, Warnings& warnings) const;
  Material line_at(std::span<const Dual> parameters) const;
  Material magnet_at(std::span<const Dual> parameters, Warnings& warnings) const;
  Dual stacking_at(std::span<const Dual> parameters) const;

  std::string name_ = "air";
  Location where_;
  const LibraryMaterial* base_ = nullptr;
  Interpolation interpolation_ = Interpolation::cubic;
  bool is_magnet_ = false;
  std::optional<Material> fixed_;             // where no number follows the parameters
  std::optional<Material> fixed_table_;       // before the stacking factor, which may follow them
  std::vector<std::array<Formula, 2>> rows_;  // of a table that follows the parameters
  std::vector<Location> row_places_;
  const CustomLaw* law_ = nullptr;
  std::vector<std::pair<Formula, double>> law_inputs_;  // each with its factor to SI
  Formula mu_r_, mu_r_y_, mu_r_z_, remanence_, coercivity_, stacking_, temperature_, temperature_coefficient_;
  std::vector<int> parameters_;
};

}  // namespace emnet
