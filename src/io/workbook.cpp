// Office Open XML (ECMA-376, part 1): a zip archive of XML parts, which refer to each other through relationships.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <pugixml.hpp>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/cell_text.hpp"
#include "io/encoding.hpp"
#include "io/sheet.hpp"
#include "io/zip_reader.hpp"

namespace emnet {
namespace {

constexpr size_t most_sheets = 1000;
constexpr size_t last_row = 1'048'576;  // Excel's own
constexpr size_t last_column = 16'384;

/// Some programs write a namespace's prefix before each name.
bool is_named(std::string_view qualified, std::string_view name) {
  return qualified.substr(qualified.find(':') + 1) == name;
}

std::vector<pugi::xml_node> children(const pugi::xml_node& parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node& node : parent) {
    if (is_named(node.name(), name)) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& node) { return is_named(node.name(), name); });
}

std::string attribute(const pugi::xml_node& node, std::string_view name) {
  return node.find_attribute([&](const pugi::xml_attribute& given) { return is_named(given.name(), name); }).value();
}

/// A string whose parts differ in font is stored in runs.
std::string text_of(const pugi::xml_node& string) {
  std::string text = child(string, "t").child_value();
  for (const pugi::xml_node& run : children(string, "r")) text += child(run, "t").child_value();
  return decode(text).text;
}

size_t whole_number(std::string_view text, size_t below) {
  size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number >= below) throw ValueError("it is damaged");
  return number;
}

/// From 0, for a reference such as "AB7".
size_t column_of(std::string_view reference) {
  size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
  }
  if (column == 0 || column > last_column) throw ValueError("it is damaged");
  return column - 1;
}

class WorkbookReader {
 public:
  explicit WorkbookReader(const SourceFile& file)
      : name_(file.name), archive_(file.text, limits::unpacked_workbook_bytes) {}

  std::vector<Sheet> run() {
    if (!archive_.read("xl/workbook.xml"))
      throw ValueError("it is an archive, but no .xlsx workbook; save it as .xlsx or CSV");
    std::map<std::string, std::string> sheet_parts;
    const pugi::xml_document relations = part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node& relation : children(relations.document_element(), "Relationship")) {
      const std::string path =
          (std::filesystem::path("/xl") / attribute(relation, "Target")).lexically_normal().string().substr(1);
      if (attribute(relation, "Type").ends_with("/worksheet")) sheet_parts[attribute(relation, "Id")] = path;
      if (attribute(relation, "Type").ends_with("/sharedStrings") && strings_.empty()) read_strings(path);
    }
    const pugi::xml_document book = part("xl/workbook.xml");
    std::vector<Sheet> sheets;
    for (const pugi::xml_node& sheet : children(child(book.document_element(), "sheets"), "sheet")) {
      if (sheets.size() == most_sheets) throw ValueError("it has over 1,000 sheets");
      const auto found = sheet_parts.find(attribute(sheet, "id"));  // a chart's sheet has none
      if (found != sheet_parts.end())
        sheets.push_back(read_sheet(decode(attribute(sheet, "name")).text, found->second));
    }
    if (sheets.empty()) throw ValueError("it has no sheet");
    return sheets;
  }

 private:
  pugi::xml_document part(const std::string& path) {
    const std::optional<std::string> xml = archive_.read(path);
    pugi::xml_document document;
    if (!xml || !document.load_buffer(xml->data(), xml->size(), pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      throw ValueError(fmt::format("its part '{}' is {}", path, xml ? "damaged" : "missing"));
    }
    return document;
  }

  void read_strings(const std::string& path) {
    const pugi::xml_document document = part(path);
    for (const pugi::xml_node& string : children(document.document_element(), "si"))
      strings_.push_back(text_of(string));
  }

  std::string value_of(const pugi::xml_node& cell) const {
    const std::string type = attribute(cell, "t");
    std::string value = child(cell, "v").child_value();
    if (type == "inlineStr") return text_of(child(cell, "is"));
    if (value.empty()) return child(cell, "f").empty() || type == "str" ? "" : std::string(uncalculated_formula);
    if (type == "s") return strings_[whole_number(value, strings_.size())];
    if (type == "b") return value == "0" ? "false" : "true";
    // A stored number is never in thousands, and a fourth decimal says so.
    if ((type.empty() || type == "n") && WrittenNumber(value).mark == WrittenNumber::Mark::either) value += '0';
    return decode(value).text;
  }

  /// Shared strings and far cells make a sheet larger than its XML.
  void spend(size_t cells, size_t bytes) {
    cells_ += cells;
    bytes_ += bytes;
    if (cells_ > limits::table_cells) throw ValueError("its sheets span over 10 million cells");
    if (bytes_ > limits::unpacked_workbook_bytes) throw ValueError("its sheets hold over 32 MB of text");
  }

  Sheet::Row read_row(const pugi::xml_node& row, size_t number) {
    Sheet::Row read{static_cast<int>(number)};
    size_t column = 0;
    for (const pugi::xml_node& cell : children(row, "c")) {
      if (const std::string reference = attribute(cell, "r"); !reference.empty()) column = column_of(reference);
      if (const std::string value(without_blanks(value_of(cell))); !value.empty()) {
        spend(std::max(column + 1, read.cells.size()) - read.cells.size(), value.size());
        read.cells.resize(std::max(read.cells.size(), column + 1));
        read.cells[column] = value;
      }
      ++column;
    }
    return read;
  }

  Sheet read_sheet(const std::string& name, const std::string& path) {
    Sheet sheet{nullptr, name};
    std::string lines;
    const pugi::xml_document document = part(path);
    size_t last = 0;
    for (const pugi::xml_node& row : children(child(document.document_element(), "sheetData"), "row")) {
      const std::string given = attribute(row, "r");
      const size_t number = given.empty() ? last + 1 : whole_number(given, last_row + 1);
      if (number <= last) throw ValueError("it is damaged");
      spend(0, number - last);
      lines.append(number - std::max<size_t>(last, 1), '\n');
      last = number;
      Sheet::Row read = read_row(row, number);
      std::string line = joined(read.cells, "\t");
      std::ranges::replace(line, '\n', ' ');
      lines += line;
      if (!read.cells.empty()) sheet.rows.push_back(std::move(read));
    }
    sheet.source = std::make_shared<SourceFile>(SourceFile{fmt::format("{}[{}]", name_, name), lines, "a workbook"});
    return sheet;
  }

  const std::string& name_;
  ZipReader archive_;
  std::vector<std::string> strings_;
  size_t cells_ = 0, bytes_ = 0;
};

}  // namespace

std::vector<Sheet> read_workbook(const SourceFile& file) {
  try {
    return WorkbookReader(file).run();
  } catch (const ValueError& error) {
    throw InputError({&file}, fmt::format("cannot read the workbook: {}", error.what()));
  }
}

}  // namespace emnet
