#include "networks/format/pack.hpp"

#include <fmt/core.h>

#include <charconv>

namespace emnet {
namespace {

constexpr std::string_view mark = "emnet pack ";
constexpr size_t pack_version = 1;

[[noreturn]] void refuse_damage() { throw InputError("this packed model is cut short or damaged"); }

size_t whole_number(std::string_view text) {
  size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) refuse_damage();
  return number;
}

std::string_view take_line(std::string_view& bytes, size_t length) {
  if (length >= bytes.size() || bytes[length] != '\n') refuse_damage();
  const std::string_view line = bytes.substr(0, length);
  bytes.remove_prefix(length + 1);
  return line;
}

size_t take_number(std::string_view& bytes) { return whole_number(take_line(bytes, bytes.find('\n'))); }

std::string take_field(std::string_view& bytes) {
  const size_t length = take_number(bytes);
  return std::string(take_line(bytes, length));
}

std::string field(std::string_view text) { return fmt::format("{}\n{}\n", text.size(), text); }

}  // namespace

std::string pack(const PackedModel& model) {
  std::string bytes = fmt::format("{}{}\n", mark, pack_version) + field(std::to_string(model.files.size()));
  bytes += field(model.source.name) + field(model.source.text);
  for (const auto& [name, file] : model.files) bytes += field(name) + field(file.name) + field(file.text);
  return bytes;
}

PackedModel unpack(std::string_view bytes) {
  if (!bytes.starts_with(mark)) throw InputError("this is not a packed emnet model");
  bytes.remove_prefix(mark.size());
  if (const size_t version = take_number(bytes); version != pack_version) {
    throw InputError(
        fmt::format("this model is packed in version {}, and this emnet reads version {}; use a later emnet", version,
                    pack_version));
  }
  const size_t count = whole_number(take_field(bytes));
  PackedModel model{{take_field(bytes), take_field(bytes)}, {}};
  for (size_t k = 0; k < count; ++k) {
    SourceFile& file = model.files[take_field(bytes)];
    file = {take_field(bytes), take_field(bytes)};
  }
  if (!bytes.empty()) refuse_damage();
  return model;
}

}  // namespace emnet
