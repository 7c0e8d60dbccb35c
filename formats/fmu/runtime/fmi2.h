// The co-simulation interface of FMI 2.0 (fmi-standard.org). An importer that compiles the FMU brings fmi2Functions.h,
// which settles the types and the functions' names. Without that file, this one gives those of the "default" platform.
#ifndef EMNET_FMU_FMI2_H
#define EMNET_FMU_FMI2_H

#ifdef __has_include
#if !__has_include("fmi2Functions.h")
#define EMNET_WITHOUT_FMI2_HEADERS
#endif
#endif

#ifndef EMNET_WITHOUT_FMI2_HEADERS

#include "fmi2Functions.h"
#define FMI2(type, name) type name

#else

#include <stddef.h>

#include "names.h"

// A program that links the sources calls the prefixed names, and one that loads a shared library the plain ones. ELF
// can have both, since weak names do not clash. Elsewhere, a build by hand is taken to be of a shared library.
#if defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX) && defined(__ELF__)
#define EMNET_PRAGMA(text) _Pragma(#text)
#define EMNET_ALIAS(plain, prefixed) EMNET_PRAGMA(weak plain = prefixed)
#define FMI2(type, name) \
  EMNET_ALIAS(name, EMNET_PREFIXED(FMI2_FUNCTION_PREFIX, name)) type EMNET_PREFIXED(FMI2_FUNCTION_PREFIX, name)
#elif defined(_WIN32)
#define FMI2(type, name) __declspec(dllexport) type name
#else
#define FMI2(type, name) __attribute__((visibility("default"))) type name
#endif

typedef double fmi2Real;
typedef int fmi2Integer;
typedef int fmi2Boolean;
typedef unsigned fmi2ValueReference;
typedef char fmi2Byte;

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum { fmi2DoStepStatus, fmi2PendingStatus, fmi2LastSuccessfulTime, fmi2Terminated } fmi2StatusKind;

typedef void (*fmi2CallbackLogger)(void* environment, const char* instance, fmi2Status status, const char* category,
                                   const char* format, ...);
typedef void (*fmi2StepFinished)(void* environment, fmi2Status status);

typedef struct {
  fmi2CallbackLogger logger;
  void* (*allocateMemory)(size_t count, size_t size);
  void (*freeMemory)(void* memory);
  fmi2StepFinished stepFinished;
  void* componentEnvironment;
} fmi2CallbackFunctions;

#ifdef __cplusplus
extern "C" {
// Those that the benchmark calls. Importers find the others by their names.
void* fmi2Instantiate(const char* name, fmi2Type type, const char* guid, const char* resources,
                      const fmi2CallbackFunctions* callbacks, int visible, int logging);
void fmi2FreeInstance(void* component);
fmi2Status fmi2EnterInitializationMode(void* component);
fmi2Status fmi2ExitInitializationMode(void* component);
fmi2Status fmi2Reset(void* component);
fmi2Status fmi2SetReal(void* component, const unsigned* references, size_t count, const double* values);
fmi2Status fmi2GetReal(void* component, const unsigned* references, size_t count, double* values);
fmi2Status fmi2DoStep(void* component, double time, double step, int is_final);
}
#endif

#endif

#endif
