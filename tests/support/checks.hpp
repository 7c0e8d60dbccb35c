#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <ostream>
#include <string>

namespace emnet::test {

/// Equal to any number within `relative` of `expected`, plus `absolute`, and never to NaN. doctest's Approx adds an
/// absolute margin of its own, within which every flux and permeance in SI units would pass.
struct Near {
  double expected;
  double relative = 1e-9;
  double absolute = 0;
};
bool operator==(double value, const Near& near);
std::ostream& operator<<(std::ostream& stream, const Near& near);

/// Equal to any text that has `part` in it.
struct Containing {
  std::string part;
};
bool operator==(const std::string& text, const Containing& containing);
std::ostream& operator<<(std::ostream& stream, const Containing& containing);

/// The first line of the InputError or ValueError that `action` throws, or "accepted". The source line under it is
/// left out, since a test would find there whatever it had written itself.
std::string refusal(const std::function<void()>& action);

}  // namespace emnet::test
