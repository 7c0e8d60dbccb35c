#pragma once

#include <cstddef>
#include <functional>

namespace emnet {

/// Is told how many of a study's points, rows or pictures are done. The calls come one at a time, on any thread, and
/// what the listener throws ends the study.
using ProgressListener = std::function<void(size_t done, size_t all)>;

}  // namespace emnet
