#include "networks/format/material_definition.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "materials/laws/sampled_law.hpp"
#include "materials/readers/bh_file.hpp"
#include "materials/readers/demagnetization.hpp"
#include "networks/description/material.hpp"
#include "networks/format/extensions.hpp"
#include "networks/format/model.hpp"
#include "networks/format/table_reference.hpp"

namespace emnet {
namespace {

const LibraryMaterial& library_material(const YamlNode& name) {
  if (const LibraryMaterial* found = find_in_library(name.scalar("'base'"))) return *found;
  std::vector<std::string> known;
  for (const LibraryMaterial& material : material_library()) known.push_back(material.name);
  name.fail(unknown_name("built-in material", name.text, known));
}

const CustomLaw& custom_law(const YamlNode& name, const Extensions& extensions) {
  std::vector<std::string> known;
  for (const CustomLaw& law : extensions.laws) {
    if (law.name == name.scalar("'law'")) return law;
    known.push_back(law.name);
  }
  name.fail(unknown_name("law", name.text, known) +
            (known.empty() ? "; a law comes from the program that embeds emnet, and this one has added none" : ""));
}

void refuse_all_but(const YamlNode& entry, std::string_view kind, std::initializer_list<std::string_view> keys) {
  for (const auto& [key, value] : entry.members) {
    if (std::find(keys.begin(), keys.end(), key->text) != keys.end()) continue;
    key->fail(fmt::format("'{}' has no effect on {}", key->text, kind));
  }
}

void check_keys(const YamlNode& entry, const LibraryMaterial* base) {
  const auto has = [&](std::string_view key) { return entry.find(key) != nullptr; };
  if (base != nullptr && base->table) {
    refuse_all_but(entry, "a built-in steel", {"base", "interpolation", "stacking_factor"});
  } else if (base != nullptr) {
    refuse_all_but(entry, "a built-in magnet", {"base", "temperature", "temperature_coefficient"});
  } else if (has("bh")) {
    refuse_all_but(entry, "a material with a B-H table", {"bh", "interpolation", "stacking_factor"});
  } else if (has("br")) {
    refuse_all_but(entry, "a magnet", {"br", "mu_r", "hc", "temperature", "temperature_coefficient"});
    if (has("mu_r") == has("hc")) entry.fail("a magnet takes 'br' and exactly one of 'mu_r' and 'hc'");
  } else {
    refuse_all_but(entry, "a material without 'bh' or 'br'", {"mu_r", "stacking_factor"});
    if (!has("mu_r")) entry.fail("a material needs one of 'mu_r', 'bh', 'br' and 'base'");
  }
  const bool knows_coefficient =
      has("temperature_coefficient") || (base != nullptr && base->temperature_coefficient != 0);
  if (has("temperature") && !knows_coefficient) {
    entry.at("temperature").fail("'temperature' has no effect without a 'temperature_coefficient'");
  }
  if (has("temperature_coefficient") && !has("temperature")) {
    entry.at("temperature_coefficient").fail("'temperature_coefficient' has no effect without a 'temperature'");
  }
}

double held(const Formula& formula, const Dual& value) {
  if (value.varies()) formula.fail("shapes a B-H curve, so it cannot follow a body's position");
  return value.value;
}

}  // namespace

MaterialDefinition::MaterialDefinition(const LibraryMaterial& built_in)
    : name_(built_in.name), base_(&built_in), is_magnet_(!built_in.table) {
  if (built_in.table) fixed_table_ = Material{std::make_shared<BhCurve>(built_in.curve())};
}

MaterialDefinition::MaterialDefinition(const YamlNode::Member& entry, const Model& model, NamedFiles& files,
                                       Warnings& warnings)
    : name_(entry.key->text), where_(entry.key->where) {
  const YamlNode& keys = *entry.value;
  const Parameters& parameters = model.parameters();
  if (keys.find("law") != nullptr) {
    read_law(keys, model);
    if (parameters_.empty()) fixed_ = evaluate({}, warnings);
    return;
  }
  description::allow_keys_of<description::Material>(keys, {"law"});
  if (const YamlNode* base = keys.find("base")) base_ = &library_material(*base);
  check_keys(keys, base_);

  const auto read_key = [&](std::string_view key, std::string_view unit) {
    return read(parameters, keys.find(key), key, unit);
  };
  read_permeability(keys.find("mu_r"), parameters, model.is_solid());
  remanence_ = read_key("br", "T");
  coercivity_ = read_key("hc", "A/m");
  stacking_ = read_key("stacking_factor", "1");
  temperature_ = read_key("temperature", "degC");
  temperature_coefficient_ = read_key("temperature_coefficient", "1/K");
  if (const YamlNode* word = keys.find("interpolation")) {
    interpolation_ = static_cast<Interpolation>(word->one_of("interpolation", {"cubic", "linear"}));
  }
  is_magnet_ = remanence_.given() || (base_ != nullptr && !base_->table);
  if (base_ != nullptr && base_->table)
    fixed_table_ = Material{std::make_shared<BhCurve>(base_->curve(interpolation_))};
  if (const YamlNode* table = keys.find("bh")) {
    read_table(*table, model, files, warnings);
    if (is_magnet_) refuse_all_but(keys, "a magnet with a demagnetization curve", {"bh", "interpolation"});
  }
  if (parameters_.empty())
    fixed_ = evaluate({}, warnings);  // refuses a wrong value even if no branch uses the material
}

void MaterialDefinition::read_permeability(const YamlNode* node, const Parameters& parameters, bool in_solid) {
  if (node != nullptr && node->is_list()) {
    if (node->items.size() != (in_solid ? 3 : 2))
      node->fail(fmt::format("'mu_r' is one number, or [along x, along y{}]", in_solid ? ", along z" : ""));
    if (in_solid) mu_r_z_ = read(parameters, node->items[2], "mu_r", "1");
    mu_r_y_ = read(parameters, node->items[1], "mu_r", "1");
    node = node->items[0];
  }
  mu_r_ = read(parameters, node, "mu_r", "1");
}

Formula MaterialDefinition::read(const Parameters& parameters, const YamlNode* node, std::string_view key,
                                 std::string_view unit) {
  if (node == nullptr) return {};
  Formula formula = parameters.formula(*node, key, unit);
  parameters_.insert(parameters_.end(), formula.parameters().begin(), formula.parameters().end());
  return formula;
}

void MaterialDefinition::read_table(const YamlNode& table, const Model& model, NamedFiles& files, Warnings& warnings) {
  if (!table.is_list()) {
    const TableReference reference(table, "curve");
    const BhFile file = read_bh_file(files.read(model.includes().path_of(*reference.file, "bh"), reference.file->where),
                                     reference.options);
    warnings.insert(warnings.end(), file.warnings.begin(), file.warnings.end());
    is_magnet_ = is_demagnetization_curve(file.points);
    Material material = material_from(file.points, interpolation_);
    if (file.stacking_factor && !stacking_.given() && !is_magnet_)
      material.curve = std::make_shared<BhCurve>(material.curve->stacked(*file.stacking_factor));
    fixed_table_ = material;
    return;
  }
  const size_t named_before = parameters_.size();
  for (const YamlNode* row : table.items) {
    const auto [h, b] = pair_of(*row, "[H, B]");
    rows_.push_back({read(model.parameters(), h, "H", "A/m"), read(model.parameters(), b, "B", "T")});
    row_places_.push_back(row->where);
  }
  if (rows_.empty()) throw InputError(where_, "the B-H table has no rows");
  const bool is_fixed = parameters_.size() == named_before;
  std::vector<Dual> defaults;
  if (!is_fixed) model.parameters().evaluate({}, {}, defaults);
  is_magnet_ = is_demagnetization_curve(rows_at(defaults));
  if (is_fixed) fixed_table_ = table_at({}, warnings);
}

void MaterialDefinition::read_law(const YamlNode& keys, const Model& model) {
  law_ = &custom_law(keys.at("law"), model.extensions());
  std::vector<std::string_view> known{"law", "stacking_factor"};
  for (const CustomKey& key : law_->keys) known.emplace_back(key.name);
  keys.allow_only("a material", known);
  for (const CustomKey& key : law_->keys) {
    const YamlNode* value = key.fallback ? keys.find(key.name) : &keys.at(key.name);
    law_inputs_.emplace_back(read(model.parameters(), value, key.name, unit_of(key.quantity)),
                             model.to_si(key.quantity));
  }
  if (parameters_.empty()) fixed_table_ = material_from(law_table_at({}), interpolation_);
  stacking_ = read(model.parameters(), keys.find("stacking_factor"), "stacking_factor", "1");
}

std::vector<BhPoint> MaterialDefinition::law_table_at(std::span<const Dual> parameters) const {
  std::vector<double> inputs;
  for (const CustomKey& key : law_->keys) {
    const auto& [formula, to_si] = law_inputs_[inputs.size()];
    inputs.push_back(formula.given() ? held(formula, formula.evaluate(parameters, {}, key.sign)) * to_si
                                     : *key.fallback);
  }
  try {
    return sample_law(law_->form, law_->with(inputs));
  } catch (const ValueError& error) {
    throw InputError(where_, fmt::format("the law '{}': {}", law_->name, error.what()));
  }
}

std::vector<BhPoint> MaterialDefinition::rows_at(std::span<const Dual> parameters) const {
  std::vector<BhPoint> points;
  points.reserve(rows_.size());
  for (const auto& [h, b] : rows_) points.push_back({held(h, h.evaluate(parameters)), held(b, b.evaluate(parameters))});
  return points;
}

Material MaterialDefinition::table_at(std::span<const Dual> parameters, Warnings& warnings) const {
  if (fixed_table_) return *fixed_table_;
  if (law_ != nullptr) return material_from(law_table_at(parameters), interpolation_);
  const std::vector<BhPoint> points = checked_bh_table(rows_at(parameters), row_places_, where_, warnings);
  if (is_demagnetization_curve(points) != is_magnet_) {
    throw InputError(where_, fmt::format("these parameters turn the {} '{}' into a {}", is_magnet_ ? "magnet" : "steel",
                                         name_, is_magnet_ ? "steel" : "magnet"));
  }
  return material_from(points, interpolation_);
}

Dual MaterialDefinition::stacking_at(std::span<const Dual> parameters) const {
  const Dual factor = stacking_.evaluate(parameters, {}, Sign::positive);
  if (factor.value > 1) stacking_.fail(fmt::format("is the share of steel, at most 1, but is {:g}", factor.value));
  return factor;
}

Material MaterialDefinition::line_at(std::span<const Dual> parameters) const {
  const auto stacked = [&](const Formula& formula) {
    const Dual mu_r = formula.evaluate(parameters, {}, Sign::positive);
    return stacking_.given() ? 1 + stacking_at(parameters) * (mu_r - 1) : mu_r;
  };
  Material material;
  if (mu_r_.given()) material.mu_r = stacked(mu_r_);
  if (mu_r_y_.given()) material.mu_r_y = stacked(mu_r_y_);
  if (mu_r_z_.given()) material.mu_r_z = stacked(mu_r_z_);
  if (stacking_.given() && material != Material{}) material.stacking = stacking_at(parameters).value;
  return material;
}

Material MaterialDefinition::magnet_at(std::span<const Dual> parameters, Warnings& warnings) const {
  Material magnet = line_at(parameters);
  Dual coefficient = temperature_coefficient_.evaluate(parameters);
  if (std::abs(coefficient.value) > 0.01) {
    temperature_coefficient_.fail("is a fraction for each kelvin, not a percentage: -0.1 %/K is -0.001");
  }
  if (base_ != nullptr) {
    magnet.remanence = base_->remanence;
    magnet.mu_r = base_->mu_r;
    if (!temperature_coefficient_.given()) coefficient = base_->temperature_coefficient;
  } else if (mu_r_.given()) {
    magnet.remanence = remanence_.evaluate(parameters, {}, Sign::not_negative);
  } else {
    magnet.remanence = remanence_.evaluate(parameters, {}, Sign::positive);
    magnet.mu_r = magnet.remanence / (mu0 * abs(coercivity_.evaluate(parameters)));  // datasheets give either sign
    if (!(magnet.mu_r.value > 0.9 && magnet.mu_r.value < 100)) {
      coercivity_.fail(
          fmt::format("gives a recoil permeability of {:.3g}; it is the coercivity of B, in A/m", magnet.mu_r.value));
    }
    constexpr double most_when_straight = 1.5;  // bonded magnets, the softest with a straight line, have 1.3
    if (magnet.mu_r.value > most_when_straight) {
      warnings.push_back(located(
          where_,
          fmt::format(
              "the straight line from 'br' to 'hc' of '{}' has a mu_r of {:.3g}. "
              "Such a magnet, as AlNiCo, has a bent curve far above that line, so the flux comes out too low; give its "
              "demagnetization curve as 'bh: [[-Hc, 0], ..., [0, Br]]'",
              name_, magnet.mu_r.value)));
    }
  }
  constexpr double most_remanence = 5;  // T; three times that of the strongest magnet
  if (magnet.remanence.value > most_remanence) remanence_.fail("is in tesla, and this is beyond any magnet");
  if (!temperature_.given()) return magnet;
  const Dual share = 1 + coefficient * (temperature_.evaluate(parameters) - reference_temperature);
  if (share.value <= 0) temperature_.fail("is in degrees Celsius, and leaves the magnet no remanence");
  magnet.remanence = magnet.remanence * share;
  return magnet;
}

Material MaterialDefinition::evaluate(std::span<const Dual> parameters, Warnings& warnings) const {
  if (fixed_) return *fixed_;
  if (!fixed_table_ && law_ == nullptr && rows_.empty())
    return is_magnet_ ? magnet_at(parameters, warnings) : line_at(parameters);
  Material material = table_at(parameters, warnings);
  if (!stacking_.given()) return material;
  material.stacking = held(stacking_, stacking_at(parameters));
  material.sheet_curve = material.curve;
  material.curve = std::make_shared<BhCurve>(material.curve->stacked(material.stacking));
  return material;
}

std::string MaterialDefinition::past_table_warning(const BhCurve& curve) const {
  if (is_magnet_) {
    return located(where_, fmt::format("the magnet '{}' is driven outside its demagnetization curve, which runs from "
                                       "{:.4g} to {:.4g} T and is extrapolated beyond",
                                       name_, curve.known_from(), curve.points().back().b));
  }
  if (base_ != nullptr) {
    return located(where_, fmt::format("the built-in {} is driven past {:.3g} T, where its fit rises above the alloy's "
                                       "saturation polarization of about {:g} T, so the flux comes out too high; give "
                                       "the maker's table as 'bh'",
                                       base_->name, curve.known_up_to(), base_->saturation));
  }
  return located(where_, fmt::format("the material '{}' is driven past the end of its B-H table at {:.4g} T, where the "
                                     "slope of vacuum is assumed",
                                     name_, curve.points().back().b));
}

}  // namespace emnet
