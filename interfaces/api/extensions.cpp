#include "emnet/extensions.hpp"

#include <fmt/core.h>

#include <limits>

#include "interfaces/api/state.hpp"

namespace emnet_v1 {
namespace detail {

struct KeyState : inner::CustomKey {};

struct InputsState {
  std::span<const inner::CustomKey> keys;
  std::span<const Dual> values;
};

struct TubeState {
  std::vector<Dual> sizes;  // each slice's length and area in turn
};

}  // namespace detail

namespace {

using detail::Access;
using Keys = std::vector<inner::CustomKey>;

Key make_key(std::string name, inner::Quantity quantity) {
  return Access::make<Key>(std::make_shared<detail::KeyState>(detail::KeyState{{std::move(name), quantity}}));
}

/// Calls the user's function, whose refusal the caller will locate.
template <class Function, class... Arguments>
auto call(const Function& function, const Keys& keys, std::span<const Dual> values, Arguments&&... arguments) {
  const detail::InputsState inputs{keys, values};
  try {
    return function(Access::make<Inputs>(&inputs), std::forward<Arguments>(arguments)...);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw inner::ValueError(error.what());
  }
}

std::vector<std::string_view> names_of(const Keys& keys) {
  std::vector<std::string_view> names;
  for (const inner::CustomKey& key : keys) names.emplace_back(key.name);
  return names;
}

/// A branch that a user's function describes by some numbers. A public Dual has one slope, so that the library may
/// come to have more; the function is therefore called once for each direction in which an input moves.
class CustomBranch : public inner::SingleBranch {
 protected:
  CustomBranch(inner::Entry& entry, const Keys& keys)
      : SingleBranch(entry, names_of(keys)), keys_(keys), values_(keys.size()) {
    for (const inner::CustomKey& key : keys) {
      inputs_.push_back(key.fallback ? entry.optional_number(key.name, key.quantity, key.sign)
                                     : entry.number(key.name, key.quantity, key.sign));
    }
  }

  virtual std::span<const Dual> describe(const Keys& keys, std::span<const Dual> values) const = 0;

  std::span<const inner::Dual> numbers_at(const inner::InputValues& in) const {
    bool described = false;
    const size_t directions = inner::Dual().slopes.size();
    for (size_t direction = 0; direction < directions; ++direction) {
      const bool moves = load(in, direction);
      if (!moves && (described || direction + 1 < directions)) continue;
      const std::span<const Dual> numbers = describe(keys_, values_);
      if (!described) numbers_.assign(numbers.size(), {});
      if (numbers.size() != numbers_.size())
        throw inner::ValueError("this type gives different slices for the same inputs");
      for (size_t k = 0; k < numbers.size(); ++k) {
        numbers_[k].value = numbers[k].value;
        if (moves) numbers_[k].slopes[direction] = numbers[k].slope;
      }
      described = true;
    }
    return numbers_;
  }

 private:
  /// Returns whether any input moves in this direction.
  bool load(const inner::InputValues& in, size_t direction) const {
    bool moves = false;
    for (size_t k = 0; k < inputs_.size(); ++k) {
      const inner::Dual input = inputs_[k].given() ? in[inputs_[k]] : *keys_[k].fallback;
      values_[k] = {input.value, input.slopes[direction]};
      moves = moves || values_[k].slope != 0;
    }
    return moves;
  }

  const Keys& keys_;
  std::vector<inner::Input> inputs_;
  // Each solver, and so each thread, has its own elements.
  mutable std::vector<Dual> values_;
  mutable std::vector<inner::Dual> numbers_;
};

class CustomPermeance final : public CustomBranch {
 public:
  CustomPermeance(inner::Entry& entry, const Keys& keys, const Extensions::Permeance& function)
      : CustomBranch(entry, keys), function_(function) {}

  double add_to(inner::Circuit& circuit, const inner::InputValues& in) const override {
    const inner::Dual permeance = numbers_at(in)[0];
    if (permeance.value < 0)
      throw inner::ValueError(fmt::format("these sizes give a negative permeance, {:g} H", permeance.value));
    circuit.add_permeance(from(), to(), permeance);
    return 0;
  }

 private:
  std::span<const Dual> describe(const Keys& keys, std::span<const Dual> values) const override {
    permeance_ = call(function_, keys, values);
    return {&permeance_, 1};
  }

  const Extensions::Permeance& function_;
  mutable Dual permeance_;
};

class CustomTube final : public CustomBranch {
 public:
  CustomTube(inner::Entry& entry, const Keys& keys, const Extensions::Shape& function)
      : CustomBranch(entry, keys), function_(function) {
    entry.use_material(false);
  }

  bool has_section() const override { return true; }

  double add_to(inner::Circuit& circuit, const inner::InputValues& in) const override {
    const std::span<const inner::Dual> sizes = numbers_at(in);
    if (sizes.empty()) throw inner::ValueError("these sizes give a tube without slices");
    const size_t first_slice = circuit.slices.size();
    double narrowest = std::numeric_limits<double>::infinity();
    for (size_t k = 0; k < sizes.size(); k += 2) {
      circuit.slices.push_back({sizes[k], sizes[k + 1]});
      narrowest = std::min(narrowest, sizes[k + 1].value);
    }
    circuit.add_tube(from(), to(), in.material, first_slice);
    return narrowest;
  }

