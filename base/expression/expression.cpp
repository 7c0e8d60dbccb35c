#include "base/expression/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"
#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/expression/expression_functions.hpp"

namespace emnet {
namespace {

using Function = ExpressionFunction;
using Rule = Expression::Rule;

bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}
bool continues_name(char c) { return starts_name(c) || is_digit(c); }

/// A variable may be a result's path, such as magnets.pole[2].b.
bool continues_path(char c) { return continues_name(c) || c == '.' || c == '[' || c == ']'; }

/// Text from a document or an input method has its own minus and blanks.
std::string with_plain_signs(std::string_view text) {
  std::string plain(text);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return plain;
  replace_all(plain, "\u2212", "-");
  for (const char* blank : {"\u00a0", "\u2009", "\u202f", "\u3000"}) replace_all(plain, blank, " ");
  return plain;
}

}  // namespace

/// Recursive descent: sum, product, signed, power, operand. So -2^2 is -4, and 2^3^2 is 2^9.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const Expression::Resolver& resolve, Expression& target)
      : text_(with_plain_signs(text)), rest_(text_), resolve_(resolve), target_(target) {}

  void parse() {
    sum();
    if (peek() == ',') fail("a decimal needs a point, not a comma");
    if (starts_name(peek())) fail(fmt::format("an operator is missing before '{}', which is no unit here", rest_));
    if (!rest_.empty()) fail(fmt::format("'{}' is not expected", rest_));
    target_.seems_in_radians_ = angle_has_pi_ && !angle_is_converted_;
  }

 private:
  using Instruction = Expression::Instruction;

  [[noreturn]] void fail(const std::string& cause) const {
    throw ValueError(fmt::format("cannot read '{:.200}': {:.200}", text_, cause));
  }

  char peek() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
    return rest_.empty() ? '\0' : rest_.front();
  }

  std::string_view next_name() const {
    return rest_.substr(0, std::ranges::find_if_not(rest_, continues_path) - rest_.begin());
  }

  bool take(char symbol) {
    if (peek() != symbol) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void push(const Instruction& instruction) {
    target_.code_.push_back(instruction);
    target_.stack_size_ = std::max(target_.stack_size_, ++height_);
  }
  void apply(Dual (*function)(const Dual&), Rule rule) {
    target_.code_.push_back({Instruction::Kind::unary, 0, 0, function, nullptr, rule});
  }
  void apply(Dual (*function)(const Dual&, const Dual&), Rule rule) {
    target_.code_.push_back({Instruction::Kind::binary, 0, 0, nullptr, function, rule});
    --height_;
  }

  void note_conversion_if(bool converts) {
    angle_is_converted_ = angle_is_converted_ || (open_angles_ > 0 && converts);
  }

  void sum() {
    product();
    for (char symbol = peek(); take('+') || take('-'); symbol = peek()) {
      product();
      if (symbol == '+') apply([](const Dual& a, const Dual& b) { return a + b; }, Rule::same);
      if (symbol == '-') apply([](const Dual& a, const Dual& b) { return a - b; }, Rule::same);
    }
  }

  void product() {
    signed_power();
    for (char symbol = peek(); take('*') || take('/'); symbol = peek()) {
      if (peek() == '*') fail("a power is written with ^");
      note_conversion_if(symbol == '/' && next_name() == "pi");
      signed_power();
      if (symbol == '*') apply([](const Dual& a, const Dual& b) { return a * b; }, Rule::product);
      if (symbol == '/') apply([](const Dual& a, const Dual& b) { return a / b; }, Rule::quotient);
    }
  }

  void signed_power() {
    if (++depth_ > limits::expression_depth) fail("it is nested over 100 deep");
    if (take('-')) {
      signed_power();
      apply([](const Dual& x) { return -x; }, Rule::same);
    } else if (take('+')) {
      signed_power();
    } else {
      operand();
      if (take('^')) {
        signed_power();
        apply(power, Rule::power);
      }
    }
    --depth_;
  }

  void operand() {
    if (take('(')) {
      sum();
      if (peek() == ',') fail("a decimal needs a point, not a comma");
      if (!take(')')) fail("a ')' is missing");
      unit();
    } else if (starts_name(peek())) {
      const std::string_view name = next_name();
      rest_.remove_prefix(name.size());
      take('(') ? call(name) : variable(name);
      if (name == "pi") unit();
    } else {
      number();
      unit();
    }
  }

  void number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error == std::errc::result_out_of_range) fail("the number is out of range");
    if (error != std::errc())
      fail(rest_.empty() ? "a value is missing at its end" : fmt::format("'{}' is not expected", rest_));
    rest_.remove_prefix(end - rest_.data());
    note_conversion_if(value == 180 || value == 360);
    push({Instruction::Kind::constant, 0, value});
  }

  void variable(std::string_view name) {
    angle_has_pi_ = angle_has_pi_ || (open_angles_ > 0 && name == "pi");
    note_conversion_if(name.ends_with("rad"));
    if (name == "pi") return push({Instruction::Kind::constant, 0, pi});
    const int variable = resolve_(name);
    push({Instruction::Kind::variable, variable});
    if (variable >= 0 && named_.insert(variable).second) target_.parameters_.push_back(variable);
  }

  void call(std::string_view name) {
    const std::span<const Function> functions = expression_functions();
    const auto function = std::ranges::find(functions, name, &Function::name);
    if (function == functions.end()) {
      std::vector<std::string> known;
      known.reserve(functions.size());
      for (const Function& other : functions) known.emplace_back(other.name);
      fail(unknown_name("function", name, known));
    }
    const size_t angles = function->rule == Rule::of_angle ? 1 : 0;
    open_angles_ += angles;
    sum();
    open_angles_ -= angles;
    if (function->unary != nullptr) {
      apply(function->unary, function->rule);
    } else {
      if (!take(',')) fail(fmt::format("{} takes two values", name));
      const char* const first_comma = rest_.data() - 1;
      do {
        sum();
        apply(function->binary, function->rule);
      } while (function->takes_more && take(','));
      refuse_decimal_comma({first_comma, rest_.data()});
    }
    if (peek() == ',') fail(fmt::format("{} is given too many values", name));
    if (!take(')')) fail("a ')' is missing");
  }

  /// max(0,5, gap) would be read as three values. Its other comma, with a blank after it, gives it away.
  void refuse_decimal_comma(std::string_view values) const {
    if (values.find(", ") == std::string_view::npos) return;
    for (size_t at = values.find(','); at != std::string_view::npos; at = values.find(',', at + 1)) {
      const std::string_view before(text_.data(), values.data() + at);
      const size_t start = before.find_last_not_of("0123456789");
      const bool is_whole = start + 1 < before.size() && !continues_path(before[start]);
      if (is_whole && is_digit(values[at + 1])) fail("a decimal needs a point, not a comma");
    }
  }

  bool is_variable(std::string_view name) const {
    try {
      resolve_(name);
      return true;
    } catch (const ValueError&) {
      return false;
    }
  }

  /// The length of the unit, such as mm or s^2, at the text's start; 0 if there is none.
  static size_t unit_size(std::string_view text) {
    if (text.starts_with('%')) return 1;
    size_t size = std::ranges::find_if_not(text, continues_path) - text.begin();
    if (size == 0 || !starts_name(text[0]) || trimmed(text.substr(size, 8)).starts_with('(')) return 0;
    if (text.substr(size).starts_with('^')) {
      const size_t digit = size + (text.substr(size).starts_with("^-") ? 2 : 1);
      if (digit < text.size() && is_digit(text[digit])) size = digit + 1;
    }
    return find_unit(text.substr(0, size)) ? size : 0;
  }

  /// A unit after a value. It goes on over a blank, and over * or / unless a variable's name follows.
  void unit() {
    peek();
    size_t size = unit_size(rest_);
    if (size == 0) return;
    while (size < rest_.size() && std::string_view(" */").find(rest_[size]) != std::string_view::npos) {
      const std::string_view next = rest_.substr(size + 1, unit_size(rest_.substr(size + 1)));
      if (next.empty() || (rest_[size] != ' ' && is_variable(next.substr(0, next.find('^'))))) break;
      size += 1 + next.size();
    }
    const std::optional<Unit> found = find_unit(rest_.substr(0, size));
    if (!found) fail(fmt::format("unknown unit '{}'", rest_.substr(0, size)));
    note_conversion_if(rest_.substr(0, size).find("rad") != std::string_view::npos);
    target_.code_.push_back({Instruction::Kind::unit, static_cast<int>(target_.units_.size())});
    target_.units_.push_back(*found);
    rest_.remove_prefix(size);
  }

  std::string text_;
  std::string_view rest_;
  const Expression::Resolver& resolve_;
  Expression& target_;
  std::set<int> named_;
  size_t depth_ = 0;
  size_t height_ = 0;
  size_t open_angles_ = 0;  // the sines, cosines and tangents around this place
  bool angle_has_pi_ = false;
  bool angle_is_converted_ = false;
};

