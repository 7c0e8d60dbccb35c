#pragma once

#include <nanobind/nanobind.h>

namespace emnet::python {

/// Everything beyond a solve and a sweep. Each study returns its outcome first.
void bind_studies(nanobind::module_& module);

}  // namespace emnet::python
