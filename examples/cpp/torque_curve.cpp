// The torque of the bearingless motor: point by point, as a controller's test bench would ask, and then as a map.
// Usage: torque_curve models/bsrm-paper.yaml
#include <algorithm>
#include <cstdio>
#include <emnet/emnet.hpp>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: torque_curve MODEL\n", stderr);
    return 2;
  }
  try {
    const auto model = emnet::Model::from_file(argv[1]);
    const auto options = emnet::Options().set_only({"bodies"});

    emnet::Solver solver(model, options);
    const emnet::ParameterHandle theta = model.parameter_handle("theta");
    const emnet::ResultHandle torque = solver.result_handle("bodies.rotor.torque");
    solver.set("ia", 5);
    for (const double angle : {1, 3, 5, 7}) {
      const emnet::Results& results = solver.set(theta, angle).solve();
      if (results.status() != emnet::Status::solved) {
        std::fprintf(stderr, "%s\n", results.message().c_str());
        return 1;
      }
      std::printf("theta %g: torque %.6g N m\n", angle, results[torque]);
    }

    const auto points = emnet::Points().vary("ia", {2, 5, 8}).vary("theta", {1, 3, 5, 7});
    const emnet::Table map = emnet::sweep(model, points, options);
    std::printf("strongest of %zu points: %.6g N m\n", map.size(), std::ranges::min(map["bodies.rotor.torque"]));
  } catch (const emnet::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
