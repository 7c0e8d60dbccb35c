#include "interfaces/cli/ac_command.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "interfaces/cli/opened.hpp"
#include "networks/format/result_text.hpp"
#include "studies/periodic/ac.hpp"

namespace emnet {
namespace {

double drive_number(std::string_view text) {
  const std::optional<double> value = parse_number(trimmed(text));
  if (!value) throw ValueError(fmt::format("'{}' is not a number", text));
  return *value;
}

/// Gives `add` the name and the value of each NAME=VALUE.
void read_drive_texts(std::string_view option, const std::vector<std::string>& texts, std::string_view form,
                      const std::function<void(std::string_view name, std::string_view value)>& add) {
  for (const std::string_view text : texts) {
    try {
      const size_t equals = text.find('=');
      if (equals == std::string::npos) throw ValueError(fmt::format("write {}", form));
      add(trimmed(text.substr(0, equals)), text.substr(equals + 1));
    } catch (const ValueError& error) {
      throw InputError(fmt::format("{} {}: {}", option, text, error.what()));
    }
  }
}

AcDrive read_drive(const Opened& opened, const AcArguments& ac) {
  AcDrive drive{parse_number(ac.frequency).value_or(0), ac.samples, opened.settings};
  if (drive.frequency <= 0)
    throw InputError(fmt::format("--frequency {}: write a positive number of hertz", ac.frequency));
  const Parameters& parameters = opened.model->parameters();
  read_drive_texts(
      "--current", ac.currents, "NAME=RMS or NAME=RMS@DEGREES", [&](std::string_view name, std::string_view value) {
        const size_t mark = value.find('@');
        const double rms = drive_number(value.substr(0, mark));
        drive.add_current(parameters, name, rms, mark == std::string::npos ? 0 : drive_number(value.substr(mark + 1)));
      });
  read_drive_texts("--travel", ac.travels, "NAME=DISTANCE", [&](std::string_view name, std::string_view value) {
    drive.add_travel(parameters, name, drive_number(value));
  });
  return drive;
}

}  // namespace

ExitStatus run_ac(const Arguments& arguments, const AcArguments& ac) {
  const Opened opened(arguments);
  const AcDrive drive = read_drive(opened, ac);
  const Results results = solve_ac(opened.model, arguments.options, drive);
  warn_all(results.warnings);
  Output output(arguments.output);
  if (arguments.json) {
    output.write(results_as_json(results));
  } else if (results.failure.empty()) {
    output.write(fmt::format("{}: {:g} Hz in {} samples; imposed currents, and no iron loss or eddy currents\n{}",
                             opened.model->name(), drive.frequency, drive.samples, results_as_tables(results)));
  }
  output.commit();
  return status_after(results.failure);
}

}  // namespace emnet
