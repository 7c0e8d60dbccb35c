// emnet._core: the public C++ interface, with plain values in and out. The package's Python files give it its shape.
#include "studies.hpp"
#include "unlocked.hpp"
#include "values.hpp"

namespace emnet::python {
namespace {

using namespace nb::literals;

void raise_input_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const nb::object type = nb::module_::import_("emnet._errors").attr("InputError");
    const nb::object raised = type(text(error.what()));
    if (!error.file().empty()) raised.attr("file") = text(error.file());
    if (error.line() != 0) raised.attr("line") = error.line();
    if (error.column() != 0) raised.attr("column") = error.column();
    PyErr_SetObject(type.ptr(), raised.ptr());
  }
}

Method method_named(const std::string& name) {
  if (name == "newton") return Method::newton;
  if (name == "sor") return Method::sor;
  if (name == "analytic") return Method::analytic;
  throw Error("unknown method '" + name + "'; known here: newton, sor, analytic");
}

Options make_options(const std::optional<std::string>& method, std::optional<double> tolerance,
                     std::optional<int> max_iterations, std::optional<double> accuracy, std::optional<int> max_loops,
                     const std::optional<std::vector<std::string>>& only, std::optional<int> threads,
                     const std::optional<std::vector<std::string>>& probes) {
  Options options;
  if (method) options.set_method(method_named(*method));
  if (tolerance) options.set_tolerance(*tolerance);
  if (max_iterations) options.set_max_iterations(*max_iterations);
  if (accuracy) options.set_accuracy(*accuracy);
  if (max_loops) options.set_max_loops(*max_loops);
  if (only) options.set_only(*only);
  if (threads) options.set_threads(*threads);
  if (probes) options.set_probes(*probes);
  return options.set_progress(Unlocked::look_up);
}

class PointSolver {
 public:
  PointSolver(const Model& model, const Options& options) : solver_(model, options) {}

  nb::tuple solve(const nb::dict& parameters, const Callback& progress) {
    set(parameters);
    const Results& results = without_gil(progress, [&]() -> const Results& { return solver_.solve(); });
    if (!layout_.is_valid() || results.names() != names_) follow_names(results);
    return nb::make_tuple(results.converged(), text(results.message()), texts(results.warnings()), layout_,
                          values_of(results), results.iterations(), results.residual());
  }

  nb::str svg(const nb::dict& parameters, bool field, bool flux_lines, bool cells, const Callback& progress) {
    set(parameters);
    std::vector<Layer> layers;
    if (field) layers.push_back(Layer::field);
    if (flux_lines) layers.push_back(Layer::flux_lines);
    if (cells) layers.push_back(Layer::cells);
    return text(without_gil(progress, [&] { return solver_.svg(layers); }));
  }

  nb::tuple field(const nb::dict& parameters, const Callback& progress) {
    set(parameters);
    const FieldMesh mesh = without_gil(progress, [&] { return solver_.field(); });
    return nb::make_tuple(outcome_of(mesh), columns_of(mesh.nodes()), buffer<size_t>(mesh.cells()),
                          buffer<int>(mesh.regions()), texts(mesh.region_names()));
  }

  nb::tuple field_at(const nb::dict& parameters, const nb::bytes& points, const std::string& body,
                     const Callback& progress) {
    set(parameters);
    const std::vector<double> coordinates = numbers_in(points);
    const FieldValues values = without_gil(progress, [&] { return solver_.field_at(coordinates, body); });
    return nb::make_tuple(outcome_of(values), columns_of(values.table()));
  }

 private:
  void set(const nb::dict& parameters) {
    solver_.reset_parameters();
    for (const auto [key, value] : parameters) {
      std::string_view name;
      if (!nb::try_cast(key, name)) nb::raise_type_error("a parameter's name must be a str");
      double number = 0;
      if (!nb::try_cast(value, number)) {
        nb::raise_type_error("'%s' must be one real number, but is a %s", std::string(name).c_str(),
                             nb::inst_name(value).c_str());
      }
      solver_.set(name, number);
    }
  }

