/* The C interface, from strict C99. Its argument is the folder of the shipped models. */
#include <emnet/emnet.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void check(int holds, const char* claim, int line) {
  if (holds) return;
  ++failures;
  printf("line %d: %s fails; the last error is: %s\n", line, claim, emnet_last_error());
}

#define CHECK(claim) check(claim, #claim, __LINE__)
#define CHECK_OK(call) CHECK((call) == EMNET_OK)
#define CHECK_REFUSED(call, words) CHECK((call) == EMNET_INVALID && strstr(emnet_last_error(), words) != NULL)

static int is_near(double value, double expected) { return fabs(value - expected) <= 1e-9 * fabs(expected); }
static int is_text(const char* text, const char* expected) { return text != NULL && strcmp(text, expected) == 0; }

/* The closed form of c-core.yaml, with the gap in mm. */
static double core_flux(double current, double gap) {
  const double mu0 = 4e-7 * acos(-1);
  return 500 * current / (0.359 / (0.1 * mu0) + 1 / (0.1 * mu0 / gap + 0.1 * mu0 / 9));
}

static const char* const flux = "branches.core.flux";

static const char* const ring =
    "emnet: 1\n"
    "parameters: {h: 700}\n"
    "materials: {iron: {bh: [[100, 1], [700, 1.4], [700, 1.401]]}}\n"
    "coils: {main: {current: h}}\n"
    "network: [{name: ring, type: rectangle, from: a, to: a, length: 1, width: 1, depth: 1, material: iron,\n"
    "           coil: main, turns: 1}]\n";

static void test_solving(const emnet_model* model) {
  emnet_solver* solver = NULL;
  double value = 0;
  int gap = -1;
  int result = -1;
  CHECK(is_text(emnet_model_parameter_name(model, 1), "gap") && emnet_model_parameter_name(model, 2) == NULL);
  CHECK_OK(emnet_solver_new(model, NULL, &solver));
  CHECK_REFUSED(emnet_solver_result(solver, flux, &value), "no results");
  CHECK_OK(emnet_solver_parameter_handle(solver, "gap", &gap));
  CHECK_OK(emnet_solver_result_handle(solver, flux, &result));

  CHECK_OK(emnet_solver_set(solver, "i", 2));
  CHECK_OK(emnet_solver_set_by_handle(solver, gap, 0.5));
  CHECK_OK(emnet_solver_solve(solver));
  CHECK(emnet_solver_result_by_handle(solver, result, &value) == EMNET_OK && is_near(value, core_flux(2, 0.5)));
  CHECK(is_text(emnet_solver_result_name(solver, 0), "coenergy") && is_text(emnet_solver_result_unit(solver, 0), "J"));
  CHECK(emnet_solver_result_name(solver, 1000) == NULL && emnet_solver_result_unit(solver, 1000) == NULL);
  CHECK(emnet_solver_iterations(solver) == 1 && emnet_solver_residual(solver) <= 1e-9);

  CHECK_REFUSED(emnet_solver_set(solver, "gapp", 1), "did you mean 'gap'?");
  CHECK_REFUSED(emnet_solver_parameter_handle(solver, "gapp", &result), "did you mean 'gap'?");
  CHECK_REFUSED(emnet_solver_result_by_handle(solver, result, &value), "no handle -1");
  CHECK_REFUSED(emnet_solver_set_by_handle(solver, 2, 1), "no handle 2");
  CHECK_REFUSED(emnet_solver_result(solver, "flux", &value), "unknown result");
  CHECK_OK(emnet_solver_set(solver, "gap", -1));
  CHECK_REFUSED(emnet_solver_solve(solver), "c-core.yaml:14: 'length' must not be negative");
  CHECK(emnet_solver_result(solver, flux, &value) == EMNET_INVALID && isnan(value));

  CHECK_OK(emnet_solver_reset_parameters(solver));
  CHECK(emnet_solver_get(solver, "i", &value) == EMNET_OK && value == 1.5);
  CHECK_OK(emnet_solver_solve(solver));
  CHECK(emnet_solver_result(solver, flux, &value) == EMNET_OK && is_near(value, core_flux(1.5, 1)));
  emnet_solver_free(solver);
}

static int goes_on_below(const emnet_progress* progress, void* limit) { return progress->iteration < *(int*)limit; }

