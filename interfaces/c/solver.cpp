// Models, options, solvers and sweeps in the C interface.
#include <algorithm>
#include <cmath>

#include "interfaces/c/calls.hpp"

namespace emnet_c {
namespace {

const emnet::Results* results_of(const emnet_solver* solver) { return solver != nullptr ? solver->results : nullptr; }

template <class Name>
emnet_status read_result(const emnet_solver& solver, const Name& name, double& value) {
  if (solver.results == nullptr)
    throw Error("there are no results: the solver has not solved, or its last solve was refused");
  if (!solver.results->converged()) return report(*solver.results);
  value = (*solver.results)[name];
  return EMNET_OK;
}

int whole(const std::string& option, double value) {
  if (!(std::abs(value) <= std::numeric_limits<int>::max()) || value != std::floor(value)) {
    throw Error("'" + option + "' must be a whole number, of at most 2 billion");
  }
  return static_cast<int>(value);
}

/// Fills a sweep's outputs, and reports the first of the worst points.
emnet_status copy_out(const emnet::Table& table, const std::vector<std::string>& names, double* values,
                      emnet_status* statuses) {
  size_t worst = 0;
  for (size_t row = 0; row < table.size(); ++row) {
    if (code_of(table.status(row)) > code_of(table.status(worst))) worst = row;
  }
  for (size_t k = 0; k < names.size(); ++k) {
    if (table.status(0) == emnet::Status::cancelled) break;  // perhaps before the columns were known
    const std::span<const double> column = table[names[k]];
    for (size_t row = 0; row < table.size(); ++row) values[row * names.size() + k] = column[row];
  }
  for (size_t row = 0; row < table.size() && statuses != nullptr; ++row) statuses[row] = code_of(table.status(row));
  if (table.status(worst) == emnet::Status::solved) return EMNET_OK;
  return report(code_of(table.status(worst)),
                ("at point " + std::to_string(worst) + ": " + table.message(worst)).c_str());
}

}  // namespace
}  // namespace emnet_c

using namespace emnet_c;

const char* emnet_version() { return emnet::version(); }
const char* emnet_last_error() { return last_error; }

emnet_status emnet_model_from_file(const char* path, emnet_model** model) {
  return guarded([&] {
    emnet_model*& made = cleared(model, "model", nullptr);
    made = new emnet_model{emnet::Model::from_file(given(path, "path"))};
  });
}

emnet_status emnet_model_from_string(const char* yaml, const char* folder, emnet_model** model) {
  return guarded([&] {
    emnet_model*& made = cleared(model, "model", nullptr);
    made = new emnet_model{emnet::Model::from_string(given(yaml, "yaml"), folder != nullptr ? folder : "")};
  });
}

void emnet_model_free(emnet_model* model) { delete model; }

const char* emnet_model_parameter_name(const emnet_model* model, size_t index) {
  return model != nullptr ? text_at(model->model.parameter_names(), index) : nullptr;
}

const char* emnet_model_warning(const emnet_model* model, size_t index) {
  return model != nullptr ? text_at(model->model.warnings(), index) : nullptr;
}

emnet_status emnet_options_new(emnet_options** options) {
  return guarded([&] {
    emnet_options*& made = cleared(options, "options", nullptr);
    made = new emnet_options();
  });
}

void emnet_options_free(emnet_options* options) { delete options; }

emnet_status emnet_options_set(emnet_options* options, const char* name, double value) {
  return guarded([&] {
    emnet::Options& changed = given(options, "options")->options;
    const std::string option = given(name, "name");
    if (option == "tolerance") {
      changed.set_tolerance(value);
    } else if (option == "max_iterations") {
      changed.set_max_iterations(whole(option, value));
    } else if (option == "accuracy") {
      changed.set_accuracy(value);
    } else if (option == "max_loops") {
      changed.set_max_loops(whole(option, value));
    } else if (option == "threads") {
      changed.set_threads(whole(option, value));
    } else if (option == "duration") {
      changed.set_duration(value);
    } else {
      throw Error("unknown option '" + option +
                  "'; known here: tolerance, max_iterations, accuracy, max_loops, threads, duration");
    }
  });
}

