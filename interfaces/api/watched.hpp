#pragma once

#include "base/core/progress.hpp"
#include "interfaces/api/state.hpp"

namespace emnet_v1::detail {

/// A study's work. It must solve with these options, through which it is cancelled.
using Work = std::function<void(const inner::SolveOptions&, const inner::ProgressListener&)>;

/// Does the work, and calls the options' progress callback on this thread meanwhile. `steps` is the count that the
/// callback is told until the work knows better. Returns false if the callback has cancelled the work.
bool run_watched(const OptionsState& options, size_t steps, const Work& work);

/// For work on the caller's own thread: options that call the callback at each iteration, and throw Cancelled for it.
inner::SolveOptions watched_here(const std::shared_ptr<const OptionsState>& options);

}  // namespace emnet_v1::detail
