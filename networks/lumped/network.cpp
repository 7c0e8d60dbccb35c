#include "networks/lumped/network.hpp"

#include <fmt/core.h>

#include <list>
#include <unordered_map>
#include <unordered_set>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "networks/description/network.hpp"
#include "networks/format/extensions.hpp"

namespace emnet {
namespace {

/// Numbers the nodes in the order in which they are first named.
class NodeRegister {
 public:
  explicit NodeRegister(std::vector<std::string>& names) : names_(names) {}

  int number(const std::string& name, const YamlNode& written) {
    const auto [found, is_new] = numbers_.try_emplace(name, names_.size());
    if (is_new) {
      names_.push_back(name);
      only_mention_.push_back(&written);
    } else {
      only_mention_[found->second] = nullptr;
    }
    return found->second;
  }

  /// A node with one branch carries no flux, and is nearly always a slip of the pen.
  void refuse_loose_ends() const {
    std::vector<std::string> loose;
    std::vector<std::string> joined_nodes;
    size_t last = 0;
    for (size_t node = 0; node < names_.size(); ++node) {
      (only_mention_[node] != nullptr ? loose : joined_nodes).push_back(names_[node]);
      if (only_mention_[node] != nullptr) last = node;
    }
    if (loose.empty()) return;
    loose.pop_back();
    std::string hint = did_you_mean(names_[last], loose);
    if (hint.empty()) hint = did_you_mean(names_[last], joined_nodes);
    for (size_t node = 0, listed = 0; node < last && listed < 3; ++node) {
      if (only_mention_[node] == nullptr) continue;
      hint += fmt::format("{}'{}' on line {}", listed++ == 0 ? "\n    also named once: " : ", ", names_[node],
                          only_mention_[node]->where.line);
    }
    only_mention_[last]->fail(fmt::format("only this branch names the node '{}'{}", names_[last], hint));
  }

 private:
  std::vector<std::string>& names_;
  std::unordered_map<std::string, int> numbers_;
  std::vector<const YamlNode*> only_mention_;
};

struct Context {
  const Model& model;
  Network& network;
  NodeRegister& nodes;
  Network::Instance& instance;
};

/// Serves an element from a YAML map, and notes which keys it has asked for.
class YamlEntry final : public Entry {
 public:
  YamlEntry(const Context& context, const YamlNode& map, bool is_section)
      : context_(context), walk_(context.network.walk), map_(map), is_section_(is_section) {}

  void expect(const std::vector<std::string_view>& keys) override {
    std::vector<std::string_view> all = keys;
    static const std::vector<std::string_view> common = description::key_names<description::Branch>({"branches"});
    if (!is_section_) all.insert(all.end(), common.begin(), common.end());
    map_.allow_only("an entry", all);
  }

  bool has(std::string_view key) const override { return map_.find(key) != nullptr; }
  bool is_list(std::string_view key) const override { return has(key) && map_.at(key).is_list(); }
  bool is_section(std::string_view key) const override { return has(key) && map_.at(key).is_map(); }

  Input number(std::string_view key, Quantity quantity, Sign sign) override {
    return input(take(key), key, quantity, sign);
  }

  InputPair pair(std::string_view key, Quantity quantity, Sign sign) override {
    const auto [first, second] = pair_of(take(key), key);
    return {input(*first, key, quantity, sign), input(*second, key, quantity, sign)};
  }

  int choice(std::string_view key, std::initializer_list<std::string_view> words) override {
    return has(key) ? take(key).one_of(fmt::format("value of '{}'", key), words) : 0;
  }

  Entry& section(std::string_view key) override {
    const YamlNode& map = take(key);
    if (!map.is_map())
      map.fail(fmt::format("'{}' must describe a row, as in {{node: \"tooth{{j}}\", count: 6, ...}}", key));
    return sections_.emplace_back(context_, map, true);
  }

  int node(std::string_view key) override {
    const YamlNode& written = take(key);
    return context_.nodes.number(walk_.name(written, key), written);
  }

  std::vector<int> node_row() override {
    std::vector<int> row;
    const std::string index = has("index") ? index_name_of(take("index")) : "j";
    if (walk_.count_of(take("count")) > limits::row_nodes) fail("count", "a row may have 10,000 nodes at most");
    walk_.repeat(index, take("count"), [&] { row.push_back(node("node")); });
    if (row.empty()) fail("count", "a row needs a 'count' of at least 1");
    return row;
  }

  void use_material(bool magnet) override {
    const YamlNode* name = walk_.take("material");
    context_.instance.material = context_.network.materials.index_of(name);
    const MaterialDefinition& material = context_.network.materials[context_.instance.material];
    if (magnet && !material.is_magnet()) {
      fail("material",
           fmt::format(
               "a 'magnet' needs a magnet material, one with 'br' or with a 'bh' of negative H, and '{}' is none",
               material.name()));
    }
    if (!magnet && material.is_magnet()) {
      fail("material", fmt::format("'{}' is a magnet material, which needs 'type: magnet'", material.name()));
    }
    if (material.is_anisotropic()) {
      (name != nullptr ? *name : map_)
          .fail(fmt::format("'{}' has a 'mu_r' along x and one along y, but a branch has no axes; give the branch a "
                            "material with the one 'mu_r' along its flux",
                            material.name()));
    }
    follow(material.parameters());
  }

