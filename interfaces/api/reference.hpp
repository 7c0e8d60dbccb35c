#pragma once

#include "formats/tables/reference.hpp"
#include "interfaces/api/state.hpp"

namespace emnet_v1::detail {

struct ReferenceState : inner::TableFile {};

}  // namespace emnet_v1::detail