  /// All results with these names share one dict, so that a solve makes no Python object for each of its values.
  void follow_names(const Results& results) {
    layout_ = layout_of(results);
    names_ = results.names();
  }

  Solver solver_;
  std::vector<std::string> names_;
  nb::object layout_;
};

void add_axis(Points& points, std::vector<std::string> names, const nb::bytes& rows) {
  points.vary_together(std::move(names), numbers_in(rows));
}

nb::tuple sweep_slice(const Model& model, const Points& points, size_t first, size_t count, const Options& options,
                      const Callback& progress) {
  const Table table = without_gil(progress, [&] { return sweep(model, points.slice(first, count), options); });
  std::vector<std::uint8_t> converged;
  std::vector<std::int64_t> iterations;
  std::vector<double> residuals;
  for (size_t row = 0; row < table.size(); ++row) {
    converged.push_back(table.converged(row) ? 1 : 0);
    iterations.push_back(table.iterations(row));
    residuals.push_back(table.residual(row));
  }
  return nb::make_tuple(columns_of(table), buffer<std::uint8_t>(converged), buffer<std::int64_t>(iterations),
                        buffer<double>(residuals), failures_of(table), texts(table.warnings()));
}

void bind_model(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def_prop_ro("name", [](const Model& model) { return text(model.name()); })
      .def_prop_ro("is_drawn", &Model::is_drawn)
      .def_prop_ro("is_solid", &Model::is_solid)
      .def_prop_ro("warnings", [](const Model& model) { return texts(model.warnings()); })
      .def_prop_ro("parameter_names", &Model::parameter_names)
      .def("parameter_defaults", &Model::parameter_defaults)
      .def("check_parameter", [](const Model& model, std::string_view name) { model.parameter_handle(name); })
      .def("pack", [](const Model& model) {
        const std::string bytes = model.pack();
        return nb::bytes(bytes.data(), bytes.size());
      });
  module.def("from_file",
             [](const nb::bytes& path) { return without_gil([file = view(path)] { return Model::from_file(file); }); });
  module.def("from_string", [](std::string_view yaml, const nb::bytes& folder) {
    return without_gil([yaml, path = view(folder)] { return Model::from_string(yaml, path); });
  });
  module.def("unpack",
             [](const nb::bytes& packed) { return without_gil([all = view(packed)] { return Model::unpack(all); }); });
}

void bind_solving(nb::module_& module) {
  nb::class_<Options>(module, "Options");  // NOLINT(bugprone-unused-raii): the constructor registers it
  module.def("make_options", make_options, nb::kw_only(), "method"_a = nb::none(), "tolerance"_a = nb::none(),
             "max_iterations"_a = nb::none(), "accuracy"_a = nb::none(), "max_loops"_a = nb::none(),
             "only"_a = nb::none(), "threads"_a = nb::none(), "probes"_a = nb::none());
  nb::class_<PointSolver>(module, "Solver")
      .def(nb::init<const Model&, const Options&>())
      .def("solve", &PointSolver::solve)
      .def("svg", &PointSolver::svg)
      .def("field", &PointSolver::field)
      .def("field_at", &PointSolver::field_at);
  nb::class_<Points>(module, "Points")
      .def(nb::init<>())
      .def("vary", add_axis)
      .def("set", [](Points& points, std::string name, double value) { points.set(std::move(name), value); });
  module.def("sweep", sweep_slice);
}

}  // namespace
}  // namespace emnet::python

NB_MODULE(_core, module) {
  // A model that a daemon thread or a notebook still holds at exit is no leak.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(emnet::python::raise_input_error);
  module.def("version", emnet::version);
  emnet::python::bind_model(module);
  emnet::python::bind_solving(module);
  emnet::python::bind_studies(module);
}
