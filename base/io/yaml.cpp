#include "base/io/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <array>
#include <map>
#include <sstream>
#include <unordered_set>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/io/yaml_writer.hpp"

namespace emnet {
namespace {

using Kind = YamlNode::Kind;

constexpr const char* too_deep = "the values are nested over 200 deep";

bool leaves_parenthesis_open(const YamlNode& node) {
  return node.kind == Kind::scalar && !node.quoted &&
         std::count(node.text.begin(), node.text.end(), '(') > std::count(node.text.begin(), node.text.end(), ')');
}

/// `text` is the file from a scalar's start on. yaml-cpp lets an unclosed quote swallow all of it.
bool leaves_quote_open(std::string_view text) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return false;
  const std::string_view escape = text[0] == '"' ? "\\" : "''";
  for (size_t at = 1; at < text.size(); ++at) {
    if (text.substr(at).starts_with(escape)) {
      ++at;
    } else if (text[at] == text[0]) {
      return false;
    }
  }
  return true;
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const SourceFile& source, std::deque<YamlNode>& nodes) : source_(source), nodes_(nodes) {}

  const YamlNode* root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (root_ != nullptr) throw InputError(place(mark), "a model is one YAML document, but more text follows it");
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { finish(start(Kind::null, mark), anchor, {}); }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    refuse_tag(tag, mark);
    YamlNode& node = start(Kind::scalar, mark);
    node.text = value;
    node.quoted = tag == "!";
    if (leaves_quote_open(std::string_view(source_.text).substr(std::min<size_t>(mark.pos, source_.text.size())))) {
      node.fail("this quote is never closed");
    }
    finish(node, anchor, {});
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(place(mark), "this alias is inside the value that it refers to");
    aliased_ += found->second.second.values;
    if (aliased_ > limits::aliased_values) {
      throw InputError(place(mark), "written out, the aliases up to here add over 10 million values");
    }
    finish(*found->second.first, YAML::NullAnchor, found->second.second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    refuse_tag(tag, mark);
    open_.push_back({&start(Kind::list, mark), anchor, style == YAML::EmitterStyle::Flow, {}, {}});
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    refuse_tag(tag, mark);
    open_.push_back({&start(Kind::map, mark), anchor, style == YAML::EmitterStyle::Flow, {}, {}});
  }

  void OnSequenceEnd() override {
    const Open list = close();
    for (const YamlNode* item : list.children) {
      if (!list.flow || list.node->items.empty() || !rejoin(list.node->items.back(), *item)) {
        list.node->items.push_back(item);
      }
    }
    finish(*list.node, list.anchor, list.extent);
  }

  void OnMapEnd() override {
    const Open map = close();
    std::vector<YamlNode::Member>& members = map.node->members;
    members.reserve(map.children.size() / 2);
    for (size_t k = 0; k + 1 < map.children.size(); k += 2) {
      const YamlNode* key = map.children[k];
      const YamlNode* value = map.children[k + 1];
      if (value->kind == Kind::null) {
        if (map.flow && !members.empty() && rejoin(members.back().value, *key)) continue;
        const bool follows_digit =
            !members.empty() && !members.back().value->text.empty() && is_digit(members.back().value->text.back());
        if (map.flow && (parse_number(key->text) || (follows_digit && is_digit(key->text[0])))) {
          key->fail("a stray number; a decimal needs a point, not a comma");
        }
        value = &nodes_.emplace_back(
            YamlNode{Kind::null, false, key->where, {}, {}, {}});  // its own mark is the next line's
      }
      key->scalar("a key");
      members.push_back({key, value});
    }
    resolve_keys(members);
    finish(*map.node, map.anchor, map.extent);
  }

 private:
  /// With aliases written out.
  struct Extent {
    size_t values = 1, depth = 1;
  };

  struct Open {
    YamlNode* node;
    YAML::anchor_t anchor;
    bool flow;
    std::vector<const YamlNode*> children;
    Extent extent;
  };

  Location place(const YAML::Mark& mark) const { return {&source_, mark.line + 1, mark.column + 1}; }

  YamlNode& start(Kind kind, const YAML::Mark& mark) {
    YamlNode& node = nodes_.emplace_back();
    node.kind = kind;
    node.where = place(mark);
    return node;
  }

  Open close() {
    Open last = std::move(open_.back());
    open_.pop_back();
    return last;
  }

  /// yaml-cpp passes over any tag, so that `!include steel.yaml` would be a name.
  void refuse_tag(const std::string& tag, const YAML::Mark& mark) const {
    constexpr std::string_view core = "tag:yaml.org,2002:";
    constexpr std::array harmless{"str", "int", "float", "map", "seq"};
    if (tag.empty() || tag == "?" || tag == "!") return;
    if (tag.starts_with(core) && std::ranges::count(harmless, tag.substr(core.size())) != 0) return;
    throw InputError(place(mark), fmt::format("the YAML tag '{}' has no meaning in a model{}",
                                              tag.starts_with(core) ? "!!" + tag.substr(core.size()) : tag,
                                              tag == "!include" ? "; use the key 'include' at the top" : ""));
  }

  void finish(const YamlNode& node, YAML::anchor_t anchor, Extent extent) {
    if (open_.size() + extent.depth > limits::yaml_depth) node.fail(too_deep);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = {&node, extent};
    if (open_.empty()) {
      root_ = &node;
      return;
    }
    Open& parent = open_.back();
    parent.children.push_back(&node);
    parent.extent = {parent.extent.values + extent.values, std::max(parent.extent.depth, extent.depth + 1)};
  }

