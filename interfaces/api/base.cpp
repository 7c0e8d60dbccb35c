#include "emnet/base.hpp"

#include <algorithm>
#include <string_view>

#include "base/core/version.hpp"
#include "interfaces/api/access.hpp"

namespace emnet_v1 {
namespace detail {

struct ErrorState {
  std::string cause, file;
  int line = 0, column = 0;
};

void respell_options(std::string& message) {
  if (message.find("--") == std::string::npos) return;
  for (const std::string_view flag :
       {"--max-iterations", "--max-loops", "--method", "--only", "--samples", "--interval", "--periodic", "--mesh-size",
        "--travel", "--current", "--vary", "--set", "--map", "--accuracy"}) {
    for (size_t at = 0; (at = message.find(flag, at)) != std::string::npos;) {
      std::replace(&message[at], &message[at + flag.size()], '-', '_');
      message.erase(at, 2);
    }
  }
}

void throw_public(const inner::InputError& error) {
  std::string message = error.what();
  ErrorState state{error.cause(), error.file(), error.line(), error.column()};
  respell_options(message);
  respell_options(state.cause);
  throw Access::make<Error>(message, std::make_shared<ErrorState>(std::move(state)));
}

}  // namespace detail

const char* version() noexcept { return inner::project_version(); }

Error::Error(const std::string& cause)
    : Error(cause, std::make_shared<detail::ErrorState>(detail::ErrorState{cause})) {}
Error::~Error() = default;

const std::string& Error::file() const noexcept { return state_->file; }
int Error::line() const noexcept { return state_->line; }
int Error::column() const noexcept { return state_->column; }
const std::string& Error::cause() const noexcept { return state_->cause; }

}  // namespace emnet_v1
