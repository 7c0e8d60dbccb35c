#include "ngspice.hpp"

#include <ngspice/sharedspice.h>

#include <stdexcept>
#include <utility>

#include "base/core/text.hpp"

namespace emnet::benchmarks::ngspice {
namespace {

std::string complaints;  // what the library has written to its standard error during the present call

int on_output(char* line, int /*library*/, void* /*user*/) {
  if (std::string_view(line).starts_with("stderr Error")) complaints.append("\n").append(line);
  return 0;
}

int on_exit(int /*status*/, NG_BOOL /*unload*/, NG_BOOL /*quit*/, int /*library*/, void* /*user*/) {
  complaints += "\nit has given up";
  return 0;
}

void check(int status, const std::string& action) {
  if (status == 0 && complaints.empty()) return;
  throw std::runtime_error("ngspice failed at '" + action + "'" + std::exchange(complaints, {}));
}

}  // namespace

void load(const std::string& netlist) {
  static bool started = false;
  if (std::exchange(started, true)) {
    run("remcirc");
  } else {
    ngSpice_Init(on_output, nullptr, on_exit, nullptr, nullptr, nullptr, nullptr);
    complaints.clear();  // a missing start-up file does no harm
  }
  std::vector<std::string> lines = split(trimmed(netlist), '\n');
  std::vector<char*> pointers(lines.size() + 1);
  for (size_t k = 0; k < lines.size(); ++k) pointers[k] = lines[k].data();
  check(ngSpice_Circ(pointers.data()), "reading the netlist");
}

void run(std::string command) { check(ngSpice_Command(command.data()), command); }

std::span<const double> result(std::string name) {
  const vector_info* found = ngGet_Vec_Info(name.data());
  check(found == nullptr ? 1 : 0, name);
  return {found->v_realdata, static_cast<size_t>(found->v_length)};
}

}  // namespace emnet::benchmarks::ngspice
