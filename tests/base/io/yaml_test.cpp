#include "base/io/yaml.hpp"

#include <fmt/core.h>

#include "support/checks.hpp"

namespace emnet::test::yaml_test {
namespace {

std::string refused(const std::string& text) {
  return refusal([&] { YamlDocument({"m.yaml", text}); });
}

}  // namespace

TEST_CASE("a value keeps its text and its place") {
  const YamlDocument document({"m.yaml", "a: 010\nb:\n  - no\n  - {c: 1e3}\n"});
  CHECK(document.root().at("a").text == "010");
  CHECK(document.root().at("b").items[0]->text == "no");
  const Location where = document.root().at("b").items[1]->at("c").where;
  CHECK(where.line == 4);
  CHECK(where.column == 9);
}

TEST_CASE("a comma inside parentheses does not split a value") {
  const YamlDocument document({"m.yaml", "a: [max(p, min(q, 1)), 2]\nb: {c: mod(k, 3)*2, d: atan2(1, 2)}"});
  REQUIRE(document.root().at("a").items.size() == 2);
  CHECK(document.root().at("a").items[0]->text == "max(p, min(q, 1))");
  CHECK(document.root().at("b").members.size() == 2);
  CHECK(document.root().at("b").at("c").text == "mod(k, 3)*2");
}

TEST_CASE("a merge fills in keys: the map's own win, and then the earlier source's") {
  const YamlDocument document({"m.yaml", "a: &a {p: 1, q: 2}\nb: &b {q: 3, r: 4}\nc: {<<: [*a, *b], p: 5}"});
  const YamlNode& merged = document.root().at("c");
  CHECK(merged.members.size() == 3);
  CHECK(merged.at("p").text == "5");
  CHECK(merged.at("q").text == "2");
  CHECK(merged.at("r").text == "4");
}

TEST_CASE("what yaml-cpp would let pass is refused at its line") {
  CHECK(refused("a: 1\nb: 2\na: 3") == "m.yaml:3: the key 'a' appears twice");
  CHECK(refused("a: 1\nb: &b [*b]") == Containing{"m.yaml:2: this alias is inside"});
  CHECK(refused("a: 1\nb: \"open\nc: 2\n") == "m.yaml:2: this quote is never closed");
  CHECK(refused("a: 1\nb: \"open \\\" still\nc: 2\n") == "m.yaml:2: this quote is never closed");
  CHECK(refused("a: 1\nb: 'it''s open\nc: 2\n") == "m.yaml:2: this quote is never closed");
  CHECK(refused("a: 1\n---\nb: 2") == Containing{"m.yaml:2: a model is one YAML document"});
  CHECK(refused("[1, 2],") == Containing{"m.yaml:1:"});
  CHECK(refused("a: {gap: 1,5}") == Containing{"m.yaml:1: a stray number; a decimal needs a point"});
  CHECK(refused("a: {from: n{k}, to: b}") == Containing{"needs quotes"});
  CHECK(refused("# nothing\n") == "m.yaml: the file is empty");
  CHECK(refused(std::string(5000, '[')) == Containing{"nested over 200 deep"});
  CHECK(refused("a: 1\nb: !include c.yaml") == Containing{"m.yaml:2: the YAML tag '!include' has no meaning"});
  CHECK(refused("a:\u00a01\nb: 2\n") == Containing{"non-breaking space"});
  CHECK(refused("a: !!binary MTA=") == Containing{"the YAML tag '!!binary'"});
  CHECK(refusal([] {
          YamlDocument({"m.yaml", "a:\n  gap\uff1a 1"}).root().at("a").map("'a'");
        }) == Containing{"full-width colon"});
}

TEST_CASE("a document may have its markers, and closed quotes may hold quotes") {
  const YamlDocument document({"m.yaml", "%YAML 1.2\n---\na: 'it''s'\nb: \"\\\"q\\\\\"\nc: ''\n...\n"});
  CHECK(document.root().at("a").text == "it's");
  CHECK(document.root().at("b").text == "\"q\\");
  CHECK(document.root().at("c").text.empty());
}

TEST_CASE("aliases that multiply without bound are refused") {
  std::string text = "a0: &a0 [1, 1]\n";
  for (int k = 1; k < 70; ++k) text += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", k, k - 1);
  CHECK(refused(text) == Containing{"over 10 million values"});
}

}  // namespace emnet::test::yaml_test
