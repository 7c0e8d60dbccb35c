#include "support/workbook.hpp"

#include <fmt/core.h>
#include <zlib.h>

namespace emnet::test {
namespace {

std::string little_endian(size_t value, int bytes) {
  std::string text;
  for (int k = 0; k < bytes; ++k) text += static_cast<char>(value >> (8 * k) & 0xFFU);
  return text;
}

/// Without compression, by PKWARE's APPNOTE.
std::string zip_of(const std::vector<std::pair<std::string, std::string>>& files) {
  std::string entries;
  std::string directory;
  for (const auto& [path, bytes] : files) {
    const std::string size = little_endian(bytes.size(), 4);
    const std::string header =
        little_endian(20, 2) + little_endian(0, 8) +
        little_endian(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()), 4) + size + size +
        little_endian(path.size(), 4);
    directory +=
        "PK\1\2" + little_endian(20, 2) + header + std::string(10, '\0') + little_endian(entries.size(), 4) + path;
    entries += "PK\3\4" + header + path + bytes;
  }
  const std::string count = little_endian(files.size(), 2);
  return entries + directory + "PK\5\6" + little_endian(0, 4) + count + count + little_endian(directory.size(), 4) +
         little_endian(entries.size(), 4) + little_endian(0, 2);
}

}  // namespace

std::string workbook_of(const std::vector<std::pair<std::string, std::string>>& sheets, const std::string& strings) {
  std::vector<std::pair<std::string, std::string>> files{{"xl/strings.xml", "<sst>" + strings + "</sst>"}};
  std::string listed;
  std::string relations = R"(<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/>)";
  for (const auto& [name, rows] : sheets) {
    const size_t id = files.size();
    listed += fmt::format(R"(<sheet name="{}" r:id="{}"/>)", name, id);
    relations += fmt::format(R"(<Relationship Id="{0}" Type="x/worksheet" Target="/xl/{0}.xml"/>)", id);
    files.emplace_back(fmt::format("xl/{}.xml", id), "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  files.emplace_back("xl/workbook.xml", "<workbook><sheets>" + listed + "</sheets></workbook>");
  files.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
  return zip_of(files);
}

}  // namespace emnet::test