 private:
  std::span<const Dual> describe(const Keys& keys, std::span<const Dual> values) const override {
    slices_.sizes.clear();
    Tube tube = Access::make<Tube>(&slices_);
    call(function_, keys, values, tube);
    return slices_.sizes;
  }

  const Extensions::Shape& function_;
  mutable detail::TubeState slices_;
};

/// Refuses what could never be written in a model.
template <class Custom>
Keys checked_keys(const std::string& name, const std::vector<Key>& keys, bool has_function,
                  const std::vector<Custom>& others, std::vector<std::string_view> taken) {
  if (name.empty()) throw Error("an extension needs a name");
  if (!has_function) throw Error(fmt::format("the function for '{}' is empty", name));
  if (std::ranges::find(others, name, &Custom::name) != others.end())
    throw Error(fmt::format("'{}' is added twice", name));
  Keys checked;
  for (const Key& key : keys) {
    const inner::CustomKey& given = Access::state(key);
    if (std::ranges::find(taken, given.name) != taken.end()) {
      throw Error(fmt::format("'{}' cannot have the key '{}', which is taken", name, given.name));
    }
    taken.emplace_back(given.name);
    checked.push_back(given);
  }
  return checked;
}

template <class Element, class Function>
void add_element(std::shared_ptr<const detail::ExtensionsState>& state, std::string type, const std::vector<Key>& keys,
                 Function function) {
  Keys checked =
      checked_keys(type, keys, function != nullptr, state->elements,
                   {"type", "name", "from", "to", "material", "coil", "turns", "coils", "repeat", "branches"});
  // The elements refer to what this holds, and their model keeps it.
  auto make = [keys = std::move(checked), function = std::move(function)](inner::Entry& entry) {
    return std::make_unique<Element>(entry, keys, function);
  };
  detail::own(state).elements.push_back({std::move(type), std::move(make)});
}

void add_law(std::shared_ptr<const detail::ExtensionsState>& state, std::string name, const std::vector<Key>& keys,
             inner::LawForm form, Extensions::Law law) {
  const Keys checked = checked_keys(name, keys, law != nullptr, state->laws, {"law", "stacking_factor"});
  auto with = [checked, law = std::move(law)](const std::vector<double>& inputs) {
    return [&checked, &law, values = std::vector<Dual>(inputs.begin(), inputs.end())](double argument) {
      return call(law, checked, values, Dual(argument)).value;
    };
  };
  detail::own(state).laws.push_back({std::move(name), checked, form, std::move(with)});
}

}  // namespace

Key Key::length(std::string name) { return make_key(std::move(name), inner::Quantity::length); }
Key Key::angle(std::string name) { return make_key(std::move(name), inner::Quantity::angle); }
Key Key::number(std::string name) { return make_key(std::move(name), inner::Quantity::si); }

Key Key::positive() const {
  Key key = *this;
  detail::own(key.state_).sign = inner::Sign::positive;
  return key;
}

Key Key::not_negative() const {
  Key key = *this;
  detail::own(key.state_).sign = inner::Sign::not_negative;
  return key;
}

Key Key::or_default(double value) const {
  detail::require_finite(state_->name, value);
  Key key = *this;
  detail::own(key.state_).fallback = value;
  return key;
}

Dual Inputs::operator[](std::string_view key) const {
  const auto found = std::ranges::find(state_->keys, key, &inner::CustomKey::name);
  if (found == state_->keys.end())
    throw Error(fmt::format("the extension reads the key '{}', which it has not declared", key));
  return state_->values[found - state_->keys.begin()];
}

void Tube::add_slice(Dual length, Dual area) {
  if (!(length >= 0 && area > 0 && std::isfinite(length.value + area.value))) {
    throw Error(fmt::format("these sizes give a slice of length {:g} m and area {:g} m^2", length.value, area.value));
  }
  if (!std::isfinite(length.slope + area.slope)) {
    throw Error("a slice has no finite derivative here, so that the force is not defined");
  }
  state_->sizes.insert(state_->sizes.end(), {length, area});
}

Extensions::Extensions() : state_(std::make_shared<detail::ExtensionsState>()) {}

Extensions& Extensions::add_permeance(std::string type, const std::vector<Key>& keys, Permeance permeance) {
  add_element<CustomPermeance>(state_, std::move(type), keys, std::move(permeance));
  return *this;
}

Extensions& Extensions::add_tube(std::string type, const std::vector<Key>& keys, Shape shape) {
  add_element<CustomTube>(state_, std::move(type), keys, std::move(shape));
  return *this;
}

Extensions& Extensions::add_b_of_h(std::string law, const std::vector<Key>& keys, Law b) {
  add_law(state_, std::move(law), keys, inner::LawForm::b_of_h, std::move(b));
  return *this;
}

Extensions& Extensions::add_h_of_b(std::string law, const std::vector<Key>& keys, Law h) {
  add_law(state_, std::move(law), keys, inner::LawForm::h_of_b, std::move(h));
  return *this;
}

}  // namespace emnet_v1
