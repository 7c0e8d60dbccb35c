#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "emnet/export.h"

// Write `emnet::`. The longer name carries the version of the binary interface into the symbols. It is not an inline
// namespace, because its names would then be ambiguous beside the library's inner ones.
namespace emnet_v1 {}
namespace emnet {
using namespace emnet_v1;
}

namespace emnet_v1 {

// Each class keeps its state behind a pointer, so that it can grow without a caller being compiled again.
namespace detail {
struct Access;
struct ErrorState;
}  // namespace detail

/// The library's release, such as "1.2.0".
EMNET_API const char* version() noexcept;

/// Wrong input. `what()` is the whole message, with the source line and a caret where there is one.
class EMNET_API Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause);
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;
  ~Error() override;

  /// Empty if the fault is in no file.
  const std::string& file() const noexcept;

  /// These count from 1; 0 is unknown.
  int line() const noexcept;
  int column() const noexcept;

  /// The message without its place.
  const std::string& cause() const noexcept;

 private:
  friend detail::Access;
  Error(const std::string& message, std::shared_ptr<const detail::ErrorState> state)
      : std::runtime_error(message), state_(std::move(state)) {}

  std::shared_ptr<const detail::ErrorState> state_;
};

}  // namespace emnet_v1
