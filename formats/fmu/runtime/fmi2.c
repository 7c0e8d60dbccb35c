#include "fmi2.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "coils.h"
#include "map_file.h"
#include "variables.h"

typedef enum { instantiated, initializing, stepping, terminated, failed } Phase;

/// All that changes. It holds no pointer, so its bytes are its serialized form.
typedef struct {
  char guid[40];
  EmnetCoils coils;
  double initial_current[emnet_most_axes];
  double time, stop_time;
  Phase phase;
  int is_stale;     // the outputs have yet to follow an input
  int was_outside;  // at the end of the last step
} State;

typedef struct {
  EmnetMap map;
  double* numbers;
  fmi2CallbackLogger logger;
  fmi2StepFinished step_finished;
  void* environment;
  State state;
  char name[];
} Instance;

static fmi2Status report(const Instance* instance, fmi2Status status, const char* message) {
  if (instance != NULL && instance->logger != NULL) {
    const char* category = status == fmi2Warning ? "logStatusWarning" : "logStatusError";
    instance->logger(instance->environment, instance->name, status, category, message);
  }
  return status;
}

static fmi2Status refuse(const Instance* instance, const char* message) { return report(instance, fmi2Error, message); }

/// A logger expands % as printf does, and # as the start of a variable's reference.
static const char* as_plain_text(char* message) {
  for (char* c = message; *c != '\0'; ++c) {
    if (*c == '%' || *c == '#') *c = '_';
  }
  return message;
}

static fmi2Status report_outside(const Instance* instance, fmi2Status status, int axis, const char* consequence) {
  const EmnetAxis* left = &instance->map.head.axes[axis];
  const double* breakpoints = instance->map.breakpoints[axis];
  char message[400];
  (void)snprintf(message, sizeof message, "at %g s, %s = %g is outside the map's %g to %g; %s", instance->state.time,
                 left->name, instance->state.coils.point[axis], breakpoints[0], breakpoints[left->count - 1],
                 consequence);
  return report(instance, status, as_plain_text(message));
}

static fmi2Status fail_to_solve(Instance* instance) {
  instance->state.phase = failed;
  const int axis = emnet_map_axis_left(&instance->map, instance->state.coils.point);
  if (axis >= 0)
    return report_outside(instance, fmi2Error, axis, "no currents were found there, so export a wider map");
  return refuse(instance, "no currents give these flux linkages; export a wider or a finer map");
}

static fmi2Status update_outputs(Instance* instance) {
  State* state = &instance->state;
  if (!state->is_stale) return fmi2OK;
  state->is_stale = 0;
  EmnetCoils coils = state->coils;
  const int is_starting = state->phase < stepping;
  if (is_starting) memcpy(coils.point, state->initial_current, instance->map.head.coil_count * sizeof(double));
  if (!(is_starting ? emnet_coils_start : emnet_coils_move)(&instance->map, &coils)) return fail_to_solve(instance);
  state->coils = coils;
  return fmi2OK;
}

static fmi2Status warn_on_leaving(Instance* instance) {
  const int axis = emnet_map_axis_left(&instance->map, instance->state.coils.point);
  const int has_just_left = axis >= 0 && !instance->state.was_outside;
  instance->state.was_outside = axis >= 0;
  return has_just_left ? report_outside(instance, fmi2Warning, axis, "the results are extrapolated") : fmi2OK;
}

static int is_in(const Instance* instance, Phase phase) { return instance != NULL && instance->state.phase == phase; }

FMI2(const char*, fmi2GetTypesPlatform)(void) { return "default"; }
FMI2(const char*, fmi2GetVersion)(void) { return "2.0"; }

// The life of an instance.

static void reset(Instance* instance) {
  const EmnetMapHead* head = &instance->map.head;
  State* state = &instance->state;
  memset(state, 0, sizeof *state);
  memcpy(state->guid, head->guid, sizeof state->guid);
  for (size_t axis = 0; axis < head->axis_count; ++axis) {
    state->coils.point[axis] = head->axes[axis].start;
    state->coils.resistance[axis] = head->axes[axis].resistance;
  }
  state->coils.tolerance = 1e-5;
  state->stop_time = INFINITY;
  state->is_stale = 1;
}

