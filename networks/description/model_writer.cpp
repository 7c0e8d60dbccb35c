#include "base/io/yaml_scalar.hpp"
#include "base/io/yaml_writer.hpp"
#include "networks/description/model_yaml.hpp"

namespace emnet::description {
namespace {

/// Each `write` gives a member's YAML, and each `is_given` says whether its key is written at all.
class Writer {
 public:
  template <HasKeys Part>
  static YamlValue write(const Part& part) {
    YamlValue map{YamlNode::Kind::map};
    keys_of<Part>.for_each([&](const auto& key) {
      if (is_given(part.*key.member)) add_member(map, key.name, write(part.*key.member), std::is_same_v<Part, Model>);
    });
    return map;
  }

 private:
  /// A list or a map stands where the earliest of its values does.
  static void add_item(YamlValue& parent, YamlValue item) {
    if (item.origin.file && (!parent.origin.file || item.origin.line < parent.origin.line)) parent.origin = item.origin;
    parent.items.push_back(std::move(item));
  }

  static void add_entry(YamlValue& map, YamlValue name, YamlValue value) {
    if (!name.origin.file) name.origin = value.origin;
    map.keys.push_back(std::move(name));
    add_item(map, std::move(value));
  }

  static void add_member(YamlValue& map, std::string_view name, YamlValue value, bool is_section) {
    if (name.empty()) {
      for (size_t k = 0; k < value.keys.size(); ++k)
        add_entry(map, std::move(value.keys[k]), std::move(value.items[k]));
      return;
    }
    if (is_section && value.keys.size() > 1) value.is_block = true;
    add_entry(map, {YamlNode::Kind::scalar, std::string(name)}, std::move(value));
  }

  static YamlValue write(const Value& value) {
    return {value.given() ? YamlNode::Kind::scalar : YamlNode::Kind::null, std::string(value.text()), value.origin()};
  }

  template <class Items>
  static YamlValue write_list(const Items& items) {
    YamlValue list{.kind = YamlNode::Kind::list, .is_block = HasKeys<typename Items::value_type>};
    for (const auto& item : items) add_item(list, write(item));
    return list;
  }

  template <class Item>
  static YamlValue write(const std::array<Item, 2>& pair) {
    return write_list(pair);
  }

  template <class Item>
  static YamlValue write(const std::vector<Item>& list) {
    return write_list(list);
  }

  template <class Thing>
  static YamlValue write(const Named<Thing>& named) {
    YamlValue map{.kind = YamlNode::Kind::map, .is_block = HasKeys<Thing>};
    for (const auto& [name, thing] : named) add_entry(map, write(name), write(thing));
    return map;
  }

  template <class Member>
  static YamlValue write(const std::optional<Member>& member) {
    return write(*member);
  }

  template <class... Forms>
  static YamlValue write(const std::variant<Forms...>& member) {
    return std::visit([](const auto& form) { return write(form); }, member);
  }

  static bool is_given(const Value& value) { return value.given(); }

  template <class Item>
  static bool is_given(const std::array<Item, 2>& pair) {
    return is_given(pair[0]) || is_given(pair[1]);
  }

  template <class Item>
  static bool is_given(const std::vector<Item>& list) {
    return !list.empty();
  }

  template <class Thing>
  static bool is_given(const Named<Thing>& named) {
    return !named.empty();
  }

  template <class Member>
  static bool is_given(const std::optional<Member>& member) {
    return member.has_value();
  }

  template <class... Others>
  static bool is_given(const std::variant<Value, Others...>& member) {
    return !std::holds_alternative<Value>(member) || std::get<Value>(member).given();
  }
};

}  // namespace

YamlValue as_yaml(const Model& model) { return Writer::write(model); }

std::string write_model(const Model& model, std::string_view heading) {
  return yaml_comment(heading) + write_yaml(as_yaml(model));
}

}  // namespace emnet::description
