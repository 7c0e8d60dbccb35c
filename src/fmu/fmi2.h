// The co-simulation interface of FMI 2.0 (fmi-standard.org), in the plain C types of its "default" platform.
#ifndef EMNET_FMU_FMI2_H
#define EMNET_FMU_FMI2_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// To link several FMUs into one program, the standard has each compiled with a prefix for its functions.
#ifdef FMI2_FUNCTION_PREFIX
#define EMNET_PASTE(a, b) a##b
#define EMNET_PREFIXED(prefix, name) EMNET_PASTE(prefix, name)
#define FMI2(type, name) type EMNET_PREFIXED(FMI2_FUNCTION_PREFIX, name)
#elif defined(_WIN32)
#define FMI2(type, name) __declspec(dllexport) type name
#else
#define FMI2(type, name) __attribute__((visibility("default"))) type name
#endif

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum { fmi2DoStepStatus, fmi2PendingStatus, fmi2LastSuccessfulTime, fmi2Terminated } fmi2StatusKind;

typedef struct {
  void (*logger)(void* environment, const char* instance, fmi2Status status, const char* category, const char* format,
                 ...);
  void* (*allocate)(size_t count, size_t size);
  void (*release)(void* memory);
  void (*step_finished)(void* environment, fmi2Status status);
  void* environment;
} fmi2CallbackFunctions;

// Those that a run needs. Importers find the others by their names.
FMI2(void*, fmi2Instantiate)
(const char* name, fmi2Type type, const char* guid, const char* resources, const fmi2CallbackFunctions* callbacks,
 int visible, int logging);
FMI2(void, fmi2FreeInstance)(void* component);
FMI2(fmi2Status, fmi2EnterInitializationMode)(void* component);
FMI2(fmi2Status, fmi2ExitInitializationMode)(void* component);
FMI2(fmi2Status, fmi2Reset)(void* component);
FMI2(fmi2Status, fmi2SetReal)(void* component, const unsigned* references, size_t count, const double* values);
FMI2(fmi2Status, fmi2GetReal)(void* component, const unsigned* references, size_t count, double* values);
FMI2(fmi2Status, fmi2DoStep)(void* component, double time, double step, int is_final);

#ifdef __cplusplus
}
#endif

#endif
