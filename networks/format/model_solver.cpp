#include "networks/format/model_solver.hpp"
#include "networks/field/field_view.hpp"

#include <fmt/core.h>
#include "networks/field/solid_view.hpp"

namespace emnet {

std::unique_ptr<const FieldView> ModelSolver::field() { return nullptr; }
std::unique_ptr<SolidView> ModelSolver::solid_view() { return nullptr; }

std::string explain_failure(const Convergence& convergence, const SolveOptions& options) {
  if (convergence.singular && options.method == Method::sor) {
    return "not converged: the over-relaxation stalls, as it does where permeances differ widely; use --method newton";
  }
  if (convergence.singular) {
    return "not converged: the equations exceed the range of the arithmetic; look for a permeability, size or "
           "current that is many orders of magnitude from the rest";
  }
  return fmt::format(
      "not converged after {} iteration{}: the residual is {:.3g} and must reach {:g}; raise --max-iterations",
      convergence.iterations, convergence.iterations == 1 ? "" : "s", convergence.residual,
      options.tolerance_or_default());
}

}  // namespace emnet
