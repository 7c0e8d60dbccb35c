// Stepping in time in the C interface.
#include "interfaces/c/calls.hpp"

struct emnet_stepper {  // NOLINT(readability-identifier-naming): C's name
  emnet::Stepper stepper;
};

using namespace emnet_c;

emnet_status emnet_stepper_new(const emnet_model* model, const emnet_options* options, size_t parameter_count,
                               const char* const* parameter_names, const double* parameter_values,
                               emnet_stepper** stepper) {
  return guarded([&] {
    emnet_stepper*& made = cleared(stepper, "stepper", nullptr);
    emnet::Points point;
    for (size_t k = 0; k < parameter_count; ++k) {
      point.set(given(given(parameter_names, "parameter_names")[k], "parameter_names"),
                given(parameter_values, "parameter_values")[k]);
    }
    emnet::Stepper started(given(model, "model")->model, point, options_or_defaults(options));
    const emnet_status status = report(started.results());
    if (started.results().converged()) made = new emnet_stepper{std::move(started)};
    return status;
  });
}

void emnet_stepper_free(emnet_stepper* stepper) { delete stepper; }

emnet_status emnet_stepper_set(emnet_stepper* stepper, const char* input, double value) {
  return guarded([&] { given(stepper, "stepper")->stepper.set(given(input, "input"), value); });
}

emnet_status emnet_stepper_step(emnet_stepper* stepper, double seconds) {
  return guarded([&] { return report(given(stepper, "stepper")->stepper.step(seconds)); });
}

emnet_status emnet_stepper_result(const emnet_stepper* stepper, const char* name, double* value) {
  return guarded([&]() -> emnet_status {
    double& found = cleared(value, "value", no_value);
    const emnet::Results& results = given(stepper, "stepper")->stepper.results();
    if (!results.converged()) return report(results);
    found = results[given(name, "name")];
    return EMNET_OK;
  });
}

const char* emnet_stepper_result_name(const emnet_stepper* stepper, size_t index) {
  return stepper != nullptr ? text_at(stepper->stepper.results().names(), index) : nullptr;
}

const char* emnet_stepper_warning(const emnet_stepper* stepper, size_t index) {
  return stepper != nullptr ? text_at(stepper->stepper.results().warnings(), index) : nullptr;
}