static void release(Instance* instance) {
  if (instance != NULL) free(instance->numbers);
  free(instance);
}

FMI2(void*, fmi2Instantiate)
(const char* name, fmi2Type type, const char* guid, const char* resources, const fmi2CallbackFunctions* callbacks,
 fmi2Boolean visible, fmi2Boolean logging) {
  (void)visible, (void)logging;
  if (name == NULL) name = "";
  Instance* instance = calloc(1, sizeof *instance + strlen(name) + 1);
  if (instance == NULL) return NULL;
  memcpy(instance->name, name, strlen(name));
  if (callbacks != NULL) {
    instance->logger = callbacks->logger;
    instance->step_finished = callbacks->stepFinished;
    instance->environment = callbacks->componentEnvironment;
  }
  if (resources != NULL) instance->numbers = emnet_read_map(resources, &instance->map);

  if (type != fmi2CoSimulation) {
    refuse(instance, "this FMU is for co-simulation only");
  } else if (instance->numbers == NULL) {
    char message[400];
    (void)snprintf(message, sizeof message, "cannot read map.bin in the FMU's resources, at '%s'",
                   resources != NULL ? resources : "");
    refuse(instance, as_plain_text(message));
  } else if (guid == NULL || strcmp(guid, instance->map.head.guid) != 0) {
    refuse(instance, "the GUID is not that of this FMU's map");
  } else {
    reset(instance);
    return instance;
  }
  release(instance);
  return NULL;
}

FMI2(void, fmi2FreeInstance)(void* component) { release(component); }

FMI2(fmi2Status, fmi2Reset)(void* component) {
  if (component == NULL) return fmi2Error;
  reset(component);
  return fmi2OK;
}

FMI2(fmi2Status, fmi2SetupExperiment)
(void* component, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start, fmi2Boolean has_stop, fmi2Real stop) {
  Instance* instance = component;
  if (!is_in(instance, instantiated)) return refuse(instance, "fmi2SetupExperiment comes before initialization");
  if (has_tolerance && tolerance > 0) instance->state.coils.tolerance = fmin(fmax(tolerance, 1e-9), 1e-3);
  instance->state.time = start;
  instance->state.stop_time = has_stop ? stop : INFINITY;
  return fmi2OK;
}

FMI2(fmi2Status, fmi2EnterInitializationMode)(void* component) {
  Instance* instance = component;
  if (!is_in(instance, instantiated)) return refuse(instance, "initializing again needs fmi2Reset first");
  instance->state.phase = initializing;
  return fmi2OK;
}

FMI2(fmi2Status, fmi2ExitInitializationMode)(void* component) {
  Instance* instance = component;
  if (!is_in(instance, initializing)) return refuse(instance, "the FMU is not in initialization mode");
  if (update_outputs(instance) != fmi2OK) return fmi2Error;
  instance->state.phase = stepping;
  return warn_on_leaving(instance);
}

static fmi2Status take_step(Instance* instance, double time, double step) {
  if (!is_in(instance, stepping)) return refuse(instance, "fmi2DoStep needs an FMU that is initialized and running");
  if (!(step >= 0) || isinf(step)) return refuse(instance, "a step must be finite and not negative");
  const double rounding = 1e-6 * (fabs(time) + step);  // of a time that the importer has summed from its steps
  if (time + step > instance->state.stop_time + rounding) {
    return refuse(instance, "this step ends past the stop time that fmi2SetupExperiment gave");
  }
  instance->state.time = time;
  if (update_outputs(instance) != fmi2OK) return fmi2Error;
  if (!emnet_coils_advance(&instance->map, &instance->state.coils, step)) return fail_to_solve(instance);
  instance->state.time = time + step;
  return warn_on_leaving(instance);
}

FMI2(fmi2Status, fmi2DoStep)(void* component, fmi2Real time, fmi2Real step, fmi2Boolean is_final) {
  (void)is_final;
  Instance* instance = component;
  const fmi2Status status = take_step(instance, time, step);
  if (status != fmi2Error && instance->step_finished != NULL) instance->step_finished(instance->environment, status);
  return status;
}

