#include "formats/getdp/fem_run.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstring>
#include <fstream>

#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "base/io/temporary_folder.hpp"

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

/// Returns the seconds that it took.
double run_program(std::vector<std::string> words, const fs::path& log) {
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
  if (error != 0) {
    throw InputError(fmt::format(
        "cannot run {}: {}. On Debian or Ubuntu, install Gmsh and GetDP with 'sudo apt-get install gmsh "
        "getdp'; elsewhere get them from https://gmsh.info and https://getdp.info, and put them on the PATH",
        words[0], std::strerror(error)));
  }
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

size_t node_count(const fs::path& mesh) {
  std::ifstream file(mesh);
  std::string word;
  while (file >> word && word != "$Nodes") continue;
  size_t count = 0;
  if (!(file >> count) || count == 0) throw FemFailure("gmsh wrote no mesh");
  return count;
}

std::vector<FemAnswer::Value> read_values(const fs::path& path, size_t count) {
  std::ifstream file(path);
  std::string label;
  int converged = 0;
  if (!(file >> label >> converged)) throw FemFailure("getdp wrote no results");
  if (converged != 1) throw FemFailure("getdp did not converge");
  std::vector<FemAnswer::Value> values(count);
  for (FemAnswer::Value& value : values) {
    if (!(file >> label >> value.net >> value.gross)) throw FemFailure("a result of getdp is missing or not a number");
  }
  return values;
}

}  // namespace

FemAnswer run_fem(const GetdpProblem& problem) {
  const TemporaryFolder temporary;
  const fs::path& folder = temporary.path();
  const fs::path mesh = folder / "model.msh";
  const fs::path log = folder / "log.txt";
  problem.write_to(folder);
  FemAnswer answer;
  answer.gmsh_seconds = run_program({"gmsh", "-2", folder / GetdpProblem::geo_file, "-o", mesh, "-v", "2"}, log);
  answer.nodes = node_count(mesh);
  answer.getdp_seconds =
      run_program({"getdp", folder / GetdpProblem::pro_file, "-msh", mesh, "-solve", "Static", "-v", "2"}, log);
  answer.values = read_values(folder / GetdpProblem::results_file, problem.results.size());
  return answer;
}

}  // namespace emnet