Expression::Expression(double constant) : code_{{Instruction::Kind::constant, 0, constant}} {}

Expression::Expression(std::string_view text, const Resolver& resolve) {
  ExpressionParser(text, resolve, *this).parse();
}

Dual Expression::evaluate(std::span<const Dual> parameters, std::span<const int> indices) const {
  const auto operand = [&](const Instruction& step) -> Dual {
    if (step.kind == Instruction::Kind::constant) return step.constant;
    return step.variable >= 0 ? parameters[step.variable] : Dual(indices[-1 - step.variable]);
  };
  if (code_.size() == 1) return operand(code_[0]);

  thread_local std::vector<Dual> stack;
  if (stack.size() < stack_size_) stack.resize(stack_size_);
  size_t height = 0;
  for (const Instruction& step : code_) {
    if (step.kind == Instruction::Kind::unary) {
      stack[height - 1] = step.unary(stack[height - 1]);
    } else if (step.kind == Instruction::Kind::binary) {
      --height;
      stack[height - 1] = step.binary(stack[height - 1], stack[height]);
    } else {
      stack[height++] = operand(step);
    }
    if (std::isnan(stack[height - 1].value)) return stack[height - 1];  // or min and max would hide it
  }
  return stack[0];
}

bool Expression::is_variable_name(std::string_view name) {
  return !name.empty() && starts_name(name[0]) && std::all_of(name.begin(), name.end(), continues_name) && name != "pi";
}

}  // namespace emnet