FMI2(fmi2Status, fmi2Terminate)(void* component) {
  Instance* instance = component;
  if (instance == NULL) return fmi2Error;
  const fmi2Status status = update_outputs(instance);
  instance->state.phase = terminated;
  return status;
}

// Variables.

/// Null if there is no such variable.
static double* find_real(Instance* instance, unsigned reference) {
  const size_t axis = reference % emnet_most_axes;
  const size_t kind = reference - axis;
  EmnetCoils* coils = &instance->state.coils;
  const int is_coil = axis < instance->map.head.coil_count;
  if (axis >= instance->map.head.axis_count) return NULL;
  if (kind == emnet_coordinate) return &coils->point[axis];
  if (kind == emnet_slope) return is_coil ? &coils->linkage[axis] : &coils->jet.terms[emnet_slope_term(axis)];
  if (!is_coil) return NULL;
  if (kind == emnet_voltage) return &coils->voltage[axis];
  if (kind == emnet_resistance) return &coils->resistance[axis];
  return kind == emnet_initial_current ? &instance->state.initial_current[axis] : NULL;
}

FMI2(fmi2Status, fmi2GetReal)(void* component, const fmi2ValueReference* references, size_t count, fmi2Real* values) {
  Instance* instance = component;
  if (instance == NULL || update_outputs(instance) != fmi2OK) return fmi2Error;
  for (size_t k = 0; k < count; ++k) {
    const double* variable = find_real(instance, references[k]);
    if (variable == NULL) return refuse(instance, "no real variable has this value reference");
    values[k] = *variable;
  }
  return fmi2OK;
}

FMI2(fmi2Status, fmi2SetReal)
(void* component, const fmi2ValueReference* references, size_t count, const fmi2Real* values) {
  Instance* instance = component;
  if (instance == NULL) return fmi2Error;
  for (size_t k = 0; k < count; ++k) {
    double* variable = find_real(instance, references[k]);
    const size_t axis = references[k] % emnet_most_axes;
    const size_t kind = references[k] - axis;
    const int is_position = kind == emnet_coordinate && axis >= instance->map.head.coil_count;
    if (variable == NULL || (kind < emnet_voltage && !is_position)) {
      return refuse(instance, "no input or parameter has this value reference");
    }
    if (!isfinite(values[k])) return refuse(instance, "a value must be finite");
    if (kind == emnet_resistance && values[k] < 0) return refuse(instance, "a resistance cannot be negative");
    if (kind == emnet_initial_current && instance->state.phase >= stepping) {
      return refuse(instance, "an initial current cannot change after initialization");
    }
    if ((is_position || kind == emnet_initial_current) && *variable != values[k]) instance->state.is_stale = 1;
    *variable = values[k];
  }
  return fmi2OK;
}

FMI2(fmi2Status, fmi2GetBoolean)
(void* component, const fmi2ValueReference* references, size_t count, fmi2Boolean* values) {
  Instance* instance = component;
  if (instance == NULL || update_outputs(instance) != fmi2OK) return fmi2Error;
  for (size_t k = 0; k < count; ++k) {
    if (references[k] != 0) return refuse(instance, "no Boolean variable has this value reference");
    values[k] = emnet_map_axis_left(&instance->map, instance->state.coils.point) >= 0;
  }
  return fmi2OK;
}

