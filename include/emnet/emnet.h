/* emnet's C interface, for C99 and for languages that call C.
 *
 * Nothing in it prints, ends the program or lets an exception out. A null pointer is refused with a status, unless it
 * is said to be allowed; a function without a status then returns null, 0 or NaN, or does nothing. Where a function
 * fails, it sets its output to null, NaN or -1. Text is UTF-8, indices count from 0, and results are in SI units.
 *
 * Threads may share a model, and options that none of them changes. Each needs its own solver or stepper. */
#ifndef EMNET_EMNET_H
#define EMNET_EMNET_H

#include <stddef.h>

#include "emnet/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct emnet_model emnet_model;
typedef struct emnet_options emnet_options;
typedef struct emnet_solver emnet_solver;
typedef struct emnet_stepper emnet_stepper;

/* Later releases may add values, which are all failures. */
typedef int emnet_status;
enum {
  EMNET_OK = 0,
  EMNET_INACCURATE = 1, /* there are results, but a drawn model's estimated error is over the accuracy asked for */
  EMNET_NOT_CONVERGED = 2,
  EMNET_CANCELLED = 3,
  EMNET_INVALID = 4, /* the model or an argument is wrong */
  EMNET_OUT_OF_MEMORY = 5,
  EMNET_INTERNAL_ERROR = 6
};

/* The library's release, such as "1.2.0". */
EMNET_API const char* emnet_version(void);

/* Why this thread's last status other than EMNET_OK came about, with the file and line. It lasts until the next one. */
EMNET_API const char* emnet_last_error(void);

/* Models. Their texts last until they are freed. */

EMNET_API emnet_status emnet_model_from_file(const char* path, emnet_model** model);

/* The files that it names are relative to `folder`, or to the working directory if that is null. */
EMNET_API emnet_status emnet_model_from_string(const char* yaml, const char* folder, emnet_model** model);

/* Its solvers stay usable. */
EMNET_API void emnet_model_free(emnet_model* model);

/* These lists, like those below, give null past their end. */
EMNET_API const char* emnet_model_parameter_name(const emnet_model* model, size_t index);
EMNET_API const char* emnet_model_warning(const emnet_model* model, size_t index);

/* Options, which a solver or a sweep copies. */

EMNET_API emnet_status emnet_options_new(emnet_options** options);
EMNET_API void emnet_options_free(emnet_options* options);

/* `name` is "tolerance", "max_iterations", "accuracy" (a fraction), "max_loops", "threads" or "duration" (in s). */
EMNET_API emnet_status emnet_options_set(emnet_options* options, const char* name, double value);

/* "newton", "sor" or "analytic". */
EMNET_API emnet_status emnet_options_set_method(emnet_options* options, const char* method);

/* Computes only the results that fit one of the patterns added, such as "bodies" or "coils.*.flux_linkage". */
EMNET_API emnet_status emnet_options_add_only(emnet_options* options, const char* pattern);

/* Later releases may add to its end. */
typedef struct emnet_progress {
  size_t points_done;
  size_t points;
  int iteration; /* with the residual, of a single solve; 0 in a sweep */
  double residual;
} emnet_progress;

/* Called on the caller's own thread. It returns 1 to go on, and 0 to cancel. */
typedef int (*emnet_progress_callback)(const emnet_progress* progress, void* context);

/* `callback` and `context` may be null. */
EMNET_API emnet_status emnet_options_set_progress(emnet_options* options, emnet_progress_callback callback,
                                                  void* context);

/* Solvers. Each solve starts from the last one. */

/* `options` may be null, for the defaults. */
EMNET_API emnet_status emnet_solver_new(const emnet_model* model, const emnet_options* options, emnet_solver** solver);
EMNET_API void emnet_solver_free(emnet_solver* solver);

/* A parameter, in the unit that the model writes it in. It stays set until the parameters are reset. */
EMNET_API emnet_status emnet_solver_set(emnet_solver* solver, const char* name, double value);
EMNET_API emnet_status emnet_solver_get(const emnet_solver* solver, const char* name, double* value);
EMNET_API emnet_status emnet_solver_reset_parameters(emnet_solver* solver);

