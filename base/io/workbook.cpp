// Office Open XML (ECMA-376, part 1): a zip archive of XML parts, which refer to each other through relationships.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <pugixml.hpp>
#include <set>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/encoding.hpp"
#include "base/io/sheet.hpp"
#include "base/io/special_cell.hpp"
#include "base/io/zip_reader.hpp"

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

bool is_set(const pugi::xml_node& node, std::string_view name) {
  return attribute(node, name) == "1" || attribute(node, name) == "true";
}

bool is_cleared(const pugi::xml_node& node, std::string_view name) {
  return attribute(node, name) == "0" || attribute(node, name) == "false";
}

/// The format writes a control character as _xHHHH_, and the _ that starts such a text as _x005F_.
std::string unescaped(std::string_view stored) {
  constexpr size_t size = 7;
  std::string text;
  while (!stored.empty()) {
    unsigned code = 0;
    const bool is_escape = stored.size() >= size && stored.starts_with("_x") && stored[size - 1] == '_' &&
                           std::from_chars(&stored[2], &stored[size - 1], code, 16).ptr == &stored[size - 1];
    if (!is_escape) {
      text += stored[0];
    } else if (code < 0x80) {
      text += code >= ' ' || code == '\r' || code == '\n' ? static_cast<char>(code) : ' ';
    } else if (code < 0xD800) {
      text += decode({'\xFF', '\xFE', static_cast<char>(code & 0xFFU), static_cast<char>(code >> 8U)}).text;
    }
    stored.remove_prefix(is_escape ? size : 1);
  }
  return decode(text).text;
}

/// A string whose parts differ in font is stored in runs.
std::string text_of(const pugi::xml_node& string) {
  std::string text = child(string, "t").child_value();
  for (const pugi::xml_node& run : children(string, "r")) text += child(run, "t").child_value();
  return unescaped(text);
}

size_t whole_number(std::string_view text, size_t below) {
  size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number >= below) throw ValueError("it is damaged");
  return number;
}

/// From 0, for a reference such as "AB7".
size_t column_index_of(std::string_view reference) {
  size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
  }
  if (column == 0 || column > last_column) throw ValueError("it is damaged");
  return column - 1;
}

std::string letters_of(size_t column) {
  std::string letters = column < 26 ? std::string() : letters_of(column / 26 - 1);
  letters += static_cast<char>('A' + column % 26);
  return letters;
}

/// Calls `visit` with each of a row's cells and its column.
template <typename Visit>
void for_each_cell(const pugi::xml_node& row, Visit visit) {
  size_t column = 0;
  for (const pugi::xml_node& cell : children(row, "c")) {
    if (const std::string reference = attribute(cell, "r"); !reference.empty()) column = column_index_of(reference);
    visit(cell, column++);
  }
}

struct Relation {
  std::string id, type, path;
};

class WorkbookReader {
 public:
  explicit WorkbookReader(const SourceFile& file)
      : name_(file.name), archive_(file.text, limits::unpacked_workbook_bytes) {}

