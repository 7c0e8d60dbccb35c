#include "networks/format/table_reference.hpp"

#include <fmt/core.h>

#include "networks/description/table.hpp"

namespace emnet {

TableReference::TableReference(const YamlNode& node, std::string_view part) : file(&node) {
  if (!node.is_map()) return;
  description::allow_keys_of<description::TableFile>(node, {part == "curve" ? "sheet" : "curve"});
  file = &node.at("file");
  if (const YamlNode* name = node.find(part)) options.sheet = name->scalar(fmt::format("'{}'", part));
  if (const YamlNode* mark = node.find("decimal"))
    options.decimal = mark->one_of("decimal mark", {"point", "comma"}) == 0 ? '.' : ',';
  if (const YamlNode* columns = node.find("columns")) {
    for (const YamlNode* heading : columns->list("'columns'"))
      options.columns.push_back(heading->scalar("a column's heading"));
  }
}

}  // namespace emnet