EMNET_API emnet_status emnet_solver_solve(emnet_solver* solver);

/* A result of the last solve, such as "bodies.rotor.torque". If that gave none, its status is returned again. */
EMNET_API emnet_status emnet_solver_result(const emnet_solver* solver, const char* name, double* value);

/* More of the last solve. The texts last until the next one. */
EMNET_API const char* emnet_solver_result_name(const emnet_solver* solver, size_t index);
EMNET_API const char* emnet_solver_result_unit(const emnet_solver* solver, size_t index);
EMNET_API const char* emnet_solver_warning(const emnet_solver* solver, size_t index);
EMNET_API int emnet_solver_iterations(const emnet_solver* solver);
EMNET_API double emnet_solver_residual(const emnet_solver* solver);

/* For a hot loop, a name can be looked up once. A handle serves the solver that gave it. */
EMNET_API emnet_status emnet_solver_parameter_handle(const emnet_solver* solver, const char* name, int* handle);
EMNET_API emnet_status emnet_solver_result_handle(emnet_solver* solver, const char* name, int* handle);
EMNET_API emnet_status emnet_solver_set_by_handle(emnet_solver* solver, int handle, double value);
EMNET_API emnet_status emnet_solver_result_by_handle(const emnet_solver* solver, int handle, double* value);

/* B in T and H in A/m at points of a drawing, at the solver's present parameters. The mesh is refined for these points,
 * and the last solve's results stay. Another call with the same points starts from this solution.
 *
 * `points`, `b` and `h` hold x, y, x, y and so on, and the points are in the model's unit of length. `errors` takes
 * each point's estimated error of B, in T. Any of the three outputs may be null. With a `body` that is not null, the
 * points move with that body: the points and the vectors are in the body's own frame, as it is drawn.
 *
 * For a solid, `points`, `b` and `h` hold three values for each point: x, y and z. */
EMNET_API emnet_status emnet_solver_field(emnet_solver* solver, const char* body, size_t point_count,
                                          const double* points, double* b, double* h, double* errors);

/* Solves many points on several threads. `parameter_values` and `result_values` go point by point, in the order of
 * their names; in Fortran, MATLAB and Julia a point is a column. A point without results has NaN.
 * `options` may be null, and so may `statuses`, which takes one for each point. Returns the highest of those. */
EMNET_API emnet_status emnet_sweep(const emnet_model* model, const emnet_options* options, size_t point_count,
                                   size_t parameter_count, const char* const* parameter_names,
                                   const double* parameter_values, size_t result_count, const char* const* result_names,
                                   double* result_values, emnet_status* statuses);

/* Steppers. Each runs a model's `simulation` in steps of any length, between which its inputs may change. */

/* Solves time 0, with the parameters that are given; there may be none. `options` may be null. A stepper is made only
 * if the status is EMNET_OK or EMNET_INACCURATE. */
EMNET_API emnet_status emnet_stepper_new(const emnet_model* model, const emnet_options* options, size_t parameter_count,
                                         const char* const* parameter_names, const double* parameter_values,
                                         emnet_stepper** stepper);
EMNET_API void emnet_stepper_free(emnet_stepper* stepper);

/* Holds an input at this value from now on. The inputs are "sources.COIL.voltage" or "sources.COIL.current",
 * "motion.NAME.load" or "motion.NAME.speed", and "signals.NAME". */
EMNET_API emnet_status emnet_stepper_set(emnet_stepper* stepper, const char* input, double value);

/* A step may not pass the simulation's duration, which the option "duration" replaces. After a step that has not
 * converged or was cancelled, every later step has the same status. */
EMNET_API emnet_status emnet_stepper_step(emnet_stepper* stepper, double seconds);

/* A column of `emnet simulate` at the present time, such as "time" or "coils.main.current". */
EMNET_API emnet_status emnet_stepper_result(const emnet_stepper* stepper, const char* name, double* value);
EMNET_API const char* emnet_stepper_result_name(const emnet_stepper* stepper, size_t index);
EMNET_API const char* emnet_stepper_warning(const emnet_stepper* stepper, size_t index);

#ifdef __cplusplus
}
#endif

#endif
