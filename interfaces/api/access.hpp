#pragma once

#include <utility>

#include "base/core/error.hpp"
#include "emnet/base.hpp"

namespace emnet_v1 {

/// The library's own names. Where it has one of the same spelling as a public one, `inner::` finds its own.
namespace inner = ::emnet;

namespace detail {

/// The one way into the public classes.
struct Access {
  template <class Public>
  static auto& state(Public& object) {
    return *object.state_;
  }

  template <class Public>
  static const auto& pointer(const Public& object) {
    return object.state_;
  }

  template <class Public, class... Parts>
  static Public make(Parts&&... parts) {
    return Public(std::forward<Parts>(parts)...);
  }
};

/// Puts a copy in place of a state that others may share, and returns it to be changed.
template <class State>
State& own(std::shared_ptr<const State>& state) {
  auto copy = std::make_shared<State>(*state);
  state = copy;
  return *copy;
}

/// Spells the options that a message names as this interface does, and not as the command line.
void respell_options(std::string& message);

[[noreturn]] void throw_public(const inner::InputError& error);

/// Runs `action`, and turns the inner errors into the public one.
template <class Action>
decltype(auto) with_public_errors(const Action& action) {
  try {
    return action();
  } catch (const inner::InputError& error) {
    throw_public(error);
  } catch (const inner::ValueError& error) {
    throw Error(error.what());
  }
}

}  // namespace detail
}  // namespace emnet_v1
