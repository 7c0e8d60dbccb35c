#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "elements/lumped/circuit.hpp"

namespace emnet {

/// What a number measures, and so how it becomes SI: lengths are in the model's unit, angles in degrees.
/// `si` is of any dimension.
enum class Quantity { length, angle, si, number, current, flux, permeance, flux_density };
enum class Sign { any, not_negative, positive };

/// One of an element's numbers. It may be an expression, so its value comes with each evaluation.
struct Input {
  int index = -1;
  bool given() const { return index >= 0; }
};

struct InputPair {
  Input first;
  Input second;
};

/// The values of an element's inputs at one point: in SI units, finite, and of the sign that it asked for.
struct InputValues {
  std::span<const Dual> values;
  const Material& material;

  /// 0 for an optional input that was not given.
  Dual operator[](Input input) const { return input.given() ? values[input.index] : Dual(); }
};

/// An entry of a model's `network`, as an element sees it. Any key that the element does not ask for is an error.
class Entry {
 public:
  virtual ~Entry() = default;

  /// Every key that this element knows, to be declared first: a misspelling is then reported as such.
  virtual void expect(const std::vector<std::string_view>& keys) = 0;

  virtual bool has(std::string_view key) const = 0;
  virtual bool is_list(std::string_view key) const = 0;
  virtual bool is_section(std::string_view key) const = 0;

  virtual Input number(std::string_view key, Quantity quantity, Sign sign) = 0;
  virtual InputPair pair(std::string_view key, Quantity quantity, Sign sign) = 0;

  /// The index of the word given among `words`, or 0 if the key is absent.
  virtual int choice(std::string_view key, std::initializer_list<std::string_view> words) = 0;

  /// The map under `key`.
  virtual Entry& section(std::string_view key) = 0;

  virtual int node(std::string_view key) = 0;

  /// This section's `node`, once for each value of its `index` up to its `count`.
  virtual std::vector<int> node_row() = 0;

  /// Takes the entry's material, which must be a magnet or must not.
  virtual void use_material(bool magnet) = 0;

  /// Lets coils link the element, which must then add exactly one branch.
  virtual void allow_coils() = 0;

  /// Throws an InputError at `key`, or at the entry if the key is absent.
  [[noreturn]] virtual void fail(std::string_view key, const std::string& message) const = 0;

  Input optional_number(std::string_view key, Quantity quantity, Sign sign) {
    return has(key) ? number(key, quantity, sign) : Input{};
  }
};

class Element {
 public:
  virtual ~Element() = default;

  /// Appends the element's branches, and returns its narrowest section in m^2, or 0 if it has none.
  /// Throws a ValueError for inputs that contradict each other.
  virtual double add_to(Circuit& circuit, const InputValues& inputs) const = 0;

  virtual bool has_section() const { return false; }
};

/// The base of the elements that are one branch between two nodes.
class SingleBranch : public Element {
 protected:
  SingleBranch(Entry& entry, const std::vector<std::string_view>& keys) {
    entry.expect(keys);
    entry.allow_coils();
    from_ = entry.node("from");
    to_ = entry.node("to");
  }

  int from() const { return from_; }
  int to() const { return to_; }

 private:
  int from_;
  int to_;
};

using ElementFactory = std::unique_ptr<Element> (*)(Entry&);

struct ElementType {
  std::string_view name;
  ElementFactory make;
};

std::span<const ElementType> element_types();

}  // namespace emnet
