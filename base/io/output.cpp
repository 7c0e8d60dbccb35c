#include "base/io/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "base/core/profile.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

/// A file without a name leaves nothing behind when the program is killed. Null where the system has none.
std::FILE* open_unnamed([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) != 0) return nullptr;
  const int descriptor = open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor >= 0) return fdopen(descriptor, "wb");
#endif
  return nullptr;
}

bool give_name(std::FILE* unnamed, const fs::path& name) {
  const std::string handle = fmt::format("/proc/self/fd/{}", fileno(unnamed));
  return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace

bool is_replaceable(const fs::path& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  return !path.empty() && (!fs::exists(status) || fs::is_regular_file(status));
}

fs::path link_target(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && fs::is_symlink(path, ignored) ? fs::canonical(path) : path;
}

void fail_to_write(const fs::path& target) {
  const std::string cause = std::generic_category().message(errno);
  throw InputError(
      fmt::format("cannot write {}: {}", target.empty() ? "the output" : fmt::format("'{}'", target.string()), cause));
}

void replace_file(std::FILE* stream, const fs::path& written, const fs::path& target) {
  // Some file systems tell of a full disk only here, and some cannot sync at all.
  if (std::fflush(stream) != 0 || (fsync(fileno(stream)) != 0 && errno != EINVAL)) fail_to_write(target);
  std::error_code ignored;
  if (const fs::file_status old = fs::status(target, ignored); fs::exists(old)) {
    fs::permissions(written, old.permissions(), ignored);
  }
  if (std::rename(written.c_str(), target.c_str()) != 0) fail_to_write(target);
}

Output::Output(fs::path path) : target_(std::move(path)) {
  if (target_.empty()) return;
  if (is_replaceable(target_)) {
    target_ = link_target(target_);
    temporary_ = target_.parent_path() / fmt::format(".emnet-{:08x}.tmp", std::random_device()());
    stream_ = open_unnamed(target_.parent_path());
    unnamed_ = stream_ != nullptr;
    if (!unnamed_) stream_ = std::fopen(temporary_.c_str(), "wbx");
  } else {
    stream_ = std::fopen(target_.c_str(), "wb");
  }
  if (stream_ == nullptr) fail_to_write(target_);
}

Output::~Output() {
  if (stream_ != stdout) static_cast<void>(std::fclose(stream_));
  std::error_code ignored;
  if (!temporary_.empty() && !unnamed_) fs::remove(temporary_, ignored);
}

void Output::write(std::string_view text) {
  const PhaseTimer timer(Phase::output);
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stream_) != text.size()) fail_to_write(target_);
}

void Output::commit() {
  const PhaseTimer timer(Phase::output);
  if (std::fflush(stream_) != 0) fail_to_write(target_);
  if (temporary_.empty()) return;
  if (unnamed_ && !give_name(stream_, temporary_)) fail_to_write(target_);
  unnamed_ = false;
  replace_file(stream_, temporary_, target_);
  temporary_.clear();
}

void write_whole(std::string_view text, const fs::path& path) {
  Output output(path);
  output.write(text);
  output.commit();
}

}  // namespace emnet