  std::vector<Sheet> run() {
    const std::string path = workbook_path();
    if (path.ends_with(".bin")) throw ValueError("it is a binary .xlsb workbook; save it as .xlsx or CSV");
    const pugi::xml_document book = archive_.has(path) ? part(path) : pugi::xml_document();
    if (!is_named(book.document_element().name(), "workbook"))
      throw ValueError("it is an archive, but no .xlsx workbook; save it as .xlsx or CSV");
    const pugi::xml_node calculation = child(book.document_element(), "calcPr");
    awaits_calculation_ = is_set(calculation, "fullCalcOnLoad") || is_cleared(calculation, "calcOnSave") ||
                          is_cleared(calculation, "calcCompleted");
    std::map<std::string, std::string> sheet_parts;
    for (const Relation& relation : relations_of(path)) {
      if (relation.type.ends_with("/worksheet")) sheet_parts[relation.id] = relation.path;
      if (relation.type.ends_with("/sharedStrings") && strings_.empty()) read_strings(relation.path);
      if (relation.type.ends_with("/styles") && date_styles_.empty()) read_styles(relation.path);
    }
    std::vector<Sheet> sheets;
    for (const pugi::xml_node& sheet : children(child(book.document_element(), "sheets"), "sheet")) {
      if (sheets.size() == most_sheets) throw ValueError("it has over 1,000 sheets");
      const auto found = sheet_parts.find(attribute(sheet, "id"));  // a chart's sheet has none
      if (found == sheet_parts.end()) continue;
      sheets.push_back(read_sheet(unescaped(attribute(sheet, "name")), found->second));
      sheets.back().is_hidden = attribute(sheet, "state") == "hidden" || attribute(sheet, "state") == "veryHidden";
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

  /// The relationships of a part, or for an empty path those of the archive.
  std::vector<Relation> relations_of(const std::string& path) {
    const size_t name = path.rfind('/') + 1;
    const std::filesystem::path folder = fmt::format("/{}", path.substr(0, name));
    const pugi::xml_document document = part(fmt::format("{}_rels/{}.rels", path.substr(0, name), path.substr(name)));
    std::vector<Relation> relations;
    for (const pugi::xml_node& relation : children(document.document_element(), "Relationship")) {
      std::string target = attribute(relation, "Target");
      std::ranges::replace(target, '\\', '/');
      relations.push_back({attribute(relation, "Id"), attribute(relation, "Type"),
                           (folder / target).lexically_normal().generic_string().substr(1)});
    }
    return relations;
  }

  std::string workbook_path() {
    for (const Relation& relation : archive_.has("_rels/.rels") ? relations_of("") : std::vector<Relation>()) {
      if (relation.type.ends_with("/officeDocument") && archive_.has(relation.path)) return relation.path;
    }
    return "xl/workbook.xml";
  }

  void read_strings(const std::string& path) {
    const pugi::xml_document document = part(path);
    for (const pugi::xml_node& string : children(document.document_element(), "si"))
      strings_.push_back(text_of(string));
  }

  void read_styles(const std::string& path) {
    if (!archive_.has(path)) return;
    const pugi::xml_document document = part(path);
    std::map<size_t, std::string> codes;
    for (const pugi::xml_node& format : children(child(document.document_element(), "numFmts"), "numFmt"))
      codes[format.attribute("numFmtId").as_uint()] = attribute(format, "formatCode").substr(0, 255);
    for (const pugi::xml_node& style : children(child(document.document_element(), "cellXfs"), "xf")) {
      const size_t id = style.attribute("numFmtId").as_uint();
      date_styles_.push_back(is_date_format(id, codes[id]));
    }
  }

  /// A program that cannot calculate saves 0 for each formula, and asks the spreadsheet to calculate on opening.
  bool may_be_uncalculated(const pugi::xml_node& cell) const {
    return awaits_calculation_ && !child(cell, "f").empty() && parse_number(child(cell, "v").child_value()) == 0;
  }

  /// Those in which a formula has a value that a program has calculated, so that a 0 there may be true as well.
  std::set<size_t> calculated_columns(const std::vector<pugi::xml_node>& rows) const {
    std::set<size_t> columns;
    for (size_t k = 0; k < rows.size() && awaits_calculation_; ++k) {
      for_each_cell(rows[k], [&](const pugi::xml_node& cell, size_t column) {
        if (!child(cell, "f").empty() && parse_number(child(cell, "v").child_value()).value_or(0) != 0)
          columns.insert(column);
      });
    }
    return columns;
  }

  std::optional<SpecialCell::Kind> special_kind(const pugi::xml_node& cell, size_t column) const {
    const std::string type = attribute(cell, "t");
    const pugi::xml_node formula = child(cell, "f");
    const bool has_value = *child(cell, "v").child_value() != '\0';
    if (!formula.empty() && is_total_formula(formula.child_value(), letters_of(column)))
      return SpecialCell::Kind::total;
    if (!formula.empty() && !has_value && type != "inlineStr" && (type != "str" || child(cell, "v").empty()))
      return SpecialCell::Kind::uncalculated;
    if (may_be_uncalculated(cell) && !calculated_columns_.contains(column)) return SpecialCell::Kind::uncalculated;
    const size_t style = cell.attribute("s").as_uint();
    const bool has_date_style = (type.empty() || type == "n") && style < date_styles_.size() && date_styles_[style];
    if (has_value && (has_date_style || type == "d")) return SpecialCell::Kind::date;
    return std::nullopt;
  }

  std::string value_of(const pugi::xml_node& cell) const {
    const std::string type = attribute(cell, "t");
    std::string value = child(cell, "v").child_value();
    if (type == "inlineStr") return text_of(child(cell, "is"));
    if (value.empty()) return value;
    if (type == "str") return unescaped(value);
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
    for_each_cell(row, [&](const pugi::xml_node& cell, size_t column) {
      const auto reference = [&] { return letters_of(column) + std::to_string(number); };
      const std::optional<SpecialCell::Kind> kind = special_kind(cell, column);
      const std::string value =
          kind ? SpecialCell{*kind, reference()}.text() : std::string(without_blanks(value_of(cell)));
      if (value.empty()) return;
      if (!kind && may_be_uncalculated(cell) && doubtful_zero_.empty()) doubtful_zero_ = reference();
      spend(std::max(column + 1, read.cells.size()) - read.cells.size(), value.size());
      read.cells.resize(std::max(read.cells.size(), column + 1));
      read.cells[column] = value;
    });
    return read;
  }

  Sheet read_sheet(const std::string& name, const std::string& path) {
    Sheet sheet{nullptr, name};
    std::string lines;
    const pugi::xml_document document = part(path);
    size_t last = 0;
    int first_hidden = 0;
    const std::vector<pugi::xml_node> rows = children(child(document.document_element(), "sheetData"), "row");
    calculated_columns_ = calculated_columns(rows);
    doubtful_zero_.clear();
    for (const pugi::xml_node& row : rows) {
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
      if (first_hidden == 0 && is_set(row, "hidden") && std::ranges::any_of(read.cells, is_number))
        first_hidden = read.line;
      if (!read.cells.empty()) sheet.rows.push_back(std::move(read));
    }
    sheet.source = std::make_shared<SourceFile>(SourceFile{fmt::format("{}[{}]", name_, name), lines, "a workbook"});
    if (first_hidden != 0) {
      sheet.warnings.push_back(located({sheet.source.get(), first_hidden},
                                       "this row is hidden or filtered out, but such rows are read too"));
    }
    if (!doubtful_zero_.empty()) {
      sheet.warnings.push_back(
          located({sheet.source.get()}, fmt::format("the formula in cell {} is read as its saved 0, which may never "
                                                    "have been calculated; recalculate the workbook and save it",
                                                    doubtful_zero_)));
    }
    return sheet;
  }

  const std::string& name_;
  ZipReader archive_;
  std::vector<std::string> strings_;
  std::vector<bool> date_styles_;
  bool awaits_calculation_ = false;
  std::set<size_t> calculated_columns_;  // of the sheet that is being read, as is the next
  std::string doubtful_zero_;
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
