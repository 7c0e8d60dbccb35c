// emnet._core: the public C++ interface, with plain values in and out. The package's Python files give it its shape.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <cstdint>
#include <cstring>

#include "emnet/emnet.hpp"
#include "unlocked.hpp"

namespace emnet::python {
namespace {

namespace nb = nanobind;
using namespace nb::literals;

/// A model's file need not be valid UTF-8, and neither need a message that quotes it.
nb::str text(std::string_view bytes) {
  PyObject* decoded = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::list texts(const std::vector<std::string>& all) {
  nb::list list;
  for (const std::string& one : all) list.append(text(one));
  return list;
}

std::string_view view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

template <class Number>
nb::bytearray buffer(std::span<const Number> numbers) {
  return nb::bytearray(numbers.data(), numbers.size_bytes());
}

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
                     const std::optional<std::vector<std::string>>& only, std::optional<int> threads) {
  Options options;
  if (method) options.set_method(method_named(*method));
  if (tolerance) options.set_tolerance(*tolerance);
  if (max_iterations) options.set_max_iterations(*max_iterations);
  if (accuracy) options.set_accuracy(*accuracy);
  if (max_loops) options.set_max_loops(*max_loops);
  if (only) options.set_only(*only);
  if (threads) options.set_threads(*threads);
  return options.set_progress([](const Progress& /*progress*/) {
    Unlocked::run_signal_handlers();
    return true;
  });
}

class PointSolver {
 public:
  PointSolver(const Model& model, const Options& options) : solver_(model, options) {}

  nb::tuple solve(const nb::dict& parameters) {
    set(parameters);
    const Results& results = without_gil([&]() -> const Results& { return solver_.solve(); });
    if (!layout_.is_valid() || results.names() != names_) follow_names(results);
    const std::span<const double> values = results.values();
    return nb::make_tuple(results.converged(), text(results.message()), texts(results.warnings()), layout_,
                          nb::bytes(values.data(), values.size_bytes()), results.iterations(), results.residual());
  }

  nb::str svg(const nb::dict& parameters, bool field, bool flux_lines, bool cells) {
    set(parameters);
    std::vector<Layer> layers;
    if (field) layers.push_back(Layer::field);
    if (flux_lines) layers.push_back(Layer::flux_lines);
    if (cells) layers.push_back(Layer::cells);
    return text(without_gil([&] { return solver_.svg(layers); }));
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
    const nb::dict layout;
    for (size_t k = 0; k < results.names().size(); ++k) {
      const std::string& name = results.names()[k];
      layout[text(name)] = nb::make_tuple(k, text(results.unit(name)));
    }
    layout_ = layout;
    names_ = results.names();
  }

  Solver solver_;
  std::vector<std::string> names_;
  nb::object layout_;
};

void add_axis(Points& points, std::vector<std::string> names, const nb::bytes& rows) {
  std::vector<double> values(rows.size() / sizeof(double));
  std::memcpy(values.data(), rows.data(), values.size() * sizeof(double));
  points.vary_together(std::move(names), std::move(values));
}

nb::tuple sweep_slice(const Model& model, const Points& points, size_t first, size_t count, const Options& options) {
  const Table table = without_gil([&] { return sweep(model, points.slice(first, count), options); });
  nb::list columns;
  for (const std::string& name : table.names()) {
    columns.append(nb::make_tuple(text(name), text(table.unit(name)), buffer(table[name])));
  }
  std::vector<std::uint8_t> converged;
  std::vector<std::int64_t> iterations;
  std::vector<double> residuals;
  const nb::dict failures;
  for (size_t row = 0; row < table.size(); ++row) {
    converged.push_back(table.converged(row) ? 1 : 0);
    iterations.push_back(table.iterations(row));
    residuals.push_back(table.residual(row));
    if (table.status(row) != Status::solved) failures[nb::int_(row)] = text(table.message(row));
  }
  return nb::make_tuple(columns, buffer<std::uint8_t>(converged), buffer<std::int64_t>(iterations),
                        buffer<double>(residuals), failures, texts(table.warnings()));
}

void bind_model(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def_prop_ro("name", [](const Model& model) { return text(model.name()); })
      .def_prop_ro("is_drawn", &Model::is_drawn)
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
             "only"_a = nb::none(), "threads"_a = nb::none());
  nb::class_<PointSolver>(module, "Solver")
      .def(nb::init<const Model&, const Options&>())
      .def("solve", &PointSolver::solve)
      .def("svg", &PointSolver::svg);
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
}
