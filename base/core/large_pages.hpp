#pragma once

#include <cstddef>
#include <memory>
#ifdef __linux__
#include <sys/mman.h>
#endif

namespace emnet {

/// Asks the system to back what it can of this memory by large pages. A pass over a matrix of many megabytes otherwise
/// spends a tenth of its time on looking pages up.
inline void prefer_large_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t large_page = size_t{2} << 20;
  if (std::align(large_page, large_page, start, bytes) != nullptr)
    madvise(start, bytes - bytes % large_page, MADV_HUGEPAGE);  // a refusal does no harm
#endif
}

}  // namespace emnet
