#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "emnet/base.hpp"

namespace emnet_v1 {

namespace detail {
struct ValueState;
}

class Value;
using List = std::vector<Value>;
using Map = std::vector<std::pair<std::string, Value>>;

/// A model, or a part of one, built in code: whatever its YAML could say.
class EMNET_API Value {
 public:
  /// YAML's null.
  Value();

  /// Throws an Error unless the number is finite.
  Value(double number);
  template <std::integral Integer>
  Value(Integer number) : Value(static_cast<double>(number)) {}
  Value(bool truth);

  /// A name or an expression.
  Value(std::string_view text);
  Value(const std::string& text) : Value(std::string_view(text)) {}
  Value(const char* text) : Value(std::string_view(text)) {}

  Value(const List& items);
  Value(const Map& members);

  Value(const Value&) = default;
  Value& operator=(const Value&) = default;

  /// The text that a Model reads of it, and that the lines of its errors count in.
  const std::string& yaml() const;

 private:
  std::shared_ptr<const detail::ValueState> state_;
};

}  // namespace emnet_v1
