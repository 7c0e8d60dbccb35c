#include "networks/format/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/core/text.hpp"
#include "materials/library/library.hpp"

namespace emnet {
namespace {

bool is_in_word(char c) {
  return is_digit(c) || c == '_' || (c & 0x80) != 0 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/// Whether pi is a factor within a sine, cosine or tangent, and nothing there turns radians into degrees.
bool seems_in_radians(std::string_view text) {
  if (text.find("pi") == std::string_view::npos) return false;
  int depth = 0;  // of brackets, from the outermost such function's
  bool has_pi = false;
  std::string_view last;
  while (!text.empty()) {
    const auto word_size = static_cast<size_t>(std::ranges::find_if_not(text, is_in_word) - text.begin());
    const std::string_view token = text.substr(0, std::max<size_t>(word_size, 1));
    text.remove_prefix(token.size());
    if (token == " ") continue;
    if (token == "(" && (depth > 0 || last == "sin" || last == "cos" || last == "tan")) ++depth;
    if (token == ")" && depth > 0) --depth;
    if (depth > 0 && (token.ends_with("rad") || token == "180" || token == "360" || (token == "pi" && last == "/")))
      return false;
    has_pi = has_pi || (depth > 0 && token == "pi");
    last = token;
  }
  return has_pi;
}

class Doubter {
 public:
  Doubter(const std::vector<YamlNode::Member>& own_materials, Warnings& warnings) : warnings_(warnings) {
    for (const YamlNode::Member& entry : own_materials) own_names_.insert(entry.key->text);
  }

  void visit(const YamlNode& node, std::string_view key) {
    for (const YamlNode* item : node.items) visit(*item, key);
    for (const YamlNode::Member& member : node.members) visit(*member.value, member.key->text);
    if (node.kind != YamlNode::Kind::scalar || key == "name") return;
    if (key == "base" || (key == "material" && !own_names_.contains(node.text))) question_material(node);
    if (!has_met_radians_ && seems_in_radians(node.text)) {
      has_met_radians_ = true;
      warnings_.push_back(located(node.where,
                                  "sin, cos and tan take degrees, and pi suggests radians; write 360 for 2*pi, or "
                                  "multiply the angle by (1 rad)"));
    }
  }

 private:
  void question_material(const YamlNode& name) {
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

void warn_of_doubts(const YamlNode& root, const std::vector<YamlNode::Member>& own_materials, Warnings& warnings) {
  Doubter doubter(own_materials, warnings);
  doubter.visit(root, "");
  for (const YamlNode::Member& entry : own_materials) {
    if (entry.key->where.file != root.where.file) doubter.visit(*entry.value, "");
  }
}

}  // namespace emnet
