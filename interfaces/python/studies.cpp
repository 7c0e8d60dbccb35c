#include "studies.hpp"

#include <map>

#include "unlocked.hpp"

namespace emnet::python {
namespace {

using Seconds = std::optional<double>;

Options timed(Options options, Seconds duration, Seconds interval) {
  if (duration) options.set_duration(*duration);
  if (interval) options.set_interval(*interval);
  return options;
}

nb::tuple with_values(const Results& results) {
  return nb::make_tuple(outcome_of(results), layout_of(results), values_of(results), results.iterations(),
                        results.residual());
}

nb::tuple with_errors(const Comparison& comparison) {
  const nb::dict errors;
  for (const std::string& name : comparison.names())
    errors[text(name)] = nb::make_tuple(comparison.worst(name), comparison.rms(name));
  return nb::make_tuple(outcome_of(comparison), comparison.worst(), errors, columns_of(comparison.table()),
                        failures_of(comparison.table()));
}

Format format_named(const std::string& name) {
  const std::map<std::string, Format> formats{{"spice", Format::spice}, {"getdp", Format::getdp},
                                              {"vtk", Format::vtk},     {"table", Format::table},
                                              {"fmu", Format::fmu},     {"ngsolve", Format::ngsolve}};
  if (!formats.contains(name))
    throw Error("unknown format '" + name + "'; known here: spice, getdp, vtk, table, fmu, ngsolve");
  return formats.at(name);
}

void bind_dynamics(nb::module_& module) {
  module.def("simulate", [](const Model& model, const Points& point, const Options& options, Seconds duration,
                            Seconds interval, const Callback& progress) {
    const Waveforms run =
        without_gil(progress, [&] { return simulate(model, point, timed(options, duration, interval)); });
    return nb::make_tuple(outcome_of(run), columns_of(run.table()));
  });
  nb::class_<Stepper>(module, "Stepper")
      .def("set", [](Stepper& stepper, std::string_view input, double value) { stepper.set(input, value); })
      .def("step", [](Stepper& stepper, double seconds) { without_gil([&] { stepper.step(seconds); }); })
      .def("results", [](const Stepper& stepper) { return with_values(stepper.results()); });
  module.def("start", [](const Model& model, const Points& point, const Options& options, Seconds duration) {
    return without_gil([&] { return Stepper(model, point, timed(options, duration, {})); });
  });
  module.def("linearize", [](const Model& model, const Points& point, const Options& options, bool finds_positions,
                             const Callback& progress) {
    const Find find = finds_positions ? Find::positions : Find::currents;
    const LinearModel linear = without_gil(progress, [&] { return linearize(model, point, find, options); });
    return nb::make_tuple(outcome_of(linear), text(linear.json()));
  });
  nb::class_<AcDrive>(module, "AcDrive")
      .def(nb::init<double>())
      .def("add_current", [](AcDrive& drive, const std::string& name, double rms,
                             double degrees) { drive.add_current(name, rms, degrees); })
      .def("add_travel",
           [](AcDrive& drive, const std::string& name, double distance) { drive.add_travel(name, distance); })
      .def("set_samples", [](AcDrive& drive, int count) { drive.set_samples(count); });
  module.def("ac", [](const Model& model, const Points& point, const Options& options, const AcDrive& drive,
                      const Callback& progress) {
    return with_values(without_gil(progress, [&] { return ac(model, drive, point, options); }));
  });
}

void bind_comparisons(nb::module_& module) {
  nb::class_<Reference>(module, "Reference")
      .def("add_map", [](Reference& table, const std::string& heading,
                         const std::string& meaning) { table.add_map(heading, meaning); })
      .def("set_sheet", [](Reference& table, const std::string& sheet) { table.set_sheet(sheet); })
      .def("set_decimal", [](Reference& table, bool is_comma) { table.set_decimal(is_comma ? ',' : '.'); });
  module.def("reference_from_file", [](const nb::bytes& path) { return Reference::from_file(view(path)); });
  module.def("reference_from_string", &Reference::from_string);
  module.def("compare", [](const Model& model, const Points& point, const Options& options, const Reference& reference,
                           const Callback& progress) {
    return with_errors(without_gil(progress, [&] { return compare(model, reference, point, options); }));
  });
  module.def("verify",
             [](const Model& model, const Points& points, Options options, double mesh_size, const Callback& progress) {
               options.set_mesh_size(mesh_size);
               return with_errors(without_gil(progress, [&] { return verify(model, points, options); }));
             });
}

void bind_files(nb::module_& module) {
  module.def("report", [](const Model& model, const Points& points, Options options,
                          const std::optional<Reference>& reference, bool with_simulation, const Callback& progress) {
    options.set_report_simulation(with_simulation);
    const Report page = without_gil(progress, [&] {
      return reference ? report(model, *reference, points, options) : report(model, points, options);
    });
    return nb::make_tuple(outcome_of(page), text(page.html()));
  });
  module.def("export", [](const Model& model, const Points& points, Options options, const std::string& format,
                          const nb::bytes& path, double mesh_size, const std::vector<std::string>& periodic,
                          const Callback& progress) {
    options.set_mesh_size(mesh_size).set_periodic(periodic);
    const Exported exported = without_gil(
        progress, [&, file = view(path)] { return export_model(model, format_named(format), file, points, options); });
    const nb::dict errors;
    for (const auto& [output, worst] : exported.map_errors()) errors[text(output)] = worst;
    return nb::make_tuple(outcome_of(exported), errors);
  });
  module.def("write_file", [](const nb::bytes& path, std::string_view contents) { write_file(view(path), contents); });
}

}  // namespace

void bind_studies(nb::module_& module) {
  bind_dynamics(module);
  bind_comparisons(module);
  bind_files(module);
}

}  // namespace emnet::python
