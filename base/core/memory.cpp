#include "base/core/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

namespace emnet {
namespace {

/// The number after `label` in a file of the system, or its first word if there is no label.
std::optional<double> system_figure(const char* path, const std::string& label = {}) {
  std::ifstream file(path);
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double figure = 0;
  return file >> figure ? std::optional(figure) : std::nullopt;
}

}  // namespace

double available_memory() {
  constexpr double kibibyte = 1024;
  double available =
      kibibyte * system_figure("/proc/meminfo", "MemAvailable:").value_or(std::numeric_limits<double>::infinity());
  if (const std::optional<double> limit = system_figure("/sys/fs/cgroup/memory.max"))
    available = std::min(available, *limit - system_figure("/sys/fs/cgroup/memory.stat", "anon").value_or(0));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double used = kibibyte * system_figure("/proc/self/status", "VmSize:").value_or(0);
    available = std::min(available, static_cast<double>(limit.rlim_cur) - used);
  }
  return std::max(available, 0.0);
}

}  // namespace emnet
