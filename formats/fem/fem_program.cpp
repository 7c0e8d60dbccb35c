#include "formats/fem/fem_program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <fstream>

#include "base/core/error.hpp"
#include "base/core/profile.hpp"
#include "base/core/text.hpp"

extern char** environ;

namespace emnet {
namespace {

namespace fs = std::filesystem;

/// The first line that speaks of an error, or else the last.
std::string complaint_in(const fs::path& log) {
  std::ifstream file(log);
  std::string complaint;
  for (std::string line; std::getline(file, line);) {
    if (!trimmed(line).empty()) complaint = trimmed(line);
    if (lowercase(line).find("error") != std::string::npos) break;
  }
  std::erase_if(complaint, [](unsigned char c) { return c < ' '; });
  return complaint.empty() ? "" : ": " + complaint;
}

}  // namespace

double run_program(std::vector<std::string> words, const fs::path& log, std::string_view how_to_install) {
  const PhaseTimer timer(Phase::other_programs);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0)
    throw InputError(fmt::format("cannot run {}: {}. {}", words[0], std::strerror(error), how_to_install));
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw FemFailure(fmt::format("cannot wait for {}: {}", words[0], std::strerror(errno)));
  }
  if (WIFSIGNALED(status)) throw FemFailure(fmt::format("{} was ended by signal {}", words[0], WTERMSIG(status)));
  if (WEXITSTATUS(status) != 0) {
    throw FemFailure(fmt::format("{} failed with status {}{}", words[0], WEXITSTATUS(status), complaint_in(log)));
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace emnet
