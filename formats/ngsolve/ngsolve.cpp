#include "formats/ngsolve/ngsolve.hpp"

#include <fmt/core.h>

#include <fstream>
#include <list>
#include <nlohmann/json.hpp>

#include "base/core/embedded_file.hpp"
#include "base/io/output.hpp"
#include "base/io/temporary_folder.hpp"
#include "formats/ngsolve/solid_data.hpp"
#include "networks/factory/make_solver.hpp"

namespace emnet {

/// The sources in `program/`.
std::vector<EmbeddedFile> ngsolve_files();

namespace {

constexpr std::string_view how_to_install =
    "A solid is verified with NGSolve. Install it for the python3 on the PATH, with 'python3 -m pip install ngsolve'";

std::vector<FemResult> results_of(const Model& model, const std::vector<SolidProbe>& probes) {
  std::vector<FemResult> results;
  for (const Coil& coil : model.coils()) results.push_back({"coils." + coil.name() + ".flux_linkage", "Wb"});
  for (const Body& body : model.bodies()) {
    for (const std::string_view part : {"force_x", "force_y", "force_z", "torque_x", "torque_y", "torque"})
      results.push_back({fmt::format("bodies.{}.{}", body.name(), part), part.starts_with("force") ? "N" : "N m"});
  }
  for (const SolidProbe& probe : probes) {
    if (probe.kind == SolidProbe::Kind::section) results.push_back({"probes." + probe.name + ".b_normal", "T"});
    for (size_t sample = 0; sample < probe.samples.size(); ++sample) {
      for (const char axis : {'x', 'y', 'z'})
        results.push_back({fmt::format("probes.{}.b_{}", sample_name(probe, sample), axis), "T"});
    }
  }
  return results;
}

FemAnswer read_answer(const std::filesystem::path& path, size_t count) {
  std::ifstream file(path);
  if (!file) throw FemFailure("NGSolve wrote no results");
  try {
    const nlohmann::json written = nlohmann::json::parse(file);
    if (written.contains("missing_module")) {
      throw InputError(
          fmt::format("python3 cannot import {}. {}", written.at("missing_module").get<std::string>(), how_to_install));
    }
    FemAnswer answer{{}, written.at("unknowns"), written.at("meshing_seconds"), written.at("solving_seconds")};
    for (size_t k = 0; k < count; ++k) {
      const nlohmann::json& result = written.at("results").at(k);
      answer.values.push_back({result.at("value"), result.at("gross")});
    }
    return answer;
  } catch (const nlohmann::json::exception&) {
    throw FemFailure("a result of NGSolve is missing or not a number");
  }
}

}  // namespace

NgsolveProblem::NgsolveProblem(const std::shared_ptr<const Model>& model, const SolveOptions& options,
                               std::span<const Setting> settings, double mesh_size) {
  if (!model->is_solid()) {
    const YamlNode* geometry = model->root().find("geometry");
    (geometry != nullptr ? *geometry : model->root())
        .fail("NGSolve's program is for a 'geometry' of the kind solid; a drawing goes --to getdp");
  }
  // The solver refuses bodies that touch and windings that cut iron, for which the program's formulas fail too.
  SolveOptions plain;
  plain.probes = options.probes;
  warnings = make_field_solver(model, plain)->prepare(settings).warnings;

  std::vector<Dual> parameters;
  model->parameters().evaluate(settings, {}, parameters);
  const std::vector<SolidProbe> probes = read_solid_probes(ProbeReader(*model, options.probes), *model, parameters);
  data = solid_as_json(*model, parameters, probes, mesh_size);
  results = results_of(*model, probes);
}

void NgsolveProblem::write_to(const std::filesystem::path& folder) const {
  std::error_code error;
  std::filesystem::create_directories(folder / program_folder, error);
  if (error) throw InputError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  std::list<Output> outputs;
  outputs.emplace_back(folder / data_file).write(data);
  for (const EmbeddedFile& file : ngsolve_files())
    outputs.emplace_back(folder / program_folder / file.path).write(file.bytes);
  for (Output& output : outputs) output.commit();
}

FemAnswer run_fem(const NgsolveProblem& problem) {
  const TemporaryFolder temporary;
  const std::filesystem::path& folder = temporary.path();
  const std::filesystem::path answer = folder / "results.json";
  problem.write_to(folder);
  run_program(
      {"python3", folder / NgsolveProblem::program_folder, folder / NgsolveProblem::data_file, "--json", answer},
      folder / "log.txt", how_to_install);
  return read_answer(answer, problem.results.size());
}

}  // namespace emnet
