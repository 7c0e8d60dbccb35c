#include "base/io/yaml_writer.hpp"

#include <algorithm>
#include <random>

#include "base/core/text.hpp"
#include "base/io/files.hpp"
#include "base/io/yaml.hpp"
#include "base/io/yaml_scalar.hpp"
#include "support/checks.hpp"

namespace emnet::test::yaml_writer_test {
namespace {

using Kind = YamlNode::Kind;

YamlValue text(std::string words) { return {Kind::scalar, std::move(words)}; }
YamlValue list(std::vector<YamlValue> items) { return {.kind = Kind::list, .items = std::move(items)}; }

YamlValue map(const std::vector<std::pair<std::string, YamlValue>>& members) {
  YamlValue value{Kind::map};
  for (const auto& [key, item] : members) {
    value.keys.push_back(text(key));
    value.items.push_back(item);
  }
  return value;
}

YamlValue copy_of(const YamlNode& node) {
  YamlValue value{node.kind, node.text};
  for (const YamlNode* item : node.items) value.items.push_back(copy_of(*item));
  for (const auto& [key, item] : node.members) {
    value.keys.push_back(copy_of(*key));
    value.items.push_back(copy_of(*item));
  }
  return value;
}

class AwkwardValues {
 public:
  YamlValue value(int depth) {
    const size_t choice = depth == 0 ? 2 + below(20) : below(4);
    if (choice == 21) return {};
    if (choice >= 2) return text(words());
    YamlValue parent{.kind = choice == 0 ? Kind::list : Kind::map, .is_block = below(5) == 0};
    for (size_t count = below(7); count > 0; --count) {
      if (parent.kind == Kind::map) {
        const YamlValue key = text(words());
        if (key.text == "<<" || std::ranges::count(parent.keys, key) != 0) continue;
        parent.keys.push_back(key);
      }
      parent.items.push_back(value(depth - 1));
    }
    return parent;
  }

 private:
  size_t below(size_t count) { return random_() % count; }

  std::string words() {
    static const std::vector<std::string> pieces = split(
        "a$gap$1$0$5$.$e$-$- $+$ $  $,$, $($)$max($[$]${$}$:$: $#$ #$'$\"$\\$*$&$!$|$>$<<$?$? $%$@$`$~$=$null$Null$no$"
        "---$...$\n$\r$\t$\x01$\x1a$\x7f$\u0085$\u00a0$\u2028$\ufeff$é$磁$😀",
        '$');
    std::string words;
    for (size_t count = below(5); count > 0; --count) words += pieces[below(pieces.size())];
    if (below(100) == 0) words += '\0';
    if (below(100) == 0) words.append(990 + below(50), 'x');
    return words;
  }

  std::mt19937 random_{14};
};

}  // namespace

TEST_CASE("any text in any place is read again as it was written") {
  AwkwardValues values;
  for (int trial = 0; trial < 1500; ++trial) {
    const YamlValue value = map({{"top", values.value(3)}, {"end", values.value(1)}});
    const std::string written = write_yaml(value);
    CAPTURE(written);
    REQUIRE((copy_of(YamlDocument(decode_text("m.yaml", written)).root()) == value));
  }
}

TEST_CASE("a text has quotes only if some reader of YAML needs them") {
  for (const std::string plain :
       {"M470-50A", "-i*sin(angle - 120)", "../steel.csv", "0", "-0.5", "1e-07", "10 mm", "磁石"})
    CHECK(yaml_scalar(plain, true) == plain);
  for (const std::string other : {"", "no", "True", "null", "~", "010", "0x1F", "1_000", "1:30", "2026-01-31", ".inf",
                                  "tip{k}", "a: b", "a #b", "*a", " a", "max(a, b)", "(a"})
    CHECK(yaml_scalar(other, true) == '"' + other + '"');
  CHECK(yaml_scalar("max(a, b)", false) == "max(a, b)");
  CHECK(yaml_scalar("a\n\"b\"\\\u2028", false) == R"("a\n\"b\"\\\u2028")");
}

TEST_CASE("what fits stays on one line, a long list fills its lines, and a long map takes one for each key") {
  const YamlValue corner = list({text("100.125"), text("200.375")});
  YamlValue entries = list({map({{"a", text("1")}, {"b", list({})}}),
                            map({{"name", text("yoke")}, {"polygon", list(std::vector(8, corner))}})});
  entries.is_block = true;
  CHECK(write_yaml(map({{"entries", entries}})) == R"(entries:
  - {a: 1, b: []}
  - name: yoke
    polygon: [[100.125, 200.375], [100.125, 200.375], [100.125, 200.375], [100.125, 200.375], [100.125, 200.375],
      [100.125, 200.375], [100.125, 200.375], [100.125, 200.375]]
)");
}

TEST_CASE("what YAML cannot hold is refused at its origin") {
  YamlValue bytes = text("Gr\xF6\xDF");
  bytes.origin = {std::make_shared<SourceFile>(SourceFile{"motor.fem", ""}), 7};
  CHECK(refusal([&] { write_yaml(map({{"name", bytes}})); }) == Containing{"motor.fem:7: this text is not UTF-8"});
  CHECK(refusal([] { write_yaml(map({{"<<", text("1")}})); }) == Containing{"'<<' merges maps"});
  CHECK(refusal([] { write_yaml(list({map({{"a", text("1")}, {"a", text("2")}})})); }) == "the key 'a' appears twice");
}

TEST_CASE("no text ends a comment") {
  CHECK(yaml_comment("one\n\na: 1\rb: 2\n") == "# one\n#\n# a: 1\\u000db: 2\n");
  CHECK(yaml_comment("").empty());
}

}  // namespace emnet::test::yaml_writer_test