  /// Inside brackets or braces YAML splits `max(a, b)` at its comma; this puts the pieces together again.
  bool rejoin(const YamlNode*& before, const YamlNode& piece) {
    constexpr size_t longest = 10'000;
    if (!leaves_parenthesis_open(*before) || piece.kind != Kind::scalar || before->text.size() > longest) return false;
    if (before != joined_) before = joined_ = &nodes_.emplace_back(*before);  // the original may have an anchor
    const size_t last_comma = joined_->text.size() + joined_->where.column;
    const bool is_tight =
        piece.where.line == joined_->where.line && static_cast<size_t>(piece.where.column) == last_comma + 1;
    joined_->text += (is_tight ? "," : ", ") + piece.text;
    return true;
  }

  static void resolve_keys(std::vector<YamlNode::Member>& members) {
    std::unordered_set<std::string_view> seen;
    const YamlNode* merged = nullptr;
    for (const auto& [key, value] : members) {
      if (!seen.insert(key->text).second) key->fail(fmt::format("the key '{}' appears twice", key->text));
      if (key->text == "<<") merged = value;
    }
    if (merged == nullptr) return;
    std::erase_if(members, [](const YamlNode::Member& member) { return member.key->text == "<<"; });
    for (const YamlNode* source : merged->is_list() ? merged->items : std::vector{merged}) {
      for (const YamlNode::Member& member : source->map("what '<<' merges")) {
        if (seen.insert(member.key->text).second) members.push_back(member);
      }
    }
  }

  const SourceFile& source_;
  std::deque<YamlNode>& nodes_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::pair<const YamlNode*, Extent>> anchors_;
  size_t aliased_ = 0;
  const YamlNode* root_ = nullptr;
  YamlNode* joined_ = nullptr;
};

/// yaml-cpp holds all that stands in open brackets in memory before it counts their depth.
void refuse_deep_brackets(const SourceFile& source) {
  size_t depth = 0;
  int line = 1;
  char last = ' ';
  bool in_comment = false;
  for (const char c : source.text) {
    line += c == '\n' ? 1 : 0;
    in_comment = c != '\n' && (in_comment || (c == '#' && (last == ' ' || last == '\n')));
    last = c;
    if (in_comment) continue;
    if ((c == ']' || c == '}') && depth > 0) --depth;
    // Brackets in quotes count too, hence the margin.
    if ((c == '[' || c == '{') && ++depth > 10 * limits::yaml_depth) throw InputError({&source, line}, too_deep);
  }
}

std::string explained(const std::string& complaint) {
  if (complaint == YAML::ErrorMsg::END_OF_MAP_FLOW) {
    return "a '}' or ',' is missing here or before; inside braces, a name with '{' in it needs quotes";
  }
  if (complaint == YAML::ErrorMsg::END_OF_SEQ_FLOW) return "a ']' or ',' is missing here or before";
  if (complaint == YAML::ErrorMsg::END_OF_MAP || complaint == YAML::ErrorMsg::MAP_VALUE) {
    return complaint + "; check the indentation, which takes spaces and no tabs";
  }
  return complaint;
}

}  // namespace

YamlDocument::YamlDocument(SourceFile source) : source_(std::move(source)) {
  if (source_.text.size() > limits::model_bytes) throw InputError({&source_}, "a model may be 64 MB at most");
  refuse_deep_brackets(source_);
  std::istringstream stream(source_.text);
  TreeBuilder builder(source_, nodes_);
  try {
    YAML::Parser parser(stream);
    if (parser.HandleNextDocument(builder)) parser.HandleNextDocument(builder);
  } catch (const YAML::DeepRecursion& error) {
    throw InputError({&source_, error.mark.line + 1, 0}, too_deep);
  } catch (const YAML::Exception& error) {
    constexpr int reach = 200;  // bytes before the error, in which its cause may stand
    const size_t first = std::min<size_t>(std::max(error.mark.pos - reach, 0), source_.text.size());
    const std::string lookalike =
        lookalike_in(std::string_view(source_.text).substr(first, std::clamp(error.mark.pos, 0, reach)));
    throw InputError({&source_, error.mark.line + 1, error.mark.column + 1},
                     "not valid YAML: " + explained(error.msg) + lookalike);
  }
  root_ = builder.root();
  if (root_ == nullptr) throw InputError({&source_}, "the file is empty");
}

YamlDocument::YamlDocument(std::string name, const YamlValue& root)
    : YamlDocument(SourceFile{std::move(name), write_yaml(root)}) {
  locate_at_origins(*root_, root);
}

void YamlDocument::locate_at_origins(const YamlNode& node, const YamlValue& value) {
  if (value.origin.file && &node != root_) {
    origins_.insert(value.origin.file);
    const_cast<YamlNode&>(node).where = value.origin.location();  // it is one of nodes_
  }
  for (size_t k = 0; k < node.items.size(); ++k) locate_at_origins(*node.items[k], value.items[k]);
  for (size_t k = 0; k < node.members.size(); ++k) {
    locate_at_origins(*node.members[k].key, value.keys[k]);
    locate_at_origins(*node.members[k].value, value.items[k]);
  }
}

}  // namespace emnet
