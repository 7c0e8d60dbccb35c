#include "base/core/profile.hpp"

#include <doctest/doctest.h>

#include <thread>

namespace emnet::test::profile_test {

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(2)); }

TEST_CASE("nested phases count no moment twice") {
  start_profile();
  {
    const PhaseTimer outer(Phase::assembly);
    for (int k = 0; k < 3; ++k) {
      const PhaseTimer inner(Phase::factorization);
      pause_briefly();
    }
  }
  const Profile profile = stop_profile();
  CHECK(profile[Phase::assembly].calls == 1);
  CHECK(profile[Phase::factorization].calls == 3);
  CHECK(profile[Phase::factorization].seconds >= 6e-3);
  CHECK(profile[Phase::assembly].seconds + profile[Phase::factorization].seconds <= profile.elapsed);
  CHECK(profile.table().find("factorization") != std::string::npos);
  CHECK(profile.table().find("meshing") == std::string::npos);
}

TEST_CASE("another thread's phase is added, and not taken from the phase that waits for it") {
  start_profile();
  {
    const PhaseTimer waiting(Phase::output);
    std::thread([] {
      const PhaseTimer working(Phase::meshing);
      pause_briefly();
    }).join();
  }
  const Profile profile = stop_profile();
  CHECK(profile[Phase::meshing].seconds >= 2e-3);
  CHECK(profile[Phase::output].seconds >= profile[Phase::meshing].seconds);
}

TEST_CASE("a timer outside a profile counts nothing") {
  start_profile();
  stop_profile();
  { const PhaseTimer timer(Phase::meshing); }
  CHECK(stop_profile()[Phase::meshing].calls == 0);
}

}  // namespace emnet::test::profile_test