#define NO_SUCH_VARIABLES(function, Values)                                                                        \
  FMI2(fmi2Status, function)(void* component, const fmi2ValueReference* references, size_t count, Values values) { \
    (void)references, (void)values;                                                                                \
    return count == 0 ? fmi2OK : refuse(component, "this FMU has no variable for " #function);                     \
  }

NO_SUCH_VARIABLES(fmi2GetInteger, fmi2Integer*)
NO_SUCH_VARIABLES(fmi2GetString, const char**)
NO_SUCH_VARIABLES(fmi2SetInteger, const fmi2Integer*)
NO_SUCH_VARIABLES(fmi2SetBoolean, const fmi2Boolean*)
NO_SUCH_VARIABLES(fmi2SetString, const char* const*)

// Saved states.

static fmi2Status save(const Instance* instance, const void* bytes, void** saved) {
  if (*saved == NULL) *saved = malloc(sizeof(State));
  if (*saved == NULL) return refuse(instance, "out of memory");
  memcpy(*saved, bytes, sizeof(State));
  return fmi2OK;
}

FMI2(fmi2Status, fmi2GetFMUstate)(void* component, void** saved) {
  const Instance* instance = component;
  return instance == NULL || saved == NULL ? fmi2Error : save(instance, &instance->state, saved);
}

FMI2(fmi2Status, fmi2SetFMUstate)(void* component, void* saved) {
  Instance* instance = component;
  const State* state = saved;
  if (instance == NULL || state == NULL) return fmi2Error;
  if (memcmp(state->guid, instance->state.guid, sizeof state->guid) != 0) {
    return refuse(instance, "this state is another FMU's");
  }
  instance->state = *state;
  return fmi2OK;
}

FMI2(fmi2Status, fmi2FreeFMUstate)(void* component, void** saved) {
  (void)component;
  if (saved == NULL) return fmi2OK;
  free(*saved);
  *saved = NULL;
  return fmi2OK;
}

FMI2(fmi2Status, fmi2SerializedFMUstateSize)(void* component, void* saved, size_t* size) {
  (void)component, (void)saved;
  *size = sizeof(State);
  return fmi2OK;
}

FMI2(fmi2Status, fmi2SerializeFMUstate)(void* component, void* saved, fmi2Byte* bytes, size_t size) {
  if (saved == NULL || size < sizeof(State)) return refuse(component, "there is no state, or no room for it");
  memcpy(bytes, saved, sizeof(State));
  return fmi2OK;
}

FMI2(fmi2Status, fmi2DeSerializeFMUstate)(void* component, const fmi2Byte* bytes, size_t size, void** saved) {
  if (size != sizeof(State)) return refuse(component, "these bytes are not a state of this FMU");
  *saved = NULL;  // here the standard does not ask the importer to clear it
  return save(component, bytes, saved);
}

// What the standard has every FMU define, though the model description offers none of it.

FMI2(fmi2Status, fmi2SetDebugLogging)
(void* component, fmi2Boolean logging, size_t count, const char* const* categories) {
  (void)component, (void)logging, (void)count, (void)categories;
  return fmi2OK;  // warnings and errors are always logged, and there is nothing else
}

FMI2(fmi2Status, fmi2GetDirectionalDerivative)
(void* component, const fmi2ValueReference* unknowns, size_t unknown_count, const fmi2ValueReference* knowns,
 size_t known_count, const fmi2Real* seed, fmi2Real* derivative) {
  (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seed, (void)derivative;
  return refuse(component, "this FMU gives no directional derivatives");
}

FMI2(fmi2Status, fmi2SetRealInputDerivatives)
(void* component, const fmi2ValueReference* references, size_t count, const fmi2Integer* orders,
 const fmi2Real* values) {
  (void)references, (void)orders, (void)values;
  return count == 0 ? fmi2OK : refuse(component, "this FMU holds its inputs over a step");
}

FMI2(fmi2Status, fmi2GetRealOutputDerivatives)
(void* component, const fmi2ValueReference* references, size_t count, const fmi2Integer* orders, fmi2Real* values) {
  (void)references, (void)orders, (void)values;
  return count == 0 ? fmi2OK : refuse(component, "this FMU gives no derivatives of its outputs");
}

FMI2(fmi2Status, fmi2CancelStep)(void* component) { return refuse(component, "no step is ever pending"); }

// A step is never pending or discarded, and fmi2Discard is the standard's answer for a status that is not available.
#define NO_STATUS(function, Value)                                                \
  FMI2(fmi2Status, function)(void* component, fmi2StatusKind kind, Value value) { \
    (void)component, (void)kind, (void)value;                                     \
    return fmi2Discard;                                                           \
  }

NO_STATUS(fmi2GetStatus, fmi2Status*)
NO_STATUS(fmi2GetRealStatus, fmi2Real*)
NO_STATUS(fmi2GetIntegerStatus, fmi2Integer*)
NO_STATUS(fmi2GetBooleanStatus, fmi2Boolean*)
NO_STATUS(fmi2GetStringStatus, const char**)
