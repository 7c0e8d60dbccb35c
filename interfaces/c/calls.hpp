// What the files of the C interface share. They are written on the public C++ interface alone.
#pragma once

#include <limits>
#include <map>

#include "emnet/emnet.h"
#include "emnet/emnet.hpp"

// NOLINTBEGIN(readability-identifier-naming): C's names
struct emnet_model {
  emnet::Model model;
};

struct emnet_options {
  emnet::Options options;
  std::vector<std::string> only;
};

struct emnet_solver {
  emnet::Model model;
  emnet::Solver solver;
  std::vector<emnet::ParameterHandle> parameter_handles;  // in the model's order
  std::vector<emnet::ResultHandle> result_handles;
  std::map<std::string, int> result_handles_by_name;
  const emnet::Results* results = nullptr;  // null unless the last solve returned some
};
// NOLINTEND(readability-identifier-naming)

namespace emnet_c {

using emnet::Error;

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
inline constexpr const char* out_of_memory = "out of memory";

inline thread_local std::string last_message;
inline thread_local const char* last_error = "";

inline emnet_status report(emnet_status status, const char* message) noexcept {
  try {
    last_message = message;
    last_error = last_message.c_str();
  } catch (const std::bad_alloc&) {
    last_error = out_of_memory;
  }
  return status;
}

/// Runs an action that returns a status, or nothing for success, and lets no exception out.
template <class Action>
emnet_status guarded(const Action& action) noexcept {
  try {
    if constexpr (std::is_void_v<decltype(action())>) {
      action();
      return EMNET_OK;
    } else {
      return action();
    }
  } catch (const Error& error) {
    return report(EMNET_INVALID, error.what());
  } catch (const std::bad_alloc&) {
    return report(EMNET_OUT_OF_MEMORY, out_of_memory);
  } catch (const std::exception& error) {
    return report(EMNET_INTERNAL_ERROR, error.what());
  } catch (...) {
    return report(EMNET_INTERNAL_ERROR, "an unknown exception");
  }
}

template <class Pointee>
Pointee* given(Pointee* pointer, const char* argument) {
  if (pointer == nullptr) throw Error(std::string("the argument '") + argument + "' is null");
  return pointer;
}

/// An output, first set to what it shows after a failure.
template <class Output>
Output& cleared(Output* output, const char* argument, std::type_identity_t<Output> failed) {
  return *given(output, argument) = failed;
}

inline const char* text_at(const std::vector<std::string>& texts, size_t index) {
  return index < texts.size() ? texts[index].c_str() : nullptr;
}

template <class Handle>
const Handle& handle_at(const std::vector<Handle>& handles, int handle) {
  if (handle < 0 || handle >= std::ssize(handles))
    throw Error("this solver has given no handle " + std::to_string(handle));
  return handles[handle];
}

inline emnet_status code_of(emnet::Status status) {
  switch (status) {
    case emnet::Status::solved:
      return EMNET_OK;
    case emnet::Status::inaccurate:
      return EMNET_INACCURATE;
    case emnet::Status::not_converged:
      return EMNET_NOT_CONVERGED;
    case emnet::Status::cancelled:
      return EMNET_CANCELLED;
    case emnet::Status::invalid:
      break;
  }
  return EMNET_INVALID;
}

inline emnet_status report(const emnet::Results& results) {
  const emnet_status status = code_of(results.status());
  return status == EMNET_OK ? status : report(status, results.message().c_str());
}

inline emnet::Options options_or_defaults(const emnet_options* options) {
  return options != nullptr ? options->options : emnet::Options();
}

inline std::vector<std::string> texts(const char* const* list, size_t count, const char* argument) {
  if (count == 0) throw Error(std::string("the argument '") + argument + "' must have a name at least");
  std::vector<std::string> copies;
  for (const char* text : std::span(given(list, argument), count)) copies.emplace_back(given(text, argument));
  return copies;
}

}  // namespace emnet_c
