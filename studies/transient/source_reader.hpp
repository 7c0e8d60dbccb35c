#pragma once

#include <array>
#include <string>
#include <vector>

#include "studies/transient/simulation.hpp"

namespace emnet {

/// The one of these keys that the map has. `what` names the map in the error.
std::string_view choice(const YamlNode& map, std::string_view what, const std::vector<std::string_view>& keys);

/// Throws "'KEY' has no effect REASON" for any of these keys that the map has.
void refuse_keys(const YamlNode& map, const std::vector<std::string_view>& keys, std::string_view reason);

/// Reads the values of a `simulation`: constants, which it works out, and sources, which may name the run's variables.
/// `unit` is the key's, as `Formula::settle_units` takes it. Each method throws a located InputError.
class SourceReader {
 public:
  /// Numbers the simulation's variables. Its motions and signals need only their names, parameters and kinds so far.
  explicit SourceReader(Simulation& simulation);

  const std::vector<Dual>& parameters() const { return parameters_; }

  /// Refuses a formula that would change as the bodies move.
  double constant(const Formula& formula, Sign sign = Sign::any) const;
  double constant(const YamlNode& node, std::string_view key, std::string_view unit, Sign sign = Sign::any) const;

  /// The constant under a map's key, or 0 if there is none.
  double optional_constant(const YamlNode& map, std::string_view key, std::string_view unit,
                           Sign sign = Sign::any) const;

  /// `[low, high]`.
  std::array<double, 2> range(const YamlNode& node, std::string_view key, std::string_view unit) const;

  /// The rate under a map's key `frequency`, in Hz.
  double frequency(const YamlNode& map) const;

  Source source(const YamlNode& node, std::string_view key, std::string_view unit);

  /// The source under a map's key, or one that is not given.
  Source optional_source(const YamlNode& map, std::string_view key, std::string_view unit);

  /// Puts the signals and given speeds in order, and refuses a circle, or a current or speed that depends on the coils.
  void order_sources();

 private:
  std::vector<Source::Row> table_rows(const YamlNode& table, const std::array<std::string_view, 2>& units);
  bool needs_coils(const Source& source, std::vector<int>& path);

  Simulation& simulation_;
  NamedFiles files_;
  std::vector<Dual> parameters_;
  std::vector<std::string> names_;  // of the variables
  std::vector<Measure> measures_;   // of those past the parameters
  std::vector<std::optional<bool>> needs_coils_;
};

}  // namespace emnet
