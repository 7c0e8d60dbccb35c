#include "networks/format/includes.hpp"

#include <fmt/core.h>

#include <array>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "networks/description/model_yaml.hpp"

namespace emnet {
namespace {

using Members = Includes::Members;

/// The included entries that `own` does not replace, and then `own`.
Members merged(const std::vector<const Members*>& included, const YamlNode* section, std::string_view kind) {
  Members own = section != nullptr ? section->map(fmt::format("'{}s'", kind)) : Members();
  if (included.empty()) return own;
  std::map<std::string_view, const YamlNode*> keys;  // null for an own one
  for (const YamlNode::Member& member : own) keys[member.key->text] = nullptr;
  Members all;
  for (const Members* members : included) {
    for (const YamlNode::Member& member : *members) {
      const auto [found, is_new] = keys.try_emplace(member.key->text, member.key);
      if (is_new) all.push_back(member);
      if (found->second == nullptr || found->second == member.key) continue;
      const Location& other = found->second->where;
      member.key->fail(
          fmt::format("the {} '{}' also appears in {}:{}; give it in the file that includes both, or rename one", kind,
                      member.key->text, other.file->name, other.line));
    }
  }
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

}  // namespace

const YamlNode* section_of(const YamlNode& root, std::string_view key) {
  const YamlNode* section = root.find(key);
  return section != nullptr && section->kind == YamlNode::Kind::null ? nullptr : section;
}

std::string_view length_unit_of(const YamlNode& root) {
  const YamlNode* units = section_of(root, "units");
  if (units == nullptr) return "m";
  description::allow_keys_of<description::Units>(*units);
  const std::vector<std::string_view> known{"m", "cm", "mm", "in"};
  return units->find("length") == nullptr ? "m" : known[units->at("length").one_of("unit", known)];
}

Includes::Includes(const YamlNode& root, NamedFiles& files) {
  if (root.find("emnet") == nullptr)
    root.fail("this is not an emnet model: it must be a map of keys with 'emnet: 1' among them");
  description::check_top_level(root);
  length_unit_ = length_unit_of(root);
  all_ = read(root, files);
}

std::string Includes::path_of(const YamlNode& written, std::string_view key) const {
  const std::string& name = written.scalar(fmt::format("'{}'", key));
  const auto folder = folders_.find(written.where.file);
  return folder == folders_.end() ? name : (folder->second / name).string();
}

Includes::Shared Includes::read(const YamlNode& root, NamedFiles& files) {
  std::vector<const Members*> parameters;
  std::vector<const Members*> materials;
  if (const YamlNode* list = section_of(root, "include")) {
    if (list->items.size() > limits::included_files) list->fail("a model may include 100 files at most");
    for (const YamlNode* name : list->is_list() ? list->items : std::vector{list}) {
      const Shared& shared = include(*name, files);
      parameters.push_back(&shared.parameters);
      materials.push_back(&shared.materials);
    }
  }
  return {merged(parameters, section_of(root, "parameters"), "parameter"),
          merged(materials, section_of(root, "materials"), "material")};
}

const Includes::Shared& Includes::include(const YamlNode& name, NamedFiles& files) {
  std::string written = path_of(name, "include");
  replace_all(written, "\\", "/");
  const std::filesystem::path path = written;
  const auto [entry, is_new] = by_path_.try_emplace(path.lexically_normal().string());
  if (entry->second) return *entry->second;
  if (!is_new) name.fail(fmt::format("'{}' includes itself, through this", name.text));
  if (by_path_.size() > limits::included_files) name.fail("a model may include 100 files at most");

  const SourceFile& file = files.read(written, name.where);
  if (is_workbook(file.text)) name.fail("'include' takes a YAML file; a material's 'bh' takes a workbook");
  bytes_ += file.text.size();
  if (bytes_ > limits::model_bytes) name.fail("the included files may hold 64 MB at most");
  const YamlNode& root = documents_.emplace_back(file).root();
  folders_[root.where.file] = path.parent_path();
  description::check_top_level(root);
  const bool states_its_unit =
      section_of(root, "units") != nullptr || root.find("network") != nullptr || root.find("geometry") != nullptr;
  if (states_its_unit && length_unit_of(root) != length_unit_ && section_of(root, "parameters") != nullptr) {
    name.fail(fmt::format(
        "'{}' has its lengths in {}, and the model in {}; in a file that both kinds share, leave out 'units' and "
        "write each length with its unit, as in 10 mm",
        name.text, length_unit_of(root), length_unit_));
  }
  return entry->second.emplace(read(root, files));
}

}  // namespace emnet
