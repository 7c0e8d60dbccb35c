#include "model/model.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "io/files.hpp"
#include "model/extensions.hpp"

namespace emnet {
namespace {

constexpr int format_version = 1;

void check_version(const YamlNode& root) {
  const YamlNode* version = root.find("emnet");
  if (version == nullptr) root.fail("this is not an emnet model: it must be a map of keys with 'emnet: 1' among them");
  const std::optional<double> number = parse_number(version->scalar("'emnet'"));
  if (number == format_version) return;
  if (number > format_version) {
    version->fail(fmt::format("this model is in format version {}, and this emnet reads version {}; use a later emnet",
                              version->text, format_version));
  }
  version->fail(fmt::format("'{}' is not a format version; write 'emnet: {}'", version->text, format_version));
}

/// A section with nothing under it counts as absent.
const YamlNode* section_of(const YamlNode& root, std::string_view key) {
  const YamlNode* section = root.find(key);
  return section != nullptr && section->kind == YamlNode::Kind::null ? nullptr : section;
}

template <class Part>
int index_by_name(const std::vector<Part>& parts, const YamlNode& name, std::string_view kind) {
  const auto found = std::ranges::find(parts, name.scalar(fmt::format("a {}'s name", kind)), &Part::name);
  if (found != parts.end()) return static_cast<int>(found - parts.begin());
  std::vector<std::string> known;
  known.reserve(parts.size());
  for (const Part& part : parts) known.push_back(part.name());
  name.fail(unknown_name(kind, name.text, known) +
            (parts.empty() ? fmt::format("; the model declares no {}", kind) : ""));
}

}  // namespace

std::shared_ptr<const Model> Model::from_file(const std::filesystem::path& path) {
  return std::make_shared<Model>(read_text_file(path), path.parent_path());
}

Model::Model(SourceFile source, const std::filesystem::path& folder)
    : Model(std::move(source), NamedFiles(folder), std::make_shared<Extensions>()) {}

Model::Model(SourceFile source, NamedFiles files, std::shared_ptr<const Extensions> extensions)
    : document_(std::move(source)), files_(std::move(files)), extensions_(std::move(extensions)) {
  const YamlNode& top = root();
  check_version(top);
  top.allow_only("a model", {"emnet", "name", "units", "parameters", "materials", "coils", "bodies", "network",
                             "geometry", "outputs", "simulation"});
  if ((top.find("network") == nullptr) == (top.find("geometry") == nullptr)) {
    top.fail("a model has exactly one of 'network' and 'geometry'");
  }

  const YamlNode* name = top.find("name");
  name_ = name != nullptr ? name->scalar("'name'") : std::filesystem::path(top.where.file->name).stem().string();
  if (const YamlNode* units = section_of(top, "units")) {
    units->allow_only("'units'", {"length"});
    if (const YamlNode* length = units->find("length")) {
      metres_per_unit_ = std::array{1.0, 1e-2, 1e-3, 0.0254}[length->one_of("unit", {"m", "cm", "mm", "in"})];
    }
  }
  parameters_ = Parameters(section_of(top, "parameters"));
  if (const YamlNode* materials = section_of(top, "materials")) {
    for (const YamlNode::Member& entry : materials->map("'materials'")) {
      materials_.push_back(std::make_shared<MaterialDefinition>(entry, *this, files_, warnings_));
    }
  }
  if (const YamlNode* coils = section_of(top, "coils")) read_coils(*coils);
  if (const YamlNode* bodies = section_of(top, "bodies")) read_bodies(*bodies);
}

std::shared_ptr<const Model> Model::with_free_currents() const {
  auto copy = std::make_shared<Model>(source(), files_, extensions_);
  for (Coil& coil : copy->coils_) {
    const int parameter = copy->parameters_.add(fmt::format("coils.{}.current", coil.name()), coil.current);
    coil.current = Formula(*coil.key, "current", "current", [parameter](std::string_view) { return parameter; });
  }
  return copy;
}

void Model::read_coils(const YamlNode& section) {
  constexpr size_t most_coils = 1000;  // the inductance matrices grow with its square
  if (section.map("'coils'").size() > most_coils) section.fail("a model may have 1,000 coils at most");
  for (const auto& [key, value] : section.members) {
    value->allow_only("a coil", {"current", "resistance"});
    const YamlNode* resistance = value->find("resistance");
    coils_.push_back({key, parameters_.formula(value->at("current"), "current"),
                      resistance != nullptr ? parameters_.formula(*resistance, "resistance") : Formula()});
  }
}

void Model::read_bodies(const YamlNode& section) {
  for (const auto& [key, value] : section.map("'bodies'")) {
    Body& body = bodies_.emplace_back(Body{key, {}, {}});
    if (value->kind == YamlNode::Kind::null) continue;
    value->allow_only("a body", {"rotate", "pivot", "translate"});
    if (const YamlNode* rotate = value->find("rotate")) body.coordinates[2] = parameters_.formula(*rotate, "rotate");
    for (size_t axis = 0; axis < 2; ++axis) {
      if (const YamlNode* translate = value->find("translate")) {
        body.coordinates[axis] = parameters_.formula(*pair_of(*translate, "translate")[axis], "translate");
      }
      if (const YamlNode* pivot = value->find("pivot")) {
        body.pivot[axis] = parameters_.formula(*pair_of(*pivot, "pivot")[axis], "pivot");
      }
    }
  }
}

double Model::to_si(Quantity quantity) const {
  if (quantity == Quantity::length) return metres_per_unit_;
  return quantity == Quantity::angle ? degree : 1;
}

std::shared_ptr<const MaterialDefinition> Model::material(const YamlNode& name) const {
  std::vector<std::string> known;
  for (const auto& own : materials_) {
    if (own->name() == name.text) return own;
    known.push_back(own->name());
  }
  if (lowercase(name.text) == "air") return std::make_shared<MaterialDefinition>();
  if (const LibraryMaterial* built_in = find_in_library(name.text))
    return std::make_shared<MaterialDefinition>(*built_in);
  known.emplace_back("air");
  for (const LibraryMaterial& built_in : material_library()) known.push_back(built_in.name);
  name.fail(unknown_name("material", name.text, known));
}

int Model::coil_index(const YamlNode& name) const { return index_by_name(coils_, name, "coil"); }
int Model::body_index(const YamlNode& name) const { return index_by_name(bodies_, name, "body"); }

int UsedMaterials::index_of(const YamlNode* name) {
  if (name == nullptr) return 0;
  if (const auto found = indices_.find(name->scalar("'material'")); found != indices_.end()) return found->second;
  definitions_.push_back(model_->material(*name));
  return indices_[name->text] = static_cast<int>(definitions_.size()) - 1;
}

}  // namespace emnet
