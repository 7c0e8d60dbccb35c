#include "io/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/constants.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace emnet {
namespace {

constexpr size_t deepest_nesting = 100;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}
bool continues_name(char c) { return starts_name(c) || is_digit(c); }

/// A variable may be a result's path, such as magnets.pole[2].b.
bool continues_path(char c) { return continues_name(c) || c == '.' || c == '[' || c == ']'; }

/// Exactly 0 and 1 at the multiples of 90 degrees, so that a quarter turn leaves nothing behind.
double sine_of_degrees(double angle) {
  angle = std::remainder(angle, 360);
  if (std::abs(angle) > 90) angle = std::copysign(180, angle) - angle;
  return std::sin(angle * degree);
}
double cosine_of_degrees(double angle) { return sine_of_degrees(90 - std::abs(std::remainder(angle, 360))); }

Dual sine(const Dual& x) { return chain(x, sine_of_degrees(x.value), degree * cosine_of_degrees(x.value)); }
Dual cosine(const Dual& x) { return chain(x, cosine_of_degrees(x.value), -degree * sine_of_degrees(x.value)); }
Dual arcsine(const Dual& x) {
  return chain(x, std::asin(x.value) / degree, 1 / (degree * std::sqrt(1 - x.value * x.value)));
}

Dual arctangent(const Dual& y, const Dual& x) {
  const double angle = std::atan2(y.value, x.value) / degree;
  if (!y.varies() && !x.varies()) return angle;
  const double norm = degree * (x.value * x.value + y.value * y.value);
  return chain(y, x, angle, x.value / norm, -y.value / norm);
}

Dual power(const Dual& base, const Dual& exponent) {
  const double value = std::pow(base.value, exponent.value);
  const double by_base = exponent.value == 0 ? 0 : exponent.value * std::pow(base.value, exponent.value - 1);
  return chain(base, value, by_base) + chain(exponent, 0, value == 0 ? 0 : value * std::log(base.value));
}

Dual modulo(const Dual& a, const Dual& b) { return a - b * std::floor(a.value / b.value); }

struct Function {
  std::string_view name;
  Dual (*unary)(const Dual&) = nullptr;
  Dual (*binary)(const Dual&, const Dual&) = nullptr;
  bool takes_more = false;
};

constexpr auto functions = std::to_array<Function>({
    {"sqrt", sqrt},
    {"abs", abs},
    {"ln", log},
    {"exp", exp},
    {"floor", [](const Dual& x) { return Dual(std::floor(x.value)); }},
    {"sin", sine},
    {"cos", cosine},
    {"tan", [](const Dual& x) { return sine(x) / cosine(x); }},
    {"asin", arcsine},
    {"acos", [](const Dual& x) { return 90 - arcsine(x); }},
    {"atan", [](const Dual& x) { return arctangent(x, 1); }},
    {"atan2", nullptr, arctangent},
    {"mod", nullptr, modulo},
    {"min", nullptr, min, true},
    {"max", nullptr, max, true},
});

}  // namespace

/// Recursive descent: sum, product, signed, power, operand. So -2^2 is -4, and 2^3^2 is 2^9.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const Expression::Resolver& resolve, Expression& target)
      : text_(text), rest_(text), resolve_(resolve), target_(target) {}

  void parse() {
    sum();
    if (peek() == ',') fail("a decimal needs a point, not a comma");
    if (starts_name(peek())) fail(fmt::format("an operator is missing before '{}' (values take no unit)", rest_));
    if (!rest_.empty()) fail(fmt::format("'{}' is not expected", rest_));
  }

 private:
  using Instruction = Expression::Instruction;

  [[noreturn]] void fail(const std::string& cause) const {
    throw ValueError(fmt::format("cannot read '{:.200}': {:.200}", text_, cause));
  }

  char peek() {
    rest_ = trimmed(rest_);
    return rest_.empty() ? '\0' : rest_.front();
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
  void apply(Dual (*function)(const Dual&)) { target_.code_.push_back({Instruction::Kind::unary, 0, 0, function}); }
  void apply(Dual (*function)(const Dual&, const Dual&)) {
    target_.code_.push_back({Instruction::Kind::binary, 0, 0, nullptr, function});
    --height_;
  }

  void sum() {
    product();
    for (char symbol = peek(); take('+') || take('-'); symbol = peek()) {
      product();
      if (symbol == '+') apply([](const Dual& a, const Dual& b) { return a + b; });
      if (symbol == '-') apply([](const Dual& a, const Dual& b) { return a - b; });
    }
  }

  void product() {
    signed_power();
    for (char symbol = peek(); take('*') || take('/'); symbol = peek()) {
      if (peek() == '*') fail("a power is written with ^");
      signed_power();
      if (symbol == '*') apply([](const Dual& a, const Dual& b) { return a * b; });
      if (symbol == '/') apply([](const Dual& a, const Dual& b) { return a / b; });
    }
  }

  void signed_power() {
    if (++depth_ > deepest_nesting) fail("it is nested over 100 deep");
    if (take('-')) {
      signed_power();
      apply([](const Dual& x) { return -x; });
    } else if (take('+')) {
      signed_power();
    } else {
      operand();
      if (take('^')) {
        signed_power();
        apply(power);
      }
    }
    --depth_;
  }

  void operand() {
    if (take('(')) {
      sum();
      if (!take(')')) fail("a ')' is missing");
    } else if (starts_name(peek())) {
      const std::string_view name =
          rest_.substr(0, std::find_if_not(rest_.begin(), rest_.end(), continues_path) - rest_.begin());
      rest_.remove_prefix(name.size());
      take('(') ? call(name) : variable(name);
    } else {
      number();
    }
  }

  void number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error == std::errc::result_out_of_range) fail("the number is out of range");
    if (error != std::errc())
      fail(rest_.empty() ? "a value is missing at its end" : fmt::format("'{}' is not expected", rest_));
    rest_.remove_prefix(end - rest_.data());
    push({Instruction::Kind::constant, 0, value});
  }

  void variable(std::string_view name) {
    if (name == "pi") return push({Instruction::Kind::constant, 0, pi});
    const int variable = resolve_(name);
    push({Instruction::Kind::variable, variable});
    std::vector<int>& named = target_.parameters_;
    if (variable >= 0 && std::find(named.begin(), named.end(), variable) == named.end()) named.push_back(variable);
  }

  void call(std::string_view name) {
    const auto* function =
        std::find_if(functions.begin(), functions.end(), [&](const Function& f) { return f.name == name; });
    if (function == functions.end()) {
      std::vector<std::string> known;
      known.reserve(functions.size());
      for (const Function& other : functions) known.emplace_back(other.name);
      fail(unknown_name("function", name, known));
    }
    sum();
    if (function->unary != nullptr) {
      apply(function->unary);
    } else {
      if (!take(',')) fail(fmt::format("{} takes two values", name));
      do {
        sum();
        apply(function->binary);
      } while (function->takes_more && take(','));
    }
    if (peek() == ',') fail(fmt::format("{} is given too many values", name));
    if (!take(')')) fail("a ')' is missing");
  }

  std::string_view text_, rest_;
  const Expression::Resolver& resolve_;
  Expression& target_;
  size_t depth_ = 0;
  size_t height_ = 0;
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
