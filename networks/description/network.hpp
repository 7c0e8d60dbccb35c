#pragma once

#include "networks/description/repeat.hpp"

namespace emnet::description {

/// A value, a pair, or the keys of a row of nodes.
using ElementInput = std::variant<Value, List, Named<ValueOrList>>;

/// An element of a lumped network or, with `branches`, a group.
struct Branch {
  Value name;
  std::optional<Repeat> repeat;
  Value type;
  ElementInput from, to;
  Named<ElementInput> inputs;  // the keys that this type declares, such as its length
  ValueOrList material, coil, turns;
  Named<Value> coils;  // the turns of each
  std::optional<std::vector<Branch>> branches;
};
template <>
inline constexpr auto keys_of<Branch> = key_table("an entry", key("name", &Branch::name),
                                                  key("repeat", &Branch::repeat), key("type", &Branch::type),
                                                  key("from", &Branch::from), key("to", &Branch::to),
                                                  other_keys(&Branch::inputs), key("material", &Branch::material),
                                                  key("coil", &Branch::coil), key("turns", &Branch::turns),
                                                  key("coils", &Branch::coils), key("branches", &Branch::branches));

}  // namespace emnet::description
