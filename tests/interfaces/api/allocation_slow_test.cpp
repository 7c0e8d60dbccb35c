#include <cstdlib>

#include "emnet/emnet.h"
#include "interfaces/api/public.hpp"

// The C library's own functions are counted, so that SuiteSparse and Eigen are seen as well as `new`.
// AddressSanitizer replaces them too, and the two cannot be combined.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)

namespace {
thread_local size_t allocations = 0;
}

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): glibc's names
extern "C" {
void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* block, size_t size);

EMNET_API void* malloc(size_t size) noexcept { return ++allocations, __libc_malloc(size); }
EMNET_API void* calloc(size_t count, size_t size) noexcept { return ++allocations, __libc_calloc(count, size); }
EMNET_API void* realloc(void* block, size_t size) noexcept { return ++allocations, __libc_realloc(block, size); }
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

namespace emnet::test::allocation_test {
namespace {

size_t allocations_of(const std::function<void()>& action) {
  const size_t before = allocations;
  action();
  return allocations - before;
}

/// Goes over the range once to warm up, and then again, between those points and in jumps. All results are computed.
void check_warm(const Model& model, const std::string& parameter, double low, double high) {
  CAPTURE(model.name());
  CAPTURE(parameter);
  Solver solver(model);
  const ResultHandle coenergy = solver.result_handle("coenergy");
  int solved = 0;
  const auto solve_at = [&](double share) {
    const Results& results = solver.set(parameter, low + share * (high - low)).solve();
    solved += results.status() == Status::solved && results[coenergy] == results["coenergy"] ? 1 : 0;
  };
  const auto first_pass = [&] {
    for (int k = 0; k <= 720; ++k) solve_at(k / 720.0);
  };
  CHECK(allocations_of(first_pass) > 0);
  CHECK(allocations_of(first_pass) == 0);
  CHECK(allocations_of([&] {
          for (int k = 0; k < 997; ++k) solve_at(k / 997.0);
        }) == 0);
  CHECK(allocations_of([&] {
          for (int k = 0; k < 500; ++k) solve_at(std::fmod(k * std::numbers::phi, 1));
        }) == 0);
  CHECK(solved == 2 * 721 + 997 + 500);
}

TEST_CASE("a warm solve allocates nothing as currents change") {
  check_warm(shipped("bsrm-paper"), "ia", 0, 20);
  check_warm(shipped("u-magnet-sizing"), "i", 1, 40);  // which has outputs
}

TEST_CASE("a warm solve allocates nothing as a body moves") {
  for (const char* name : {"bsrm-paper", "bsrm-lumped", "srm-6-4-lumped"}) {
    check_warm(shipped(name), "theta", 0, 360);
    check_warm(shipped(name), "ex", -0.2, 0.2);
  }
  check_warm(shipped("linear-srm-lumped"), "x", 20, 110);
  check_warm(shipped("u-magnet-lumped"), "gap", 4, 20);
}

TEST_CASE("a warm solve allocates nothing with a warning that comes and goes, or an element of one's own") {
  Extensions extensions;
  extensions.add_tube("own", {Key::length("length")},
                      [](const Inputs& in, Tube& tube) { tube.add_slice(in["length"], 1e-4); });
  const Model model = Model::from_string(R"(emnet: 1
parameters: {x: 1}
materials: {iron: {bh: [[100, 1], [1000, 1.5]]}}
coils: {idle: {current: 0}}
bodies: {mover: {translate: [x, 0]}}
network:
  - {type: own, from: a, to: b, length: x, material: iron}
  - {type: mmf_source, from: b, to: a, value: 1000}
outputs: {twice: 2*coenergy}
)",
                                         {}, extensions);
  CHECK(Solver(model).set("x", 0.5).solve().warnings().size() == 2);
  CHECK(Solver(model).set("x", 2).solve().warnings().size() == 1);
  check_warm(model, "x", 0.5, 2);
}

TEST_CASE("one solve is enough to warm a solver whose branches stay, from C too") {
  emnet_model* model = nullptr;
  emnet_solver* solver = nullptr;
  REQUIRE(emnet_model_from_file(source_path("models/bsrm-paper.yaml").c_str(), &model) == EMNET_OK);
  REQUIRE(emnet_solver_new(model, nullptr, &solver) == EMNET_OK);
  REQUIRE(emnet_solver_solve(solver) == EMNET_OK);
  int failures = 0;
  double torque = 0;
  const auto solve_more = [&] {
    for (const char* parameter : {"ia", "ix", "ex"}) {
      failures += emnet_solver_set(solver, parameter, 0.1) + emnet_solver_solve(solver);
      failures += emnet_solver_result(solver, "bodies.rotor.torque", &torque);
    }
  };
  CHECK(allocations_of(solve_more) == 0);
  CHECK(failures == 0);
  emnet_solver_free(solver);
  emnet_model_free(model);
}

}  // namespace
}  // namespace emnet::test::allocation_test

#endif
