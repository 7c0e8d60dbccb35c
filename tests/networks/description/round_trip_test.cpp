#include <filesystem>

#include "base/io/files.hpp"
#include "base/io/yaml.hpp"
#include "networks/description/model_yaml.hpp"
#include "support/checks.hpp"
#include "support/model_files.hpp"
#include "support/project.hpp"

namespace emnet::test::round_trip_test {
namespace {

/// Each value under its path. Only the user's names have an order that counts, so maps are taken to have none.
void list_values(const YamlNode& node, const std::string& path, std::map<std::string, std::string>& values) {
  if (node.kind == YamlNode::Kind::scalar) values[path] = node.text;
  for (size_t k = 0; k < node.items.size(); ++k) list_values(*node.items[k], path + "/" + std::to_string(k), values);
  for (const auto& [key, value] : node.members) list_values(*value, path + "/" + key->text, values);
}

std::map<std::string, std::string> values_in(const std::string& text) {
  std::map<std::string, std::string> values;
  list_values(YamlDocument({"m.yaml", text}).root(), "", values);
  return values;
}

void check_round_trip(const std::string& text) {
  const description::Model model = description::read_model({"m.yaml", text});
  const std::string written = write_model(model);
  CAPTURE(written);
  CHECK((values_in(written) == values_in(text)));
  CHECK((description::read_model({"m.yaml", written}) == model));
}

std::string in_braces(const YamlNode& node) {
  if (node.kind == YamlNode::Kind::scalar) return '"' + node.text + '"';
  std::string text;
  for (const YamlNode* item : node.items) text += in_braces(*item) + ", ";
  for (const auto& [key, value] : node.members) text += key->text + ": " + in_braces(*value) + ", ";
  return node.is_list() ? '[' + text + ']' : '{' + text + '}';
}

std::string rewritten(const std::string& text) { return write_model(description::read_model({"m.yaml", text})); }

}  // namespace

TEST_CASE("every model file keeps all its values") {
  for (const std::filesystem::path& path : model_files()) {
    CAPTURE(path);
    check_round_trip(read_text_file(path).text);
  }
}

TEST_CASE("the schema's specimens, which have every key, keep all their values") {
  const YamlDocument specimens(read_text_file(source_path("tests/schema/specimens.yaml")));
  const std::map<std::string, std::pair<std::string, std::string>> frames{{"models", {"", ""}},
                                                                          {"materials", {"materials: {own: ", "}"}},
                                                                          {"branches", {"network: [", "]"}},
                                                                          {"simulations", {"simulation: ", ""}}};
  REQUIRE(specimens.root().members.size() == frames.size());
  for (const auto& [kind, frame] : frames) {
    for (const YamlNode* specimen : specimens.root().at(kind).items)
      check_round_trip(frame.first + in_braces(*specimen) + frame.second);
  }
}

TEST_CASE("the keys of an embedder's elements and laws are kept") {
  check_round_trip(
      "materials: {own: {law: froehlich, a: 1, br: 2}}\nnetwork: [{type: mine, size: [1, 2], row: {n: 3}}]");
}

TEST_CASE("names keep their order, and what is empty stays if it means something") {
  const std::string text = R"(emnet: 1
include: [steels.yaml]
parameters:
  z: 1
  a: 2.50
bodies:
  frame: {}
geometry:
  walls: {}
  regions:
    - {regions: []}
)";
  CHECK(rewritten(text) == text);
  CHECK(rewritten("coils:\nbodies:\n  frame:\n") == "bodies:\n  frame: {}\n");
}

TEST_CASE("what a description cannot hold is refused at its line") {
  const auto refused = [](const std::string& text) { return refusal([&] { rewritten("name: m\n" + text); }); };
  CHECK(refused("coils: {A: {curent: 1}}") == "m.yaml:2: unknown key 'curent'; did you mean 'current'?");
  CHECK(refused("geometry:\n  depth: [1]") == "m.yaml:3: 'depth' must be a single value, but is a list");
  CHECK(refused("bodies: {b: {tilt: [1,5, 2]}}") == Containing{"m.yaml:2: 'tilt' must be a list of two values; a dec"});
  CHECK(refused("simulation: {sources: [{capacitor: }]}") == Containing{"m.yaml:2: 'capacitor' must be a map"});
  CHECK(refused("emnet: 2\nsolids: []") == Containing{"m.yaml:2: this model is in format version 2"});
}

}  // namespace emnet::test::round_trip_test
