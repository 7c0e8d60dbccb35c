#include "formats/getdp/fem_run.hpp"

#include <fstream>

#include "base/io/temporary_folder.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view how_to_install =
    "On Debian or Ubuntu, install Gmsh and GetDP with 'sudo apt-get install gmsh getdp'; elsewhere get them from "
    "https://gmsh.info and https://getdp.info, and put them on the PATH";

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
  answer.meshing_seconds =
      run_program({"gmsh", "-2", folder / GetdpProblem::geo_file, "-o", mesh, "-v", "2"}, log, how_to_install);
  answer.nodes = node_count(mesh);
  answer.solving_seconds = run_program(
      {"getdp", folder / GetdpProblem::pro_file, "-msh", mesh, "-solve", "Static", "-v", "2"}, log, how_to_install);
  answer.values = read_values(folder / GetdpProblem::results_file, problem.results.size());
  return answer;
}

}  // namespace emnet