  void allow_coils() override { allows_coils_ = true; }

  [[noreturn]] void fail(std::string_view key, const std::string& message) const override {
    (has(key) ? map_.at(key) : map_).fail(message);
  }

  const YamlNode& take(std::string_view key) {
    taken_.push_back(key);
    return map_.at(key);
  }

  void link_coils() {
    if (!allows_coils_) return;
    if (walk_.peek("coil") != nullptr && walk_.peek("turns") != nullptr) {
      link(*walk_.take("coil"), *walk_.take("turns"));
    } else if (has("coil") || has("turns")) {
      fail(has("coil") ? "coil" : "turns", "'coil' and 'turns' go together, and one of them is missing");
    }
    if (!has("coils")) return;
    for (const auto& [coil, turns] : take("coils").map("'coils', as in {A: 50, B: -20},")) link(*coil, *turns);
  }

  /// The walk judges the keys that are inherited.
  void refuse_idle_keys() const {
    for (const auto& [key, value] : map_.members) {
      const std::string& word = key->text;
      if (word == "repeat" || word == "material" || word == "coil" || word == "turns") continue;
      if (std::ranges::find(taken_, word) == taken_.end()) key->fail(fmt::format("'{}' has no effect here", word));
    }
    for (const YamlEntry& section : sections_) section.refuse_idle_keys();
  }

 private:
  Input input(const YamlNode& node, std::string_view key, Quantity quantity, Sign sign) {
    const Formula& formula = walk_.formula(node, key, quantity);
    follow(formula.parameters());
    context_.instance.inputs.push_back({&formula, context_.model.to_si(quantity), sign});
    return {static_cast<int>(context_.instance.inputs.size()) - 1};
  }

  void follow(const std::vector<int>& parameters) {
    std::vector<int>& followed = context_.instance.parameters;
    for (const int p : parameters) {
      if (std::ranges::find(followed, p) == followed.end()) followed.push_back(p);
    }
  }

  void link(const YamlNode& coil, const YamlNode& turns) {
    context_.instance.links.push_back(
        {context_.model.coil_index(coil), input(turns, "turns", Quantity::number, Sign::any)});
  }

  const Context& context_;
  EntryWalk& walk_;
  const YamlNode& map_;
  bool is_section_;
  bool allows_coils_ = false;
  std::vector<std::string_view> taken_;
  std::list<YamlEntry> sections_;
};

std::unique_ptr<Element> make_element(const Extensions& extensions, const YamlNode& map, Entry& entry) {
  std::vector<std::string> known;
  const YamlNode* type = map.find("type");
  if (type == nullptr) {
    for (const auto& [key, value] : map.members) {
      const std::string hint = did_you_mean(key->text, {"type", "branches"});
      if (!hint.empty() && key->text != "name") key->fail(fmt::format("unknown key '{}'{}", key->text, hint));
    }
    map.fail("a branch needs a 'type', and a group its 'branches'");
  }
  // The user's come first, so that a later release may add a type of the same name.
  for (const CustomElement& candidate : extensions.elements) {
    if (candidate.name == type->scalar("'type'")) return candidate.make(entry);
    known.push_back(candidate.name);
  }
  for (const ElementType& candidate : element_types()) {
    if (candidate.name == type->scalar("'type'")) return candidate.make(entry);
    known.emplace_back(candidate.name);
  }
  type->fail(unknown_name("type", type->text, known));
}

void read_instance(const Context& context, const YamlNode& map) {
  YamlEntry entry(context, map, false);
  context.instance.entry = &map;
  context.instance.indices = context.network.walk.indices();
  context.instance.element = make_element(context.model.extensions(), map, entry);
  entry.take("type");
  if (entry.has("name")) context.instance.name = context.network.walk.name(entry.take("name"), "name");
  entry.link_coils();
  entry.refuse_idle_keys();
}

}  // namespace

Network::Network(const Model& model, std::span<const Dual> parameters)
    : walk(model.parameters(), parameters, {"branches", {"material", "coil", "turns"}}), materials(model) {
  NodeRegister nodes(node_names);
  std::unordered_set<std::string> branch_names;
  const YamlNode& list = model.root().at("network");
  walk.walk(list, [&](const YamlNode& map, const std::function<void()>& descend) {
    if (map.find("branches") != nullptr) {
      map.allow_only("a group", {"branches", "repeat", "material", "coil", "turns"});
      return descend();
    }
    Instance& instance = instances.emplace_back();
    read_instance({model, *this, nodes, instance}, map);
    if (!instance.name.empty() && !branch_names.insert(instance.name).second) {
      map.at("name").fail(
          fmt::format("two branches are named '{}'; in a repeat, put the index into the name, as in \"tooth{{k}}\"",
                      instance.name));
    }
  });
  if (instances.empty()) list.fail("the network has no branches");
  nodes.refuse_loose_ends();

  std::vector<bool> linked(model.coils().size());
  for (const Instance& instance : instances) {
    for (const Link& link : instance.links) linked[link.coil] = true;
  }
  for (size_t c = 0; c < linked.size(); ++c) {
    const Coil& coil = model.coils()[c];
    if (!linked[c])
      warnings.push_back(located(coil.key->where, fmt::format("the coil '{}' links no branch", coil.name())));
  }
}

}  // namespace emnet
