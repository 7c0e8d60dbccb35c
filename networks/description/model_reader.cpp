#include <fmt/core.h>

#include "base/core/text.hpp"
#include "base/io/yaml.hpp"
#include "networks/description/model_yaml.hpp"

namespace emnet::description {
namespace {

/// The kind of YAML value that a member is written as.
template <class Member>
constexpr YamlNode::Kind kind_of = YamlNode::Kind::map;
template <>
constexpr YamlNode::Kind kind_of<Value> = YamlNode::Kind::scalar;
template <class Item>
constexpr YamlNode::Kind kind_of<std::vector<Item>> = YamlNode::Kind::list;
template <class Item>
constexpr YamlNode::Kind kind_of<std::array<Item, 2>> = YamlNode::Kind::list;

/// Each `read` fills a member from the node under the key `name`.
class Reader {
 public:
  explicit Reader(std::shared_ptr<const SourceFile> file) : file_(std::move(file)) {}

  template <HasKeys Part>
  void read(const YamlNode& node, std::string_view /*name*/, Part& part) const {
    if (std::is_same_v<Part, Body> && node.kind == YamlNode::Kind::null) return;  // a body that does not move
    for (const YamlNode::Member& member : node.map(keys_of<Part>.what)) {
      if (std::is_same_v<Part, Model> && member.value->kind == YamlNode::Kind::null) continue;  // an empty section
      if (!read_known_key(member, part) && !read_other_key(member, part)) allow_keys_of<Part>(node);
    }
  }

 private:
  template <class Part>
  bool read_known_key(const YamlNode::Member& member, Part& part) const {
    bool is_known = false;
    keys_of<Part>.for_each([&](const auto& key) {
      if (key.name.empty() || key.name != member.key->text) return;
      read(*member.value, key.name, part.*key.member);
      is_known = true;
    });
    return is_known;
  }

  template <class Part>
  bool read_other_key(const YamlNode::Member& member, Part& part) const {
    bool is_taken = false;
    keys_of<Part>.for_each([&](const auto& key) {
      if constexpr (requires { (part.*key.member).add({}); }) {
        if (!key.name.empty()) return;
        read_entry(member, part.*key.member);
        is_taken = true;
      }
    });
    return is_taken;
  }

  template <class Thing>
  void read_entry(const YamlNode::Member& member, Named<Thing>& named) const {
    read(*member.value, member.key->text, named.add(value_of(*member.key)));
  }

  Value value_of(const YamlNode& node) const {
    return Value(node.text).from({file_, node.where.line, node.where.column});
  }

  static std::string in_quotes(std::string_view name) { return fmt::format("'{}'", name); }

  void read(const YamlNode& node, std::string_view name, Value& value) const {
    node.scalar(in_quotes(name));
    value = value_of(node);
  }

  template <class Item>
  void read(const YamlNode& node, std::string_view name, std::array<Item, 2>& pair) const {
    const auto [first, second] = pair_of(node, name);
    read(*first, name, pair[0]);
    read(*second, name, pair[1]);
  }

  template <class Item>
  void read(const YamlNode& node, std::string_view name, std::vector<Item>& list) const {
    list = std::vector<Item>(node.list(in_quotes(name)).size());
    for (size_t k = 0; k < list.size(); ++k) read(*node.items[k], name, list[k]);
  }

  template <class Thing>
  void read(const YamlNode& node, std::string_view name, Named<Thing>& named) const {
    for (const YamlNode::Member& member : node.map(in_quotes(name))) read_entry(member, named);
  }

  template <class Member>
  void read(const YamlNode& node, std::string_view name, std::optional<Member>& member) const {
    read(node, name, member.emplace());
  }

  /// Takes the form that is of the node's kind. If there is none, the first form says what is wrong.
  template <class First, class... Others>
  void read(const YamlNode& node, std::string_view name, std::variant<First, Others...>& member) const {
    const bool is_other =
        (... || (node.kind == kind_of<Others> && (read(node, name, member.template emplace<Others>()), true)));
    if (!is_other) read(node, name, std::get<First>(member));
  }

  std::shared_ptr<const SourceFile> file_;
};

}  // namespace

void check_top_level(const YamlNode& root) {
  if (const YamlNode* version = root.find("emnet")) {
    const std::optional<double> number = parse_number(version->scalar("'emnet'"));
    if (number > format_version) {
      version->fail(
          fmt::format("this model is in format version {}, and this emnet reads version {}; use a later emnet",
                      version->text, format_version));
    }
    if (number != format_version) {
      version->fail(fmt::format("'{}' is not a format version; write 'emnet: {}'", version->text, format_version));
    }
  }
  allow_keys_of<Model>(root);
}

Model read_model(SourceFile source) {
  const auto file = std::make_shared<const SourceFile>(source);
  const YamlDocument document(std::move(source));
  check_top_level(document.root());
  Model model{.version = {}};
  Reader(file).read(document.root(), {}, model);
  return model;
}

}  // namespace emnet::description
