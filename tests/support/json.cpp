#include "support/json.hpp"

#include <nlohmann/json.hpp>

namespace emnet::test {
namespace {

void collect(const nlohmann::json& object, const std::string& prefix, std::map<std::string, double>& numbers) {
  for (const auto& [key, value] : object.items()) {
    if (value.is_object()) {
      collect(value, prefix + key + '.', numbers);
    } else {
      numbers[prefix + key] = value.is_boolean() ? static_cast<double>(value.get<bool>()) : value.get<double>();
    }
  }
}

}  // namespace

std::map<std::string, double> json_numbers(const std::string& text) {
  std::map<std::string, double> numbers;
  collect(nlohmann::json::parse(text), "", numbers);
  return numbers;
}

}  // namespace emnet::test
