#pragma once

#include <optional>
#include <string>
#include <vector>

namespace emnet::benchmarks {

struct Target {
  enum class Side { at_least, at_most };
  Side side;
  double bound;
};

inline Target at_least(double bound) { return {Target::Side::at_least, bound}; }
inline Target at_most(double bound) { return {Target::Side::at_most, bound}; }

/// The figures of one run, as the table of docs/performance.md.
class Report {
 public:
  /// Starts a group of rows.
  void heading(const std::string& text);

  void add(const std::string& what, double value, const std::string& unit, std::optional<Target> target = {});

  /// A row for the quotient of two times in seconds, which shows both.
  void add_ratio(const std::string& what, double numerator, double denominator, std::optional<Target> target = {});

  std::string table() const;
  bool meets_all_targets() const { return meets_all_; }

 private:
  void add_row(const std::string& what, const std::string& times, double value, const std::string& unit,
               std::optional<Target> target);

  std::vector<std::vector<std::string>> rows_{{"measure", "times", "result", "target"}, {"---", "---", "---", "---"}};
  bool meets_all_ = true;
};

}  // namespace emnet::benchmarks
