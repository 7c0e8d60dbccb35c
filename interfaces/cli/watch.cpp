#include "interfaces/cli/watch.hpp"

#include <chrono>
#include <map>
#include <thread>

#include "interfaces/cli/signals.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Polling works on any file system, and with editors that save by renaming.
class WatchedFiles {
 public:
  void add(const fs::path& path) { stamps_.try_emplace(path, stamp_of(path)); }

  bool have_changed() const {
    return std::ranges::any_of(stamps_, [](const auto& file) { return stamp_of(file.first) != file.second; });
  }

  /// Until an editor that writes in several steps has finished.
  void wait_until_still() {
    do {
      for (auto& [path, stamp] : stamps_) stamp = stamp_of(path);
      std::this_thread::sleep_for(60ms);
    } while (have_changed() && !stop_is_requested());
  }

 private:
  using Stamp = std::pair<fs::file_time_type, std::uintmax_t>;

  static Stamp stamp_of(const fs::path& path) {
    std::error_code absent;
    return {fs::last_write_time(path, absent), fs::file_size(path, absent)};
  }

  std::map<fs::path, Stamp> stamps_;
};

struct Stopped {};

}  // namespace

void watch(const Arguments& arguments, const std::function<void(const Arguments&, const NamedFiles::Observer&)>& make,
           const std::function<void(const std::string& error)>& show) {
  if (!is_replaceable(arguments.output)) throw InputError("--watch needs the file of -o");
  read_text_file(arguments.model);  // a wrong name is no slip in the model
  take_interrupts_as_requests();
  Arguments stoppable = arguments;
  stoppable.options.watch = [](const auto& /*progress*/) {
    if (stop_is_requested()) throw Stopped();
  };
  fmt::print(stderr, "watching {}; Ctrl-C stops\n", arguments.model);
  while (!stop_is_requested()) {
    WatchedFiles files;
    std::vector<fs::path> inputs;
    const auto observe = [&](const fs::path& path) { files.add(inputs.emplace_back(path)); };
    if (!arguments.reference.empty()) observe(arguments.reference);
    try {
      make(stoppable, observe);
      fmt::print(stderr, "wrote {}\n", arguments.output);
    } catch (const InputError& error) {
      for (const fs::path& input : inputs) check_outputs(arguments, input);
      fmt::print(stderr, "error: {}\n", error.what());
      show(error.what());
    } catch (const Stopped&) {
      return;
    }
    while (!stop_is_requested() && !files.have_changed()) std::this_thread::sleep_for(100ms);
    files.wait_until_still();
  }
}

}  // namespace emnet
