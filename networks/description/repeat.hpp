#pragma once

#include "networks/description/keys.hpp"
#include "networks/description/value.hpp"

namespace emnet::description {

/// Makes a branch, a region or a group stand `count` times. A list for a key that groups pass on is read by `index`.
struct Repeat {
  Value index, count;
};
template <>
inline constexpr auto keys_of<Repeat> = key_table("'repeat'", key("index", &Repeat::index),
                                                  key("count", &Repeat::count));

}  // namespace emnet::description
