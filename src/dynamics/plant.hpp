#pragma once

#include <array>

#include "dynamics/field_sampler.hpp"
#include "dynamics/radau.hpp"
#include "dynamics/signal_board.hpp"

namespace emnet {

/// What changes only at events.
struct Switches {
  enum class Stop { none, low, high };

  std::vector<HalfBridge::State> bridges;  // one for each coil
  std::vector<Stop> held_at;               // one for each motion

  bool operator==(const Switches&) const = default;
};

/// The equations of the circuits and the motions, for given switches. The unknowns z are the loops' currents, the
/// positions and the speeds; the state y has flux linkages in place of the currents, and then the integrals.
/// A loop whose diodes block keeps its current, 0, as its state.
class Plant final : public ImplicitSystem {
 public:
  struct Instant {
    double time = 0;
    FieldSample field;
    Eigen::VectorXd speeds;
    Eigen::VectorXd voltages;    // of the coils' sources
    Eigen::VectorXd net_forces;  // all but the stops'
    Values values;
  };

  /// Integrals of power. The last is that of dampers, loads and given speeds.
  enum Energy { electrical, copper_loss, work, energies };

  /// `longest_step` is in seconds.
  Plant(const Simulation& simulation, FieldSampler& sampler, SignalBoard& board, double tolerance, double longest_step);

  const Values& evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) override;
  const Values& start() const override { return nodes_[0].values; }
  const Eigen::MatrixXd& df_dz() override;
  const Eigen::VectorXd& allowed_errors(const Eigen::VectorXd& y) override;

  int position_index(size_t motion) const { return loops_ + static_cast<int>(motion); }
  int speed_index(size_t motion) const { return loops_ + motions_ + static_cast<int>(motion); }
  int energy_index(Energy energy) const { return unknowns_ + energy; }
  Eigen::VectorXd initial_unknowns() const;

  /// The state that belongs to node 0, with no energy spent.
  Eigen::VectorXd initial_state() const;

  Switches& switches() { return switches_; }
  const Instant& at_start() const { return nodes_[0]; }
  bool is_blocked(const Loop& loop) const { return switches_.bridges[loop.coil].blocked; }

  /// A current that is too small to matter, in A.
  double negligible_current(int coil) const;

  /// Makes the end of the last step the start of the next.
  void start_from_end(const Eigen::VectorXd& z);

  /// Sets the board to the step's start, with the field as it stands there.
  void read_start_again();

  /// Notes the sizes that the step has reached, against which errors count.
  void note_peaks(const Eigen::VectorXd& y);

  /// Measures the field's slopes at the step's start. They only help Newton along, and may be old.
  void refresh_slopes();

  /// Solves node 0 for the loops' currents that give the flux linkages of `y`.
  void match_linkages(double time, const Eigen::VectorXd& y, Eigen::VectorXd& z);

  // These look within the last step, at a share of it. The instant and the board hold until the next evaluation.
  const Instant& interpolate(double share, double time, const Eigen::VectorXd& z);
  std::pair<const Instant&, const Results&> solve_in_full(double time, const Eigen::VectorXd& y, Eigen::VectorXd& z);
  double induced_voltage(int coil, double share) const;

  /// The integral of i dpsi in the coils whose currents are imposed, which `electrical` leaves out.
  double energy_of_imposed_currents(double share) const;

 private:
  void place(double time, const Eigen::VectorXd& z, Instant& instant);
  void respond(const Eigen::VectorXd& z, Instant& instant);
  void add_circuits(const Eigen::VectorXd& z, Instant& instant) const;
  void add_motions(const Eigen::VectorXd& z, Instant& instant) const;
  void differentiate(Instant& instant) const;
  double linkage_miss(const Instant& instant, const Eigen::VectorXd& y) const;
  Eigen::VectorXd currents_towards(const Instant& instant, const Eigen::VectorXd& y) const;

  const Simulation& simulation_;
  FieldSampler& sampler_;
  SignalBoard& board_;
  double tolerance_, longest_step_;
  int loops_, motions_, unknowns_;
  std::vector<int> imposed_;  // coils
  Switches switches_;
  std::array<Instant, Radau::nodes> nodes_;
  std::array<FieldSample, Radau::nodes> solved_;
  Instant probe_;
  FieldSlopes slopes_;
  Eigen::VectorXd start_z_, nudged_z_, allowed_;
  Eigen::MatrixXd df_dz_;
  Eigen::VectorXd peak_currents_, peak_linkages_, peak_speeds_;
  double peak_energy_ = 0;
};

}  // namespace emnet
