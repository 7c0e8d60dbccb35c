#include "formats/fmu/model_description.hpp"

#include <fmt/core.h>

#include <set>

#include "base/core/text.hpp"
#include "formats/fmu/runtime/variables.h"
#include "formats/svg/svg.hpp"

namespace emnet {
namespace {

using svg::escaped;

constexpr std::string_view document = R"(<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="{name}" guid="{guid}" description="{description}"
  generationTool="{tool}" variableNamingConvention="flat" numberOfEventIndicators="0">
  <CoSimulation modelIdentifier="{identifier}" canHandleVariableCommunicationStepSize="true"
    canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true">
    <SourceFiles>
{sources}    </SourceFiles>
  </CoSimulation>
  <UnitDefinitions>
    <Unit name="A"><BaseUnit A="1"/></Unit>
    <Unit name="V"><BaseUnit kg="1" m="2" s="-3" A="-1"/></Unit>
    <Unit name="Ohm"><BaseUnit kg="1" m="2" s="-3" A="-2"/></Unit>
    <Unit name="Wb"><BaseUnit kg="1" m="2" s="-2" A="-1"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="rad"><BaseUnit rad="1"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="N.m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusWarning"/>
    <Category name="logStatusError"/>
  </LogCategories>
  <ModelVariables>
{variables}  </ModelVariables>
  <ModelStructure>
    <Outputs>
{outputs}    </Outputs>
    <InitialUnknowns>
{initial_unknowns}    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
)";

/// The variables in the order of their adding, and how the outputs depend on the others.
class Variables {
 public:
  std::string list, outputs, initial_unknowns;

  void add_position(const Port& port, size_t axis) {
    add(port.coordinate, emnet_coordinate + axis, R"(causality="input")", real(port.unit, port.start),
        (port.periodic ? "Any value: the map repeats that " : "Mapped ") + range_of(port));
    positions_.push_back(std::to_string(names_.size()));
    at_start_.push_back(positions_.back());
  }

  void add_coil(const Port& port, size_t axis) {
    const std::string coil = "coils." + port.slope[1];
    add(coil + ".voltage", emnet_voltage + axis, R"(causality="input")", real("V", 0), "Across the coil");
    add(coil + ".resistance", emnet_resistance + axis, R"(causality="parameter" variability="tunable")",
        real("Ohm", port.resistance), "In series with the coil's inductance");
    add(coil + ".initial_current", emnet_initial_current + axis, R"(causality="parameter" variability="fixed")",
        real("A", 0), "At the start");
    at_start_.push_back(std::to_string(names_.size()));
  }

  void add_current(const Port& port, size_t axis) {
    add_output(port.coordinate, emnet_coordinate + axis, R"(<Real unit="A"/>)", "Mapped " + range_of(port));
  }

  void add_slope(const Port& port, size_t axis) {
    add_output(joined(port.slope, "."), emnet_slope + axis, fmt::format(R"(<Real unit="{}"/>)", port.slope_unit),
               "The derivative of the co-energy by " + port.coordinate);
  }

  void add_outside_map() {
    add_output("outside_map", 0, "<Boolean/>", "True while the results are extrapolated", R"( variability="discrete")");
  }

 private:
  static std::string real(std::string_view unit, double start) {
    return fmt::format(R"(<Real unit="{}" start="{}"/>)", unit, start);
  }

  static std::string range_of(const Port& port) {
    return fmt::format("from {:g} to {:g} {}", port.breakpoints.front(), port.breakpoints.back(), port.unit);
  }

  void add(const std::string& name, size_t reference, const std::string& attributes, const std::string& type,
           const std::string& description) {
    if (!names_.insert(escaped(name)).second) {
      throw InputError(fmt::format("two of the FMU's variables would be named '{}'; rename a coil or a body", name));
    }
    list +=
        fmt::format("    <ScalarVariable name=\"{}\" valueReference=\"{}\" {} description=\"{}\">{}</ScalarVariable>\n",
                    escaped(name), reference, attributes, escaped(description), type);
  }

  void add_output(const std::string& name, size_t reference, const std::string& type, const std::string& description,
                  const std::string& attributes = "") {
    add(name, reference, R"(causality="output")" + attributes, type, description);
    constexpr std::string_view unknown = "      <Unknown index=\"{}\" dependencies=\"{}\"/>\n";
    outputs += fmt::format(unknown, names_.size(), joined(positions_, " "));
    initial_unknowns += fmt::format(unknown, names_.size(), joined(at_start_, " "));
  }

  std::set<std::string> names_;
  std::vector<std::string> positions_, at_start_;  // as indices, which count from 1
};

}  // namespace

std::string model_description(const FmuIdentity& identity, const Ports& ports) {
  Variables variables;
  for (size_t axis = 0; axis < ports.size(); ++axis) {
    axis < ports.coil_count() ? variables.add_coil(ports[axis], axis) : variables.add_position(ports[axis], axis);
  }
  for (size_t axis = 0; axis < ports.size(); ++axis) {
    if (axis < ports.coil_count()) variables.add_current(ports[axis], axis);
    variables.add_slope(ports[axis], axis);
  }
  variables.add_outside_map();

  std::string sources;
  for (const std::string& source : identity.sources) sources += fmt::format("      <File name=\"{}\"/>\n", source);
  return fmt::format(document, fmt::arg("name", escaped(identity.name)), fmt::arg("guid", identity.guid),
                     fmt::arg("description", escaped(identity.description)), fmt::arg("tool", identity.tool),
                     fmt::arg("identifier", identity.identifier), fmt::arg("sources", sources),
                     fmt::arg("variables", variables.list), fmt::arg("outputs", variables.outputs),
                     fmt::arg("initial_unknowns", variables.initial_unknowns));
}

}  // namespace emnet
