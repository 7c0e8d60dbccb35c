#include <cstdio>

#include "interfaces/cli/arguments.hpp"
#include "interfaces/cli/command_line.hpp"
#include "interfaces/cli/heap.hpp"
#include "interfaces/cli/signals.hpp"

int main(int argc, char** argv) {
  emnet::keep_freed_memory();
  emnet::report_write_faults();
  try {
    return emnet::run_command_line(argc, argv);
  } catch (const std::bad_alloc&) {
    static_cast<void>(std::fputs("error: out of memory\n", stderr));
    return emnet::not_done;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "error: %s\n", error.what()));
    return emnet::bad_input;
  }
}
