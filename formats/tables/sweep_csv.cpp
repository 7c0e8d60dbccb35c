#include "formats/tables/sweep_csv.hpp"

#include "base/core/profile.hpp"
#include "base/io/cell_text.hpp"
#include "networks/format/result_text.hpp"
#include "studies/sweep/sweep.hpp"

namespace emnet {
namespace {

std::string header_row(const Points& points, const std::vector<ResultName>& columns) {
  std::string row;
  for (const std::string& name : points.varied_names()) row += csv_cell(name) + ',';
  row += "converged,iterations,residual";
  for (const ResultName& column : columns) row += ',' + csv_cell(column.path());
  return row + '\n';
}

std::string rows_of(const SweepChunk& chunk, const Points& points, size_t varied) {
  const PhaseTimer timer(Phase::output);
  std::string csv;
  std::vector<Setting> settings;
  for (size_t row = 0; row < chunk.outcomes.size(); ++row) {
    points.settings_at(chunk.first + row, settings);
    for (size_t k = 0; k < varied; ++k) {
      append_number(csv, settings[k].value);
      csv += ',';
    }
    if (const Convergence& convergence = chunk.outcomes[row].convergence; convergence.converged) {
      csv.append("true,").append(std::to_string(convergence.iterations)).append(",");
      append_number(csv, convergence.residual);
    } else {
      csv += "false,,";
    }
    for (const double value : std::span(chunk.values).subspan(row * chunk.width, chunk.width)) {
      csv += ',';
      if (!std::isnan(value)) append_number(csv, value);
    }
    csv += '\n';
  }
  return csv;
}

}  // namespace

size_t sweep(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points, int threads,
             const SweepListener& listener, size_t done) {
  const size_t varied = points.varied_names().size();
  size_t failures = 0;
  ChunkListener chunks;
  chunks.start = [&](const std::vector<ResultName>& columns) { listener.start(header_row(points, columns)); };
  chunks.format = [&](const SweepChunk& chunk) { return rows_of(chunk, points, varied); };
  chunks.warn = listener.warn;
  chunks.note = listener.note;
  chunks.take = [&](const SweepChunk& chunk) {
    for (size_t row = 0; row < chunk.outcomes.size(); ++row) {
      if (chunk.outcomes[row].failure.empty()) continue;
      ++failures;
      listener.fail(chunk.first + row, chunk.outcomes[row].failure);
    }
    listener.write(chunk.text);
    listener.progress(chunk.first + chunk.outcomes.size());
  };
  solve_points(model, std::move(options), points, {0, points.size(), threads, done}, chunks);
  return failures;
}

}  // namespace emnet