emnet_status emnet_options_set_method(emnet_options* options, const char* method) {
  return guarded([&] {
    const std::map<std::string, emnet::Method> methods{
        {"newton", emnet::Method::newton}, {"sor", emnet::Method::sor}, {"analytic", emnet::Method::analytic}};
    const auto found = methods.find(given(method, "method"));
    if (found == methods.end())
      throw Error(std::string("unknown method '") + method + "'; known here: newton, sor, analytic");
    given(options, "options")->options.set_method(found->second);
  });
}

emnet_status emnet_options_add_only(emnet_options* options, const char* pattern) {
  return guarded([&] {
    given(options, "options")->only.emplace_back(given(pattern, "pattern"));
    options->options.set_only(options->only);
  });
}

emnet_status emnet_options_set_progress(emnet_options* options, emnet_progress_callback callback, void* context) {
  return guarded([&] {
    given(options, "options")->options.set_progress(nullptr);
    if (callback == nullptr) return;
    options->options.set_progress([callback, context](const emnet::Progress& at) {
      const emnet_progress progress{at.points_done, at.points, at.iteration, at.residual};
      return callback(&progress, context) != 0;
    });
  });
}

emnet_status emnet_solver_new(const emnet_model* model, const emnet_options* options, emnet_solver** solver) {
  return guarded([&] {
    emnet_solver*& made = cleared(solver, "solver", nullptr);
    const emnet::Model& solved = given(model, "model")->model;
    std::vector<emnet::ParameterHandle> handles;
    for (const std::string& name : solved.parameter_names()) handles.push_back(solved.parameter_handle(name));
    made = new emnet_solver{solved, emnet::Solver(solved, options_or_defaults(options)), std::move(handles)};
  });
}

void emnet_solver_free(emnet_solver* solver) { delete solver; }

emnet_status emnet_solver_set(emnet_solver* solver, const char* name, double value) {
  return guarded([&] { given(solver, "solver")->solver.set(given(name, "name"), value); });
}

emnet_status emnet_solver_get(const emnet_solver* solver, const char* name, double* value) {
  return guarded([&] {
    double& found = cleared(value, "value", no_value);
    found = given(solver, "solver")->solver.get(given(name, "name"));
  });
}

emnet_status emnet_solver_reset_parameters(emnet_solver* solver) {
  return guarded([&] { given(solver, "solver")->solver.reset_parameters(); });
}

emnet_status emnet_solver_solve(emnet_solver* solver) {
  return guarded([&] {
    given(solver, "solver")->results = nullptr;
    solver->results = &solver->solver.solve();
    return report(*solver->results);
  });
}

emnet_status emnet_solver_result(const emnet_solver* solver, const char* name, double* value) {
  return guarded([&] {
    double& found = cleared(value, "value", no_value);
    return read_result(*given(solver, "solver"), given(name, "name"), found);
  });
}

const char* emnet_solver_result_name(const emnet_solver* solver, size_t index) {
  return results_of(solver) != nullptr ? text_at(solver->results->names(), index) : nullptr;
}

const char* emnet_solver_result_unit(const emnet_solver* solver, size_t index) {
  const char* name = emnet_solver_result_name(solver, index);
  return name != nullptr ? solver->results->unit(solver->results->names()[index]).c_str() : nullptr;
}

const char* emnet_solver_warning(const emnet_solver* solver, size_t index) {
  return results_of(solver) != nullptr ? text_at(solver->results->warnings(), index) : nullptr;
}

int emnet_solver_iterations(const emnet_solver* solver) {
  return results_of(solver) != nullptr ? solver->results->iterations() : 0;
}

double emnet_solver_residual(const emnet_solver* solver) {
  return results_of(solver) != nullptr ? solver->results->residual() : no_value;
}