static void test_options(void) {
  emnet_model* model = NULL;
  emnet_options* options = NULL;
  emnet_solver* watched = NULL;
  emnet_solver* hurried = NULL;
  double value = 0;
  int limit = 1;
  CHECK_OK(emnet_model_from_string(ring, NULL, &model));
  CHECK(emnet_model_warning(model, 0) != NULL && emnet_model_warning(model, 1) == NULL);
  CHECK_OK(emnet_options_new(&options));
  CHECK_REFUSED(emnet_options_set(options, "speed", 1), "unknown option");
  CHECK_REFUSED(emnet_options_set(options, "threads", 1.5), "whole number");
  CHECK_REFUSED(emnet_options_set(options, "max_loops", 1e300), "whole number");
  CHECK_REFUSED(emnet_options_set(options, "accuracy", 1), "is a fraction");
  CHECK_REFUSED(emnet_options_set_method(options, "guess"), "unknown method");
  CHECK_OK(emnet_options_set_method(options, "newton"));
  CHECK_OK(emnet_options_add_only(options, "branches.*.b"));
  CHECK_OK(emnet_options_set_progress(options, goes_on_below, &limit));
  CHECK_OK(emnet_solver_new(model, options, &watched));
  CHECK_OK(emnet_options_set_progress(options, NULL, NULL));
  CHECK_OK(emnet_options_set(options, "max_iterations", 1));
  CHECK_OK(emnet_solver_new(model, options, &hurried));
  emnet_options_free(options);
  emnet_model_free(model);

  CHECK(emnet_solver_solve(hurried) == EMNET_NOT_CONVERGED && strstr(emnet_last_error(), "max_iterations") != NULL);
  CHECK(emnet_solver_result(hurried, "branches.ring.b", &value) == EMNET_NOT_CONVERGED && isnan(value));
  CHECK(emnet_solver_solve(watched) == EMNET_CANCELLED);
  limit = 1000;
  CHECK_OK(emnet_solver_solve(watched));
  CHECK(emnet_solver_result(watched, "branches.ring.b", &value) == EMNET_OK && is_near(value, 1.4));
  CHECK(emnet_solver_result_name(watched, 1) == NULL);
  CHECK_OK(emnet_solver_set(watched, "h", 5000));
  CHECK(emnet_solver_solve(watched) == EMNET_OK && emnet_solver_warning(watched, 0) != NULL);
  emnet_solver_free(watched);
  emnet_solver_free(hurried);
}

static void test_sweep(const emnet_model* model) {
  const char* const parameters[] = {"gap", "i"};
  const double points[] = {1, 2, -1, 3, 0.5, 4};
  const char* const results[] = {"branches.core.flux", "coils.main.current", "coils"};
  double values[9];
  emnet_status statuses[3];
  emnet_options* options = NULL;
  int limit = 0;
  CHECK_REFUSED(emnet_sweep(model, NULL, 3, 2, parameters, points, 2, results, values, statuses), "at point 1: ");
  CHECK(statuses[0] == EMNET_OK && statuses[1] == EMNET_INVALID && statuses[2] == EMNET_OK);
  CHECK(is_near(values[0], core_flux(2, 1)) && isnan(values[2]) && is_near(values[4], core_flux(4, 0.5)));
  CHECK(values[5] == 4);
  CHECK_OK(emnet_sweep(model, NULL, 1, 2, parameters, points, 1, results, values, NULL));
  CHECK_REFUSED(emnet_sweep(model, NULL, 1, 2, parameters, points, 3, results, values, NULL), "unknown result 'coils'");

  CHECK_OK(emnet_options_new(&options));
  CHECK_OK(emnet_options_set_progress(options, goes_on_below, &limit));
  CHECK(emnet_sweep(model, options, 3, 2, parameters, points, 2, results, values, statuses) == EMNET_CANCELLED);
  CHECK(statuses[2] == EMNET_CANCELLED && isnan(values[5]));
  emnet_options_free(options);
}

