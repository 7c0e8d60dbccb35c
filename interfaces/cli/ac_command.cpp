#include "interfaces/cli/ac_command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/constants.hpp"
#include "base/core/text.hpp"
#include "base/io/files.hpp"
#include "interfaces/cli/opened.hpp"
#include "networks/format/result_text.hpp"
#include "studies/periodic/ac.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {
namespace {

/// Reads the NAME=VALUE texts of the options, in which no parameter may stand twice.
class DriveReader {
 public:
  DriveReader(const Parameters& parameters, const std::vector<Setting>& fixed)
      : parameters_(parameters), fixed_(fixed) {}

  AcDrive::Sinusoid current(const std::string& text) {
    const auto [parameter, value] = claim("--current", text, "NAME=RMS or NAME=RMS@DEGREES");
    if (std::ranges::find(fixed_, parameter, &Setting::parameter) != fixed_.end())
      fail("--set gives this parameter too");
    const size_t mark = value.find('@');
    const double rms = number(value.substr(0, mark));
    if (rms < 0) fail("an RMS value cannot be negative; add 180 degrees to the phase");
    return {parameter, rms, mark == std::string::npos ? 0 : number(value.substr(mark + 1)) * degree};
  }

  Setting travel(const std::string& text) {
    const auto [parameter, value] = claim("--travel", text, "NAME=DISTANCE");
    return {parameter, number(value)};
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(fmt::format("{}: {}", context_, cause)); }

  std::pair<int, std::string> claim(std::string_view option, const std::string& text, std::string_view form) {
    context_ = fmt::format("{} {}", option, text);
    const size_t equals = text.find('=');
    if (equals == std::string::npos) fail(fmt::format("write {}", form));
    const std::string_view name = trimmed(std::string_view(text).substr(0, equals));
    const std::optional<int> parameter = parameters_.find(name);
    if (!parameter) fail(unknown_name("parameter", name, parameters_.names()));
    if (std::ranges::find(claimed_, *parameter) != claimed_.end()) fail("this parameter is given twice");
    claimed_.push_back(*parameter);
    return {*parameter, text.substr(equals + 1)};
  }

  double number(const std::string& text) const {
    const std::optional<double> value = parse_number(trimmed(text));
    if (!value) fail(fmt::format("'{}' is not a number", text));
    return *value;
  }

  const Parameters& parameters_;
  const std::vector<Setting>& fixed_;
  std::vector<int> claimed_;
  std::string context_;
};

AcDrive read_drive(const Model& model, const std::vector<std::string>& set, const AcArguments& ac) {
  if (ac.currents.empty() && ac.travels.empty()) throw InputError("nothing alternates; give --current or --travel");
  AcDrive drive;
  drive.samples = ac.samples;
  drive.frequency = parse_number(ac.frequency).value_or(0);
  if (drive.frequency <= 0)
    throw InputError(fmt::format("--frequency {}: write a positive number of hertz", ac.frequency));
  Points points(model.parameters());
  for (const std::string& text : set) points.set(text);
  points.settings_at(0, drive.fixed);
  DriveReader reader(model.parameters(), drive.fixed);
  for (const std::string& text : ac.currents) drive.sinusoids.push_back(reader.current(text));
  for (const std::string& text : ac.travels) drive.travels.push_back(reader.travel(text));
  return drive;
}

}  // namespace

ExitStatus run_ac(const Arguments& arguments, const AcArguments& ac) {
  const std::shared_ptr<const Model> model = Opened(arguments).model;
  const AcDrive drive = read_drive(*model, arguments.set, ac);
  const Results results = solve_ac(model, arguments.options, drive);
  warn_all(results.warnings);
  Output output(arguments.output);
  if (arguments.json) {
    output.write(results_as_json(results));
  } else if (results.failure.empty()) {
    output.write(fmt::format("{}: {:g} Hz in {} samples; imposed currents, and no iron loss or eddy currents\n{}",
                             model->name(), drive.frequency, drive.samples, results_as_tables(results)));
  }
  output.commit();
  if (results.failure.empty()) return done;
  fmt::print(stderr, "error: {}\n", results.failure);
  return not_done;
}

}  // namespace emnet