emnet_status emnet_solver_parameter_handle(const emnet_solver* solver, const char* name, int* handle) {
  return guarded([&] {
    int& found = cleared(handle, "handle", -1);
    given(solver, "solver")->model.parameter_handle(given(name, "name"));  // refuses an unknown one
    const std::vector<std::string>& names = solver->model.parameter_names();
    found = static_cast<int>(std::ranges::find(names, name) - names.begin());
  });
}

emnet_status emnet_solver_result_handle(emnet_solver* solver, const char* name, int* handle) {
  return guarded([&] {
    int& found = cleared(handle, "handle", -1);
    std::map<std::string, int>& known = given(solver, "solver")->result_handles_by_name;
    if (!known.contains(given(name, "name"))) {
      solver->result_handles.push_back(solver->solver.result_handle(name));
      known[name] = static_cast<int>(solver->result_handles.size()) - 1;
    }
    found = known[name];
  });
}

emnet_status emnet_solver_set_by_handle(emnet_solver* solver, int handle, double value) {
  return guarded([&] { given(solver, "solver")->solver.set(handle_at(solver->parameter_handles, handle), value); });
}

emnet_status emnet_solver_result_by_handle(const emnet_solver* solver, int handle, double* value) {
  return guarded([&] {
    double& found = cleared(value, "value", no_value);
    const emnet::ResultHandle& result = handle_at(given(solver, "solver")->result_handles, handle);
    return read_result(*solver, result, found);
  });
}

emnet_status emnet_solver_field(emnet_solver* solver, const char* body, size_t point_count, const double* points,
                                double* b, double* h, double* errors) {
  return guarded([&]() -> emnet_status {
    if (point_count == 0) return EMNET_OK;
    const size_t dimensions = solver != nullptr && solver->model.is_solid() ? 3 : 2;
    std::array<std::pair<double*, std::vector<const char*>>, 3> outputs{
        {{b, {"b_x", "b_y", "b_z"}}, {h, {"h_x", "h_y", "h_z"}}, {errors, {"error"}}}};
    outputs[0].second.resize(dimensions);
    outputs[1].second.resize(dimensions);
    for (const auto& [output, columns] : outputs) {
      if (output != nullptr) std::fill_n(output, point_count * columns.size(), no_value);
    }
    const emnet::FieldValues field =
        given(solver, "solver")
            ->solver.field_at({given(points, "points"), dimensions * point_count}, body != nullptr ? body : "");
    for (const auto& [output, columns] : outputs) {
      for (size_t k = 0; output != nullptr && k < columns.size(); ++k) {
        const std::span<const double> column = field.table()[columns[k]];
        for (size_t row = 0; row < point_count; ++row) output[row * columns.size() + k] = column[row];
      }
    }
    return field.status() == emnet::Status::solved ? EMNET_OK
                                                   : report(code_of(field.status()), field.message().c_str());
  });
}

emnet_status emnet_sweep(const emnet_model* model, const emnet_options* options, size_t point_count,
                         size_t parameter_count, const char* const* parameter_names, const double* parameter_values,
                         size_t result_count, const char* const* result_names, double* result_values,
                         emnet_status* statuses) {
  return guarded([&]() -> emnet_status {
    if (point_count == 0) return EMNET_OK;
    if (statuses != nullptr) std::fill_n(statuses, point_count, EMNET_INVALID);
    std::fill_n(given(result_values, "result_values"), point_count * result_count, no_value);
    const std::vector<std::string> wanted = texts(result_names, result_count, "result_names");
    const std::span<const double> rows(given(parameter_values, "parameter_values"), point_count * parameter_count);
    emnet::Points points;
    points.vary_together(texts(parameter_names, parameter_count, "parameter_names"), {rows.begin(), rows.end()});
    const emnet::Table table =
        emnet::sweep(given(model, "model")->model, points, options_or_defaults(options).set_only(wanted));
    return copy_out(table, wanted, result_values, statuses);
  });
}
