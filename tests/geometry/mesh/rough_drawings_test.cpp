#include "fuzz/rough_drawings.hpp"

#include <random>

#include "support/checks.hpp"

namespace emnet::test::rough_drawings_test {

TEST_CASE("rounded, perturbed and mirrored shapes are filled with few cells, and keep their symmetry") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    std::string bytes(200, 0);
    for (char& byte : bytes) byte = static_cast<char>(random());
    const RoughDrawing drawing = rough_drawing(bytes);
    INFO("seed ", seed, "\n", drawing.text);
    MeshTrial trial{};
    const std::string outcome = refusal([&] { trial = try_mesher(drawing.text); });
    if (outcome == Containing{"what remains visible of the region"}) continue;  // a shape on its near twin
    CHECK(outcome == "accepted");
    CHECK(trial.copies >= drawing.copies);
    CHECK(trial.vertices < 20'000);
  }
}

}  // namespace emnet::test::rough_drawings_test
