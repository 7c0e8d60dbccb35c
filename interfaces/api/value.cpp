#include "emnet/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/core/text.hpp"

namespace emnet_v1 {
namespace detail {

struct ValueState {
  std::string yaml;
};

}  // namespace detail

namespace {

std::shared_ptr<const detail::ValueState> written(std::string yaml) {
  return std::make_shared<detail::ValueState>(detail::ValueState{std::move(yaml)});
}

std::string number_text(double number) {
  if (!std::isfinite(number)) throw Error(fmt::format("a model's numbers must be finite, and {} is not", number));
  return fmt::format("{}", number);
}

std::string scalar_text(std::string_view text) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
  if (!text.empty() && std::ranges::all_of(text, is_letter) && emnet::lowercase(text) != "null")
    return std::string(text);
  std::string quoted = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ') {
      quoted += fmt::format("\\x{:02x}", static_cast<int>(c));
    } else {
      quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\') += c;
    }
  }
  return quoted + '"';
}

/// On one line if that is short, and otherwise with a line for each part, which an error can then point to.
std::string bracketed(char open, const std::vector<std::string>& parts, char close) {
  constexpr size_t longest_line = 120;
  std::string line = open + emnet::joined(parts) + close;
  if (line.size() <= longest_line && line.find('\n') == std::string::npos) return line;
  std::string text(1, open);
  for (const std::string& row : emnet::split(emnet::joined(parts, ",\n"), '\n')) text.append("\n  ").append(row);
  return text + '\n' + close;
}

}  // namespace

Value::Value() : state_(written("null")) {}
Value::Value(double number) : state_(written(number_text(number))) {}
Value::Value(bool truth) : state_(written(truth ? "true" : "false")) {}
Value::Value(std::string_view text) : state_(written(scalar_text(text))) {}

Value::Value(const List& items) {
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const Value& item : items) parts.push_back(item.yaml());
  state_ = written(bracketed('[', parts, ']'));
}

Value::Value(const Map& members) {
  std::vector<std::string> parts;
  parts.reserve(members.size());
  for (const auto& [key, value] : members) parts.push_back(scalar_text(key) + ": " + value.yaml());
  state_ = written(bracketed('{', parts, '}'));
}

const std::string& Value::yaml() const { return state_->yaml; }

}  // namespace emnet_v1
