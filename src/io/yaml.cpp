#include "io/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <unordered_set>

#include "base/text.hpp"

namespace emnet {
namespace {

using Kind = YamlNode::Kind;

std::string_view described(Kind kind) {
  switch (kind) {
    case Kind::null:
      return "empty";
    case Kind::scalar:
      return "a single value";
    case Kind::list:
      return "a list";
    case Kind::map:
      break;
  }
  return "a map of keys";
}

void require(const YamlNode& node, Kind kind, std::string_view what) {
  if (node.kind != kind)
    node.fail(fmt::format("{} must be {}, but is {}", what, described(kind), described(node.kind)));
}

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
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { finish(start(Kind::null, mark), anchor, 1); }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    YamlNode& node = start(Kind::scalar, mark);
    node.text = value;
    node.quoted = tag == "!";
    if (leaves_quote_open(std::string_view(source_.text).substr(std::min<size_t>(mark.pos, source_.text.size())))) {
      node.fail("this quote is never closed");
    }
    finish(node, anchor, 1);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(place(mark), "this alias stands inside the value that it refers to");
    finish(*found->second.first, YAML::NullAnchor, found->second.second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open_.push_back({&start(Kind::list, mark), anchor, style == YAML::EmitterStyle::Flow, {}, 1});
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open_.push_back({&start(Kind::map, mark), anchor, style == YAML::EmitterStyle::Flow, {}, 1});
  }

  void OnSequenceEnd() override {
    const Open list = close();
    for (const YamlNode* item : list.children) {
      if (!list.flow || list.node->items.empty() || !rejoin(list.node->items.back(), *item)) {
        list.node->items.push_back(item);
      }
    }
    finish(*list.node, list.anchor, list.size);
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
        if (map.flow && parse_number(key->text)) key->fail("a stray number; a decimal needs a point, not a comma");
        value = &nodes_.emplace_back(
            YamlNode{Kind::null, false, key->where, {}, {}, {}});  // its own mark is the next line's
      }
      key->scalar("a key");
      members.push_back({key, value});
    }
    resolve_keys(members);
    finish(*map.node, map.anchor, map.size);
  }

 private:
  struct Open {
    YamlNode* node;
    YAML::anchor_t anchor;
    bool flow;
    std::vector<const YamlNode*> children;
    size_t size;  // in values, with aliases written out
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

  void finish(const YamlNode& node, YAML::anchor_t anchor, size_t size) {
    constexpr size_t most_values = 50'000'000;
    if (size > most_values) node.fail("with its aliases written out, this holds over 50 million values");
    if (anchor != YAML::NullAnchor) anchors_[anchor] = {&node, size};
    if (open_.empty()) {
      root_ = &node;
    } else {
      open_.back().children.push_back(&node);
      open_.back().size += size;
    }
  }

  /// Inside brackets or braces YAML splits `max(a, b)` at its comma; this puts the pieces together again.
  bool rejoin(const YamlNode*& before, const YamlNode& piece) {
    constexpr size_t longest = 10'000;
    if (!leaves_parenthesis_open(*before) || piece.kind != Kind::scalar || before->text.size() > longest) return false;
    YamlNode& whole = nodes_.emplace_back(*before);
    whole.text += ", " + piece.text;
    before = &whole;
    return true;
  }

  static void resolve_keys(std::vector<YamlNode::Member>& members) {
    std::unordered_set<std::string_view> seen;
    const YamlNode* merged = nullptr;
    for (const auto& [key, value] : members) {
      if (!seen.insert(key->text).second) key->fail(fmt::format("the key '{}' stands twice", key->text));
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
  std::map<YAML::anchor_t, std::pair<const YamlNode*, size_t>> anchors_;
  const YamlNode* root_ = nullptr;
};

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
  std::istringstream stream(source_.text);
  TreeBuilder builder(source_, nodes_);
  try {
    YAML::Parser parser(stream);
    if (parser.HandleNextDocument(builder)) parser.HandleNextDocument(builder);
  } catch (const YAML::DeepRecursion& error) {
    throw InputError({&source_, error.mark.line + 1, 0}, "the values are nested too deeply");
  } catch (const YAML::Exception& error) {
    throw InputError({&source_, error.mark.line + 1, error.mark.column + 1}, "not valid YAML: " + explained(error.msg));
  }
  root_ = builder.root();
  if (root_ == nullptr) throw InputError({&source_}, "the file is empty");
}

const std::string& YamlNode::scalar(std::string_view what) const {
  require(*this, Kind::scalar, what);
  return text;
}

const std::vector<const YamlNode*>& YamlNode::list(std::string_view what) const {
  require(*this, Kind::list, what);
  return items;
}

const std::vector<YamlNode::Member>& YamlNode::map(std::string_view what) const {
  require(*this, Kind::map, what);
  return members;
}

const YamlNode* YamlNode::find(std::string_view key) const {
  for (const Member& member : members) {
    if (member.key->text == key) return member.value;
  }
  return nullptr;
}

const YamlNode& YamlNode::at(std::string_view key) const {
  const YamlNode* value = find(key);
  if (value == nullptr) fail(fmt::format("the key '{}' is missing", key));
  return *value;
}

void YamlNode::allow_only(std::string_view what, const std::vector<std::string_view>& keys) const {
  for (const Member& member : map(what)) {
    if (std::find(keys.begin(), keys.end(), member.key->text) != keys.end()) continue;
    member.key->fail(unknown_name("key", member.key->text, {keys.begin(), keys.end()}));
  }
}

int YamlNode::one_of(std::string_view what, const std::vector<std::string_view>& words) const {
  const auto found = std::find(words.begin(), words.end(), scalar(what));
  if (found == words.end()) fail(unknown_name(what, text, {words.begin(), words.end()}));
  return static_cast<int>(found - words.begin());
}

}  // namespace emnet
