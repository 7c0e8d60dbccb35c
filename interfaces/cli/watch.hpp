#pragma once

#include <functional>
#include <string>

#include "interfaces/cli/opened.hpp"

namespace emnet {

/// Runs `make` now and whenever a file that it has read changes, until Ctrl-C. `make` must open the model with the
/// arguments and the observer that it is given. If it throws an InputError, `show` gets the message.
void watch(const Arguments& arguments, const std::function<void(const Arguments&, const NamedFiles::Observer&)>& make,
           const std::function<void(const std::string& error)>& show);

}  // namespace emnet
