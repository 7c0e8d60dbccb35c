#include "interfaces/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "base/core/version.hpp"
#include "base/io/output.hpp"
#include "interfaces/cli/ac_command.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/dynamics_commands.hpp"
#include "interfaces/cli/fem_commands.hpp"
#include "interfaces/cli/new_command.hpp"
#include "interfaces/cli/percentage.hpp"

namespace emnet {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.name("emnet");
    app_.set_version_flag("--version", std::string("emnet ") + project_version());
    app_.require_subcommand(1);
    app_.footer(
        "\nExamples:\n"
        "  emnet solve models/c-core.yaml --set gap=0.5\n"
        "  emnet sweep models/bsrm-paper.yaml --vary theta=0:0.25:22.5 --vary ia=1:1:10 -o bsrm.csv\n"
        "  emnet report models/spm.yaml --vary theta=0:1:12 --set i=10 -o spm.html\n"
        "  emnet sweep --help\n\n"
        "Exit status: 0 done, 1 not converged or a comparison failed, 2 bad input.");
    add_solve();
    add_sweep();
    add_ac();
    add_simulate();
    add_linearize();
    add_compare();
    add_verify();
    add_model_command("check", "Read a model, build its network and list its parameters, without solving", run_check,
                      "models/bsrm-paper.yaml");
    add_draw();
    add_report();
    add_export();
    add_new();
    add_command("models", "List the shipped models, from which 'new' starts", run_models);
    add_materials();
  }

  int run(int argc, char** argv) {
    try {
      refuse_unknown_command(argc > 1 ? argv[1] : "-");
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() == 0) {
        std::ostringstream help;
        app_.exit(error, help);
        write_whole(help.str());
        return done;
      }
      fmt::print(stderr, "error: {}\n{}", error.what(),
                 argc > 1 ? "Run it with --help for the options.\n" : app_.help());
      return bad_input;
    }
    if (!is_profiled_) return chosen_(arguments_);
    start_profile();
    const ExitStatus status = chosen_(arguments_);
    fmt::print(stderr, "{}", stop_profile().table());
    return status;
  }

 private:
  using Run = std::function<ExitStatus(const Arguments&)>;

  void refuse_unknown_command(const std::string& word) const {
    if (word.starts_with('-') || std::ranges::find(names_, word) != names_.end()) return;
    throw InputError(unknown_name("command", word, names_));
  }

  CLI::App& add_command(const std::string& name, const std::string& summary, const Run& action) {
    names_.push_back(name);
    return *app_.add_subcommand(name, summary)->callback([this, action] { chosen_ = action; })->footer("");
  }

  CLI::App& add_model_command(const std::string& name, const std::string& summary, const Run& action,
                              const std::string& example) {
    CLI::App& command = add_command(name, summary, action);
    command.footer(fmt::format("\nExample:\n  emnet {} {}", name, example));
    command.add_option("MODEL", arguments_.model, "The model's YAML file")->required()->type_name("FILE");
    add_repeatable(command, "--set", arguments_.set, "NAME=VALUE",
                   "Replace a parameter; those that depend on it follow");
    command.add_flag("--profile", is_profiled_, "Print to standard error where the time went, phase by phase");
    return command;
  }

  static void add_repeatable(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                             const std::string& form, const std::string& help) {
    command.add_option(name, values, help)->type_name(form)->allow_extra_args(false);
  }

  void add_solver_options(CLI::App& command) {
    SolveOptions& options = arguments_.options;
    const auto choose = [&options](const std::string& word) {
      options.method = word == "sor" ? Method::sor : word == "analytic" ? Method::analytic : Method::newton;
    };
    command
        .add_option_function<std::string>(
            "--method", choose, "Newton (the default), over-relaxation, or the closed form for magnets of mu_r = 1")
        ->check(CLI::IsMember({"newton", "sor", "analytic"}));
    command
        .add_option_function<double>(
            "--tolerance",
            [&options](double value) {
              if (std::isnan(value)) throw CLI::ValidationError("--tolerance", "nan is not a number");  // passes Range
              options.tolerance = value;
            },
            "Newton's relative residual (1e-9; for a drawing it follows --accuracy), or SOR's change of B in T (1e-3)")
        ->check(CLI::Range(1e-15, 0.5).description(""));
    command
        .add_option_function<int>(
            "--max-iterations", [&options](int value) { options.max_iterations = value; },
            "Give up after this many (200 for Newton, 5000 for SOR)")
        ->check(CLI::Range(1, 1'000'000'000).description(""));
    add_accuracy_options(command);
  }

  void add_probes(CLI::App& command) {
    const auto add = [this](const std::vector<std::string>& probes) {
      arguments_.drawing_option = "--probe";
      arguments_.options.probes = probes;
    };
    command
        .add_option_function<std::vector<std::string>>(
            "--probe", add, "Add a point probe to a drawing, with a Z for a solid; each may have a unit")
        ->type_name("NAME=X,Y")
        ->allow_extra_args(false);
  }

  void add_accuracy_options(CLI::App& command) {
    const auto set_accuracy = [this](const std::string& text) {
      arguments_.drawing_option = "--accuracy";
      arguments_.options.accuracy = parse_percentage("--accuracy", text);
    };
    command
        .add_option_function<std::string>("--accuracy", set_accuracy,
                                          "Refine a drawn model until its estimated error is this small (1%)")
        ->type_name("PERCENT");
    const auto set_limit = [this](int loops) {
      arguments_.drawing_option = "--max-loops";
      arguments_.options.max_loops = loops;
    };
    command
        .add_option_function<int>("--max-loops", set_limit,
                                  "Stop refining a drawn model at about this many unknowns (500000)")
        ->check(CLI::Range(1, 20'000'000).description(""));
  }

  void add_only(CLI::App& command) {
    add_repeatable(command, "--only", arguments_.options.only, "PATTERN",
                   "Give only these results, such as bodies or 'coils.*.flux_linkage'");
  }

  void add_vary(CLI::App& command) {
    add_repeatable(command, "--vary", arguments_.vary, "NAME=START:STEP:STOP|A,B,C",
                   "Vary a parameter; the last changes fastest");
  }

  void add_threads(CLI::App& command) {
    command.add_option("--threads", arguments_.threads, "At most this many (the default is all cores)")
        ->check(CLI::Range(1, 1'000'000).description(""));
  }

  void add_limit(CLI::App& command) {
    command.add_option("--limit", arguments_.limit, "The worst error that passes (1%)")->type_name("PERCENT");
  }

  void add_output(CLI::App& command) {
    command.add_option("-o,--output", arguments_.output, "Write here and not to standard output")->type_name("FILE");
  }

  void add_plot(CLI::App& command) {
    command.add_option("--plot", arguments_.plot, "Also plot the results, as SVG")->type_name("FILE.svg");
  }

  void add_watch(CLI::App& command) {
    command.add_flag("--watch", arguments_.watch,
                     "Write the file of -o again whenever the model is saved, until Ctrl-C");
  }

  void add_decimal(CLI::App& command) {
    const auto choose = [this](const std::string& word) { arguments_.table.decimal = word == "comma" ? ',' : '.'; };
    command
        .add_option_function<std::string>("--decimal", choose, "The table's decimal mark, where 1,500 could be either")
        ->check(CLI::IsMember({"point", "comma"}));
  }

  void add_table_options(CLI::App& command) {
    add_repeatable(command, "--map", arguments_.map, "HEADER=NAME",
                   "Say what a column holds, as in 'F [kN]=-2*bodies.jaw.force_y'; 'HEADER=' ignores it");
    command.add_option("--sheet", arguments_.table.sheet, "A workbook's sheet, by name or number")->type_name("NAME");
    add_decimal(command);
  }

  void add_solve() {
    CLI::App& command =
        add_model_command("solve", "Solve one point", run_solve, "models/c-core.yaml --set i=2 --set gap=0.5 --json");
    command.add_flag("--json", arguments_.json, "Print one JSON object");
    command
        .add_option("--threads", arguments_.options.threads, "At most this many for a solid (the default is all cores)")
        ->check(CLI::Range(1, 1'000'000).description(""));
    add_only(command);
    add_probes(command);
    add_solver_options(command);
  }

  void add_sweep() {
    CLI::App& command =
        add_model_command("sweep", "Solve many points into a CSV", run_sweep,
                          "models/bsrm-paper.yaml --vary theta=0:0.25:22.5 --vary ia=2,8 --only bodies");
    add_vary(command);
    command
        .add_option("--points", arguments_.points, "A table with a column for each parameter and a row for each point")
        ->type_name("FILE");
    add_table_options(command);
    add_threads(command);
    add_output(command);
    command.add_flag("--resume", arguments_.resume,
                     "Keep the rows of an interrupted sweep into the file of -o, and go on");
    add_plot(command);
    add_only(command);
    add_probes(command);
    add_solver_options(command);
  }

  void add_ac() {
    CLI::App& command = add_model_command(
        "ac", "Give the coils' voltages, powers and power factor under alternating currents",
        [this](const Arguments& arguments) { return run_ac(arguments, ac_); },
        "models/linear-stator-lumped.yaml --frequency 50 --current ia=940 --current ib=940@-120 --current ic=940@120");
    command.add_option("--frequency", ac_.frequency, "In Hz")->required()->type_name("NUMBER");
    add_repeatable(command, "--current", ac_.currents, "NAME=RMS[@DEGREES]", "Make a parameter a sinusoid");
    add_repeatable(command, "--travel", ac_.travels, "NAME=DISTANCE", "Advance a parameter by this much in a period");
    command.add_option("--samples", ac_.samples, "The points solved in a period (32)")
        ->check(CLI::Range(4, 4096).description(""));
    command.add_flag("--json", arguments_.json, "Print one JSON object");
    add_solver_options(command);
  }

  void add_simulate() {
    CLI::App& command = add_model_command(
        "simulate", "Run a model's 'simulation' in time, into a CSV",
        [this](const Arguments& arguments) { return run_simulate(arguments, dynamics_); },
        "models/solenoid-pull-in.yaml --set supply=24 --only coils --only energy -o pull-in.csv");
    command.add_option("--duration", dynamics_.duration, "The time to simulate, in place of the model's 'duration'")
        ->type_name("SECONDS");
    command.add_option("--interval", dynamics_.interval, "The time between rows, in place of the model's 'interval'")
        ->type_name("SECONDS");
    add_output(command);
    add_plot(command);
    add_only(command);
    add_probes(command);
    add_solver_options(command);
  }

  void add_linearize() {
    CLI::App& command = add_model_command(
        "linearize", "Find an equilibrium, and give its state-space matrices, stiffness and poles as JSON",
        [this](const Arguments& arguments) { return run_linearize(arguments, dynamics_); },
        "models/u-magnet-lumped.yaml --set gap=8");
    command.add_option("--find", dynamics_.find, "What may change to balance the forces (currents)")
        ->check(CLI::IsMember({"currents", "positions"}));
    add_output(command);
    add_solver_options(command);
  }

  void add_compare() {
    CLI::App& command = add_model_command("compare", "Compare a model with a reference table", run_compare,
                                          "models/solenoid.yaml benchmarks/fem/solenoid.csv --limit 1%");
    command.add_option("REFERENCE", arguments_.reference, "A table of parameters and expected results")
        ->required()
        ->type_name("FILE");
    add_table_options(command);
    add_limit(command);
    add_plot(command);
    add_solver_options(command);
  }

  void add_draw() {
    CLI::App& command = add_model_command(
        "draw", "Draw a model's regions or its graph as SVG",
        [this](const Arguments& arguments) { return run_draw(arguments, layers_); },
        "models/spm.yaml --set i=10 --field --flux-lines -o spm.svg");
    command.add_flag("--field", layers_.field, "Solve, and colour by |B|");
    command.add_flag("--flux-lines", layers_.flux_lines, "Solve a drawn model, and show its flux lines");
    command.add_flag("--cells", layers_.cells, "Solve a drawn model, and show its cells");
    add_output(command);
    add_watch(command);
    add_probes(command);
    add_accuracy_options(command);
  }

  void add_report() {
    CLI::App& command = add_model_command(
        "report", "Write one HTML page with the field, sliders, curves and inductances",
        [this](const Arguments& arguments) { return run_report(arguments, !no_simulation_); },
        "models/bsrm.yaml --vary theta=0:0.75:22.5 --reference benchmarks/fem/bsrm.csv -o bsrm.html");
    add_vary(command);
    command.add_option("--reference", arguments_.reference, "A table to compare the model with, as for 'compare'")
        ->type_name("FILE");
    add_table_options(command);
    command.add_flag("--no-simulation", no_simulation_, "Do not run the model's 'simulation'");
    command.add_option("-o,--output", arguments_.output, "The page")->required()->type_name("FILE.html");
    add_watch(command);
    add_threads(command);
    add_accuracy_options(command);
  }

  void add_materials() {
    CLI::App& command = add_command("materials", "List the built-in materials, or show how a B-H file is understood",
                                    [this](const Arguments& arguments) {
                                      return app_.get_subcommand("materials")->got_subcommand("show")
                                                 ? run_show_material(material_, arguments)
                                                 : run_materials(arguments);
                                    });
    command.require_subcommand(0, 1);
    CLI::App& show = *command.add_subcommand("show", "Print a material's columns, units, rows, repairs and extension");
    show.footer("\nExample:\n  emnet materials show steel.xlsx --plot steel.svg");
    show.add_option("MATERIAL", material_, "A built-in material's name, or a B-H file")
        ->required()
        ->type_name("NAME|FILE");
    show.add_option("--curve", arguments_.table.sheet, "A sheet, or a block of a library, by name or number")
        ->type_name("NAME");
    show.add_option("--columns", arguments_.table.columns,
                    "Headings in place of the file's, as in 'skip,H (kA/m),B (mT)'")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("HEADINGS");
    add_decimal(show);
    add_plot(show);
  }

  void add_mesh_size(CLI::App& command) {
    command
        .add_option_function<std::string>(
            "--mesh-size", [this](const std::string& text) { fem_.mesh_size = text; },
            "Scale the finite elements; larger is coarser (1)")
        ->type_name("FACTOR");
  }

  void add_export() {
    CLI::App& command = add_model_command(
        "export", "Write the model for another program: at one point, or as a map",
        [this](const Arguments& arguments) { return run_any_export(arguments); },
        "models/bsrm-paper.yaml --to spice --set theta=3 -o bsrm.cir\n"
        "  emnet export models/solenoid-pull-in.yaml --to fmu --vary i=0:0.1:1.5 --vary gap=0.25:0.125:5 "
        "-o solenoid.fmu");
    command
        .add_option("--to", fem_.format,
                    "spice for a lumped network; vtk, or getdp into the folder of -o, for a drawing; ngsolve, into "
                    "that folder, for a solid; or a map over "
                    "--vary, as a table (CSV, or MATLAB's for -o NAME.mat) or an FMU")
        ->required()
        ->check(CLI::IsMember({"spice", "getdp", "ngsolve", "vtk", "table", "fmu"}));
    add_output(command);
    add_mesh_size(command);
    add_repeatable(command, "--vary", arguments_.vary, "NAME=START:STEP:STOP|A,B,C", "An axis of a map; up to four");
    add_repeatable(command, "--periodic", fem_.periodic, "NAME", "This axis of an FMU spans one period, and repeats");
    add_only(command);
    add_probes(command);
    add_threads(command);
    add_solver_options(command);
  }

  ExitStatus run_any_export(const Arguments& arguments) const {
    const std::string& format = fem_.format;
    const auto applies = [&](const std::string& name) {
      if (name == "MODEL" || name == "--to" || name == "--set" || name == "--output" || name == "--profile")
        return true;
      if (name == "--mesh-size") return format == "getdp" || format == "ngsolve";
      if (name == "--only") return format == "table";
      if (name == "--periodic") return format == "fmu";
      return format == "table" || format == "fmu" ||
             (format == "vtk" && (name == "--accuracy" || name == "--max-loops"));
    };
    for (const CLI::Option* option : app_.get_subcommand("export")->parse_order()) {
      if (!applies(option->get_name()))
        throw InputError(fmt::format("{} has no effect with --to {}", option->get_name(), format));
    }
    return run_export(arguments, fem_);
  }

  void add_verify() {
    CLI::App& command = add_model_command(
        "verify", "Compare a drawn model with finite elements, by running Gmsh and GetDP, or NGSolve for a solid",
        [this](const Arguments& arguments) { return run_verify(arguments, fem_); },
        "models/solenoid.yaml --vary gap=0.5,2");
    add_vary(command);
    add_limit(command);
    command.add_option("-o,--output", arguments_.output, "Also write the finite elements' results as a CSV")
        ->type_name("FILE");
    add_mesh_size(command);
    add_accuracy_options(command);
  }

  void add_new() {
    CLI::App& command = add_command("new", "Start a model of your own as a copy of a shipped one",
                                    [this](const Arguments& /*arguments*/) { return run_new(new_); });
    command.footer("\nExample:\n  emnet new my-motor --from bsrm");
    command.add_option("NAME", new_.name, "Writes NAME.yaml, and beside it the files that it needs")->required();
    command.add_option("--from", new_.from, "One of those that 'emnet models' lists")->required()->type_name("MODEL");
  }

  CLI::App app_{"emnet solves magnetic networks: flux linkage, inductance, force and torque from a YAML model."};
  Arguments arguments_;
  AcArguments ac_;
  DynamicsArguments dynamics_;
  FemArguments fem_;
  NewArguments new_;
  Layers layers_;
  std::string material_;
  bool no_simulation_ = false;
  bool is_profiled_ = false;
  std::vector<std::string> names_;
  Run chosen_ = nullptr;
};

}  // namespace

int run_command_line(int argc, char** argv) { return CommandLine().run(argc, argv); }

}  // namespace emnet
