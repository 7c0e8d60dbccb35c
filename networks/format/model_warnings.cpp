#include "networks/format/model_warnings.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "base/expression/expression.hpp"
#include "materials/library/library.hpp"

namespace emnet {
namespace {

/// Most formulas are parsed only when their place is known, so this takes any name for a variable's.
bool is_formula_in_radians(std::string_view text) {
  if (text.find("pi") == std::string_view::npos) return false;
  try {
    return Expression(text, [](std::string_view) { return 0; }).seems_in_radians();
  } catch (const ValueError&) {
    return false;  // a name, or a fault that its reader reports
  }
}

class WarningScan {
 public:
  WarningScan(const std::vector<YamlNode::Member>& own_materials, Warnings& warnings) : warnings_(warnings) {
    for (const YamlNode::Member& entry : own_materials) own_names_.insert(entry.key->text);
  }

  void visit(const YamlNode& node, std::string_view key) {
    for (const YamlNode* item : node.items) visit(*item, key);
    for (const YamlNode::Member& member : node.members) visit(*member.value, member.key->text);
    if (node.kind != YamlNode::Kind::scalar || key == "name") return;
    if (key == "base" || (key == "material" && !own_names_.contains(node.text))) warn_of_caveat(node);
    if (!has_met_radians_ && is_formula_in_radians(node.text)) {
      has_met_radians_ = true;
      warnings_.push_back(located(node.where,
                                  "sin, cos and tan take degrees, and pi suggests radians; write 360 for 2*pi, or "
                                  "multiply the angle by (1 rad)"));
    }
  }

 private:
  void warn_of_caveat(const YamlNode& name) {
    if (!seen_names_.insert(name.text).second) return;
    const LibraryMaterial* material = find_in_library(name.text);
    if (material != nullptr && !material->caveat.empty())
      warnings_.push_back(located(name.where, fmt::format("the built-in {} {}", material->name, material->caveat)));
  }

  Warnings& warnings_;
  std::unordered_set<std::string_view> own_names_, seen_names_;
  bool has_met_radians_ = false;
};

}  // namespace

void add_model_warnings(const YamlNode& root, const std::vector<YamlNode::Member>& own_materials, Warnings& warnings) {
  WarningScan scan(own_materials, warnings);
  scan.visit(root, "");
  for (const YamlNode::Member& entry : own_materials) {
    if (entry.key->where.file != root.where.file) scan.visit(*entry.value, "");
  }
}

}  // namespace emnet