static void test_null_pointers(emnet_model* model) {
  emnet_model* no_model = model;
  emnet_solver* solver = NULL;
  double value = 0;
  int handle = 0;
  CHECK_REFUSED(emnet_model_from_file(NULL, &no_model), "'path' is null");
  CHECK(no_model == NULL);
  CHECK_REFUSED(emnet_model_from_file("m.yaml", NULL), "null");
  CHECK_REFUSED(emnet_model_from_string(NULL, NULL, &no_model), "null");
  CHECK_REFUSED(emnet_model_from_string("emnet: [", NULL, &no_model), "<string>:1: not valid YAML");
  CHECK_REFUSED(emnet_options_new(NULL), "null");
  CHECK_REFUSED(emnet_options_set(NULL, "threads", 1), "null");
  CHECK_REFUSED(emnet_options_set_method(NULL, "sor"), "null");
  CHECK_REFUSED(emnet_options_add_only(NULL, "bodies"), "null");
  CHECK_REFUSED(emnet_options_set_progress(NULL, NULL, NULL), "null");
  CHECK_REFUSED(emnet_solver_new(NULL, NULL, &solver), "null");
  CHECK_REFUSED(emnet_solver_set(NULL, "i", 1), "null");
  CHECK_REFUSED(emnet_solver_get(NULL, "i", &value), "null");
  CHECK_REFUSED(emnet_solver_reset_parameters(NULL), "null");
  CHECK_REFUSED(emnet_solver_solve(NULL), "null");
  CHECK_REFUSED(emnet_solver_result(NULL, flux, &value), "null");
  CHECK_REFUSED(emnet_solver_parameter_handle(NULL, "i", &handle), "null");
  CHECK_REFUSED(emnet_solver_result_handle(NULL, flux, &handle), "null");
  CHECK_REFUSED(emnet_solver_set_by_handle(NULL, 0, 1), "null");
  CHECK_REFUSED(emnet_solver_result_by_handle(NULL, 0, &value), "null");
  CHECK_REFUSED(emnet_sweep(model, NULL, 1, 1, NULL, &value, 1, &flux, &value, NULL), "null");
  CHECK_REFUSED(emnet_sweep(NULL, NULL, 1, 1, NULL, NULL, 1, NULL, NULL, NULL), "null");
  CHECK(!emnet_model_parameter_name(NULL, 0) && !emnet_model_warning(NULL, 0) && !emnet_solver_warning(NULL, 0));
  CHECK(!emnet_solver_result_name(NULL, 0) && !emnet_solver_result_unit(NULL, 0));
  CHECK(emnet_solver_iterations(NULL) == 0 && isnan(emnet_solver_residual(NULL)));
  emnet_model_free(NULL);
  emnet_options_free(NULL);
  emnet_solver_free(NULL);

  CHECK_OK(emnet_solver_new(model, NULL, &solver));
  CHECK_REFUSED(emnet_solver_set(solver, NULL, 1), "'name' is null");
  CHECK_REFUSED(emnet_solver_result(solver, flux, NULL), "'value' is null");
  CHECK_REFUSED(emnet_solver_result_handle(solver, NULL, &handle), "'name' is null");
  emnet_solver_free(solver);
}

/* A round wire of 100 A in a tube that carries it back: H is i / (2 pi r) between them. */
static void test_field(void) {
  const char* yaml =
      "{emnet: 1, units: {length: mm}, parameters: {i: 1, turn: 0}, coils: {main: {current: i}},"
      " bodies: {wire: {rotate: turn}}, geometry: {kind: planar, depth: 10, regions: ["
      "{circle: {r: 12}, coil: main, turns: -1}, {circle: {r: 10}}, {circle: {r: 2}, coil: main, turns: 1, body: "
      "wire}]}}";
  const double pi = acos(-1), points[] = {5, 0, 0, 8};
  double b[4], h[4], errors[2];
  emnet_model* model = NULL;
  emnet_solver* solver = NULL;
  CHECK_OK(emnet_model_from_string(yaml, NULL, &model));
  CHECK_OK(emnet_solver_new(model, NULL, &solver));
  CHECK_OK(emnet_solver_set(solver, "i", 100));
  CHECK_OK(emnet_solver_field(solver, NULL, 2, points, b, h, errors));
  CHECK(fabs(h[1] * 2 * pi * 5e-3 / 100 - 1) < 0.01 && fabs(h[2] * 2 * pi * 8e-3 / 100 + 1) < 0.01);
  CHECK(is_near(b[1], 4e-7 * pi * h[1]) && errors[0] > 0 && errors[0] < 0.01 * b[1]);
  CHECK_OK(emnet_solver_set(solver, "turn", 90));
  CHECK_OK(emnet_solver_field(solver, "wire", 2, points, NULL, h, NULL));
  CHECK(fabs(h[1] * 2 * pi * 5e-3 / 100 - 1) < 0.01);
  CHECK_REFUSED(emnet_solver_field(solver, "wires", 2, points, b, NULL, NULL), "did you mean 'wire'");
  CHECK(isnan(b[0]) && isnan(b[3]));
  CHECK_REFUSED(emnet_solver_field(solver, NULL, 2, NULL, b, h, errors), "'points' is null");
  CHECK_REFUSED(emnet_solver_field(NULL, NULL, 2, points, b, h, errors), "'solver' is null");
  emnet_solver_free(solver);
  emnet_model_free(model);
}

