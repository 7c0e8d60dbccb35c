#pragma once

#include <string>

#include "support/solving.hpp"

namespace emnet::test {

/// The branch `it`, made of `keys`, across an ideal source of `mmf` amperes. The model has the parameters `mmf` (1),
/// and `x` and `y` (0) along which the body `part` moves. `sections` are further lines of the model.
inline SharedModel probe(const std::string& keys, const std::string& sections = "") {
  return model_from(sections + R"(
parameters: {mmf: 1, x: 0, y: 0}
bodies: {part: {translate: [x, y]}}
network:
  - {type: mmf_source, from: b, to: a, value: mmf}
  - {name: it, from: a, to: b, )" +
                    keys + "}\n");
}

inline double permeance_of(const std::string& keys, const std::string& sections = "") {
  return solve(probe(keys, sections))["branches.it.flux"];
}

}  // namespace emnet::test
