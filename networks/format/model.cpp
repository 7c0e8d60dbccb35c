#include "networks/format/model.hpp"

#include <fmt/core.h>

#include "base/core/limits.hpp"
#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "base/io/files.hpp"
#include "networks/description/model_yaml.hpp"
#include "networks/format/extensions.hpp"
#include "networks/format/model_warnings.hpp"

namespace emnet {
namespace {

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

std::shared_ptr<const Model> Model::from_file(const std::filesystem::path& path, const NamedFiles::Observer& observer) {
  const PhaseTimer timer(Phase::reading);
  if (observer) observer(path);
  return std::make_shared<Model>(read_text_file(path), NamedFiles(path.parent_path(), observer),
                                 std::make_shared<Extensions>());
}

std::shared_ptr<const Model> Model::from_description(const description::Model& description,
                                                     const std::filesystem::path& path,
                                                     std::shared_ptr<const Extensions> extensions) {
  // The file at `path` may be missing or hold another text, and an error must not seem to quote it.
  std::string name = std::filesystem::path(path).replace_extension(".yaml").string() + " (generated)";
  return std::make_shared<Model>(std::make_shared<YamlDocument>(std::move(name), as_yaml(description)),
                                 NamedFiles(path.parent_path()),
                                 extensions ? std::move(extensions) : std::make_shared<Extensions>());
}

Model::Model(SourceFile source, const std::filesystem::path& folder)
    : Model(std::move(source), NamedFiles(folder), std::make_shared<Extensions>()) {}

Model::Model(SourceFile source, NamedFiles files, std::shared_ptr<const Extensions> extensions)
    : Model(std::make_shared<YamlDocument>(std::move(source)), std::move(files), std::move(extensions)) {}

Model::Model(std::shared_ptr<const YamlDocument> document, NamedFiles files,
             std::shared_ptr<const Extensions> extensions, const Parameters::Assumed& assumed)
    : document_(std::move(document)),
      files_(std::move(files)),
      includes_(root(), files_),
      extensions_(std::move(extensions)),
      length_unit_(length_unit_of(root())),
      metres_per_unit_(parse_unit(length_unit_).size),
      parameters_(includes_.parameters(), metres_per_unit_, assumed) {
  const YamlNode& top = root();
  if ((top.find("network") == nullptr) == (top.find("geometry") == nullptr)) {
    top.fail("a model has exactly one of 'network' and 'geometry'");
  }

  const YamlNode* name = top.find("name");
  name_ = name != nullptr ? name->scalar("'name'") : std::filesystem::path(top.where.file->name).stem().string();
  if (top.where.file->encoding_is_guessed) {
    warnings_.push_back(located(
        {top.where.file}, fmt::format("this is not UTF-8, and is read as {}; if names look wrong, save it as UTF-8",
                                      top.where.file->encoding)));
  }
  for (const YamlNode::Member& entry : includes_.materials()) {
    materials_[entry.key->text] = std::make_shared<MaterialDefinition>(entry, *this, files_, warnings_);
  }
  add_model_warnings(top, includes_.materials(), warnings_);
  if (const YamlNode* coils = section_of(top, "coils")) read_coils(*coils);
  if (const YamlNode* bodies = section_of(top, "bodies")) read_bodies(*bodies);
}

std::shared_ptr<const Model> Model::assuming(const Parameters::Assumed& assumed) const {
  return std::make_shared<Model>(document_, files_, extensions_, assumed);
}

std::shared_ptr<const Model> Model::with_free_currents() const {
  auto copy = std::make_shared<Model>(document_, files_, extensions_);
  for (Coil& coil : copy->coils_) {
    const int parameter = copy->parameters_.add(fmt::format("coils.{}.current", coil.name()), coil.current);
    coil.current = Formula(*coil.key, "current", "current", [parameter](std::string_view) { return parameter; });
  }
  return copy;
}

std::shared_ptr<const Model> Model::slice_of(std::shared_ptr<const Model> whole, double share) {
  auto copy = std::make_shared<Model>(whole->document_, whole->files_, whole->extensions_);
  copy->parameters_ = whole->parameters_;
  copy->coils_ = whole->coils_;
  copy->slice_ = share;
  copy->whole_ = std::move(whole);
  return copy;
}

void Model::read_coils(const YamlNode& section) {
  if (section.map("'coils'").size() > limits::coils) section.fail("a model may have 1,000 coils at most");
  for (const auto& [key, value] : section.members) {
    description::allow_keys_of<description::Coil>(*value);
    const YamlNode* resistance = value->find("resistance");
    coils_.push_back({key, parameters_.formula(value->at("current"), "current", "A"),
                      resistance != nullptr ? parameters_.formula(*resistance, "resistance", "ohm") : Formula()});
  }
}

void Model::read_bodies(const YamlNode& section) {
  // What a body may have depends on the kind, so that a misspelt kind is the first thing to tell of.
  if (const YamlNode* geometry = root().find("geometry"); geometry != nullptr && geometry->find("kind") != nullptr)
    geometry->at("kind").one_of("kind", {"planar", "rotary", "axisymmetric", "solid"});
  if (section.map("'bodies'").size() > limits::bodies) section.fail("a model may have 1,000 bodies at most");
  for (const auto& [key, value] : section.members) {
    Body& body = bodies_.emplace_back(Body{key, {}, {}});
    if (value->kind == YamlNode::Kind::null) continue;
    description::allow_keys_of<description::Body>(*value);
    if (const YamlNode* rotate = value->find("rotate"))
      body.coordinates[2] = parameters_.formula(*rotate, "rotate", "deg");
    if (const YamlNode* translate = value->find("translate")) {
      size_t axis = 0;
      for (const YamlNode* item : coordinates_of(*translate, "translate", is_solid()))
        body.coordinates[std::array{0, 1, 3}[axis++]] = parameters_.formula(*item, "translate", "m");
    }
    if (const YamlNode* pivot = value->find("pivot")) {
      size_t axis = 0;
      for (const YamlNode* item : coordinates_of(*pivot, "pivot", is_solid()))
        body.pivot[axis++] = parameters_.formula(*item, "pivot", "m");
    }
    if (const YamlNode* tilt = value->find("tilt")) {
      if (!is_solid()) tilt->fail("'tilt' is for a geometry of 'kind: solid'");
      for (size_t axis = 0; axis < 2; ++axis)
        body.coordinates[4 + axis] = parameters_.formula(*pair_of(*tilt, "tilt")[axis], "tilt", "deg");
    }
    if (const YamlNode* skew = value->find("skew")) body.skew = read_skew(*skew);
  }
}

Skew Model::read_skew(const YamlNode& node) const {
  description::allow_keys_of<description::Skew>(node);
  if (!is_drawn() || root().at("geometry").at("kind").text == "axisymmetric")
    node.fail("'skew' is for a geometry of the kind planar, rotary or solid");
  const YamlNode* angle = node.find("angle");
  const YamlNode* shift = node.find("shift");
  if ((angle == nullptr) == (shift == nullptr)) node.fail("'skew' takes exactly one of 'angle' and 'shift'");
  Skew skew{&node, {}, {}, {}};
  if (angle != nullptr) skew.angle = parameters_.formula(*angle, "angle", "deg");
  for (size_t axis = 0; axis < 2 && shift != nullptr; ++axis)
    skew.shift[axis] = parameters_.formula(*pair_of(*shift, "shift")[axis], "shift", "m");
  if (const YamlNode* slices = node.find("slices")) skew.slices = parameters_.formula(*slices, "slices", "1");
  return skew;
}

bool Model::is_skewed() const {
  return std::ranges::any_of(bodies_, [](const Body& body) { return body.skew.has_value(); });
}

void Model::refuse_skew(std::string_view what) const {
  for (const Body& body : bodies_) {
    if (body.skew && !is_solid())
      body.skew->node->fail(fmt::format("{} is of one cross-section, and cannot represent a 'skew'", what));
  }
}

void Model::refuse_solid(std::string_view what) const {
  if (is_solid())
    root().at("geometry").at("kind").fail(fmt::format("{} is for 2D drawings only, and this is a solid", what));
}

bool Model::is_solid() const {
  const YamlNode* geometry = root().find("geometry");
  const YamlNode* kind = geometry != nullptr ? geometry->find("kind") : nullptr;
  return kind != nullptr && kind->text == "solid";
}

std::string Model::unit_of_parameter(int parameter) const {
  if (const Measure& measure = parameters_.measure(parameter); measure.is_checked())
    return measure.unit.dimension.plain_unit(length_unit_);
  const auto is_it = [&](const Formula& formula) {
    if (formula.parameters() != std::vector{parameter}) return false;
    const std::vector<Dual> values(parameter + 1, Dual(0.37, {1, 0, 0}));
    return std::abs(formula.expression().evaluate(values).slopes[0]) == 1;  // also -gap, or 10 - gap
  };
  if (std::ranges::any_of(coils_, is_it, &Coil::current)) return "A";
  for (const Body& body : bodies_) {
    for (const size_t coordinate : {2, 4, 5, 0, 1, 3}) {
      if (is_it(body.coordinates[coordinate])) return Body::is_angle(coordinate) ? "deg" : std::string(length_unit_);
    }
  }
  return {};
}

double Model::to_si(Quantity quantity) const {
  if (quantity == Quantity::length) return metres_per_unit_;
  return quantity == Quantity::angle ? degree : 1;
}

std::shared_ptr<const MaterialDefinition> Model::material(const YamlNode& name) const {
  if (const auto own = materials_.find(name.text); own != materials_.end()) return own->second;
  if (lowercase(name.text) == "air") return std::make_shared<MaterialDefinition>();
  if (const LibraryMaterial* built_in = find_in_library(name.text))
    return std::make_shared<MaterialDefinition>(*built_in);
  std::vector<std::string> known{"air"};
  for (const auto& own : materials_) known.push_back(own.first);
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
