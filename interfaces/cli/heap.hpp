#pragma once

#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/core/large_pages.hpp"

namespace emnet {

/// A drawn model frees and takes megabytes at each point. By default the C library would hand them back to the system
/// and have it clear them again, which costs a small model a fifth of its time.
inline void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
  mallopt(M_TRIM_THRESHOLD, 64 * megabyte);
  constexpr size_t first_part = 30 * megabyte;
  void* const start = std::malloc(first_part);  // untouched, and so it costs nothing until it is used
  if (start != nullptr) prefer_large_pages(start, first_part);
  std::free(start);
#endif
}

}  // namespace emnet