/* On the axis of a round magnet of radius and half height 1, B is br / 2 (cos a - cos b), with the angles to its rims.
 */
static void test_solid_field(void) {
  const char* yaml =
      "{emnet: 1, materials: {magnet: {br: 1, mu_r: 1}}, geometry: {kind: solid, regions: ["
      "{circle: {r: 1}, z: [-1, 1], material: magnet, magnetization: +z}]}}";
  const double points[] = {0, 0, 0, 0, 0, 2};
  double b[6];
  emnet_model* model = NULL;
  emnet_solver* solver = NULL;
  CHECK_OK(emnet_model_from_string(yaml, NULL, &model));
  CHECK_OK(emnet_solver_new(model, NULL, &solver));
  CHECK_OK(emnet_solver_field(solver, NULL, 2, points, b, NULL, NULL));
  CHECK(fabs(b[2] * sqrt(2) - 1) < 0.01 && fabs(2 * b[5] / (3 / sqrt(10) - 1 / sqrt(2)) - 1) < 0.01);
  emnet_solver_free(solver);
  emnet_model_free(model);
}

/* 1 H and 2 ohm: on for a second, and then shorted for one. */
static void test_stepping(void) {
  const char* yaml =
      "{emnet: 1, parameters: {r: 1}, coils: {main: {current: 0, resistance: r}},"
      " network: [{type: permeance, from: a, to: a, value: 1, coil: main, turns: 1}],"
      " simulation: {duration: 1, sources: [{coil: main, voltage: 6}]}}";
  const char* const name = "r";
  const double resistance = 2, charged = 3 * (1 - exp(-2));
  double current = 0;
  int k = 0;
  emnet_model* model = NULL;
  emnet_options* options = NULL;
  emnet_stepper* stepper = NULL;
  CHECK_OK(emnet_model_from_string(yaml, NULL, &model));
  CHECK_OK(emnet_options_new(&options));
  CHECK_OK(emnet_options_set(options, "duration", 2));
  CHECK_REFUSED(emnet_stepper_new(model, options, 1, NULL, &resistance, &stepper), "'parameter_names' is null");
  CHECK_OK(emnet_stepper_new(model, options, 1, &name, &resistance, &stepper));
  emnet_options_free(options);
  emnet_model_free(model);

  CHECK(is_text(emnet_stepper_result_name(stepper, 0), "time") && !emnet_stepper_warning(stepper, 0));
  CHECK_OK(emnet_stepper_step(stepper, 1));
  CHECK_OK(emnet_stepper_result(stepper, "coils.main.current", &current));
  CHECK(fabs(current - charged) < 1e-4);
  CHECK_OK(emnet_stepper_set(stepper, "sources.main.voltage", 0));
  for (k = 0; k < 1000; ++k) CHECK_OK(emnet_stepper_step(stepper, 1e-3));
  CHECK_OK(emnet_stepper_result(stepper, "coils.main.current", &current));
  CHECK(fabs(current - charged * exp(-2)) < 1e-4);
  CHECK_REFUSED(emnet_stepper_step(stepper, 1e-3), "passes the simulation's duration");
  CHECK_REFUSED(emnet_stepper_set(stepper, "r", 1), "is a parameter");
  CHECK_REFUSED(emnet_stepper_step(NULL, 1), "null");
  CHECK_REFUSED(emnet_stepper_set(NULL, "r", 1), "null");
  CHECK_REFUSED(emnet_stepper_result(NULL, "time", &current), "null");
  CHECK(!emnet_stepper_result_name(NULL, 0) && !emnet_stepper_warning(NULL, 0));
  emnet_stepper_free(stepper);
  emnet_stepper_free(NULL);
}

int main(int argc, char** argv) {
  char path[4096];
  emnet_model* model = NULL;
  if (argc != 2 || snprintf(path, sizeof path, "%s/c-core.yaml", argv[1]) >= (int)sizeof path) return 2;
  CHECK(is_text(emnet_last_error(), "") && strlen(emnet_version()) >= 5);
  CHECK_OK(emnet_model_from_file(path, &model));
  test_solving(model);
  test_options();
  test_sweep(model);
  test_null_pointers(model);
  test_field();
  test_solid_field();
  test_stepping();
  emnet_model_free(model);
  return failures > 0;
}
