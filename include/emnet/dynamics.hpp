// A model in time. Each `point` holds values for parameters, and has no axis.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/outcome.hpp"
#include "emnet/sweep.hpp"

namespace emnet_v1 {

namespace detail {
struct AcDriveState;
class StepperState;
}  // namespace detail

class EMNET_API Waveforms : public Outcome {
 public:
  /// The columns of `emnet simulate`, with `time` first. A run that fails or is cancelled has the rows up to there.
  const Table& table() const;

 private:
  friend detail::Access;
  explicit Waveforms(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

/// Runs the model's `simulation` from time 0 to its end.
EMNET_API Waveforms simulate(const Model& model, const Points& point = {}, const Options& options = {});

/// Runs the model's `simulation` in steps, between which the caller may change its inputs. The error is controlled
/// within each step, so that a step may have any length. Each thread needs its own.
class EMNET_API Stepper {
 public:
  /// Solves time 0.
  explicit Stepper(const Model& model, const Points& point = {}, const Options& options = {});

  /// The source may then only be assigned to or destroyed.
  Stepper(Stepper&& other) noexcept;
  Stepper& operator=(Stepper&& other) noexcept;
  ~Stepper();

  /// Holds an input at this value from now on, in place of the model's formula or table. The inputs are
  /// "sources.COIL.voltage" or "sources.COIL.current", "motion.NAME.load" or "motion.NAME.speed", and "signals.NAME".
  Stepper& set(std::string_view input, double value);

  /// Advances by `seconds`, and returns `results()`. Throws an Error for a step past the simulation's duration, which
  /// `Options::set_duration` replaces. After a step that fails or is cancelled, every later step has the same status.
  const Results& step(double seconds);

  /// The columns of `simulate` at the present time, before any input that has been set since. The reference lasts as
  /// long as the stepper, and each step overwrites what it refers to.
  const Results& results() const;

 private:
  std::unique_ptr<detail::StepperState> state_;
};

/// What may change on the way to an equilibrium. The other is held.
enum class Find { currents, positions };

/// dx/dt = A x + B u and y = C x + D u, for small changes about an equilibrium, in SI units. Everything is empty unless
/// the status is `solved`.
class EMNET_API LinearModel : public Outcome {
 public:
  /// The names of x, u and y.
  const std::vector<std::string>& states() const;
  const std::vector<std::string>& inputs() const;
  const std::vector<std::string>& outputs() const;

  /// The matrices, row by row.
  const std::vector<double>& a() const;
  const std::vector<double>& b() const;
  const std::vector<double>& c() const;
  const std::vector<double>& d() const;

  /// In 1/s, the least stable first.
  const std::vector<std::complex<double>>& poles() const;

  /// The value of a state, an input or an output at the equilibrium.
  double equilibrium(std::string_view name) const;

  /// The slope of the magnetic force along a free motion: by a coil's current, and by a free motion's position.
  double current_stiffness(std::string_view motion, std::string_view coil) const;
  double displacement_stiffness(std::string_view motion, std::string_view by_motion) const;

  /// All of this, as `emnet linearize` writes it.
  const std::string& json() const;

 private:
  friend detail::Access;
  explicit LinearModel(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

/// Finds an equilibrium of the model's `simulation`, and linearizes there with every source cut open.
EMNET_API LinearModel linearize(const Model& model, const Points& point = {}, Find find = Find::currents,
                                const Options& options = {});

/// What alternates in one period of steady operation.
class EMNET_API AcDrive {
 public:
  /// In Hz.
  explicit AcDrive(double frequency);
  AcDrive(const AcDrive&) = default;
  AcDrive& operator=(const AcDrive&) = default;

  /// Makes a parameter sqrt(2) rms cos(2 pi frequency t + degrees).
  AcDrive& add_current(std::string parameter, double rms, double degrees = 0);

  /// Advances a parameter by this much in a period, at a steady rate.
  AcDrive& add_travel(std::string parameter, double distance);

  /// The points solved in a period; 32 by default.
  AcDrive& set_samples(int count);

 private:
  friend detail::Access;
  std::shared_ptr<const detail::AcDriveState> state_;
};

/// The coils' RMS voltages, powers and power factors, as `emnet ac` gives them. A failure has no values.
EMNET_API Results ac(const Model& model, const AcDrive& drive, const Points& point = {}, const Options& options = {});

}  // namespace emnet_v1
