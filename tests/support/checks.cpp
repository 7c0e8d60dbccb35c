#include "support/checks.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/core/error.hpp"
#include "base/core/text.hpp"

namespace emnet::test {

bool operator==(double value, const Near& near) {
  return std::abs(value - near.expected) <= near.relative * std::abs(near.expected) + near.absolute;
}

std::ostream& operator<<(std::ostream& stream, const Near& near) {
  return stream << fmt::format("{} within {:.3g}", near.expected,
                               near.relative * std::abs(near.expected) + near.absolute);
}

bool operator==(const std::string& text, const Containing& containing) {
  return text.find(containing.part) != std::string::npos;
}

std::ostream& operator<<(std::ostream& stream, const Containing& containing) {
  return stream << "..." << containing.part << "...";
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return split(error.what(), '\n').front();
  } catch (const ValueError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace emnet::test
