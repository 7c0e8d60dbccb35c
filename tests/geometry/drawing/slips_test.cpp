#include <fmt/core.h>

#include <filesystem>

#include "base/core/text.hpp"
#include "base/io/files.hpp"
#include "networks/drawing/coil_sizes.hpp"
#include "networks/drawing/slip_watch.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"
#include "support/fem_table.hpp"

namespace emnet::test::slips_test {
namespace {

std::string slips_of(const SharedModel& model, const Values& values, SlipWatch& watch) {
  std::vector<Dual> parameters;
  model->parameters().evaluate(settings_for(*model, values), {}, parameters);
  return joined(watch.warnings_for(*model, DrawnShape(*model, parameters, {})), "\n");
}

std::string slips_of(const SharedModel& model, const Values& values = {}) {
  SlipWatch watch;
  return slips_of(model, values, watch);
}

SharedModel prius_with(const std::string& old_text = "", const std::string& new_text = "") {
  SourceFile source = read_text_file(source_path("tests/faults/prius.yaml"));
  source.text.replace(source.text.find(old_text), old_text.size(), new_text);
  return std::make_shared<Model>(source, source_path("tests/faults"));
}

/// The first of `regions` is on line 9.
SharedModel planar(const std::string& regions) {
  return model_from(
      "parameters: {d: 0}\ncoils: {main: {current: 1}}\ngeometry:\n  kind: planar\n  depth: 10\n  regions:\n" +
      regions);
}

std::string box(const std::string& x, const std::string& y, const std::string& keys = "") {
  return fmt::format("  - {{rectangle: {{x: [{}], y: [{}]}}, {}}}\n", x, y, keys);
}

const std::string iron = "material: M350-50A";
const std::string magnet = "material: NdFeB, magnetization: 0";
const std::string coil = "coil: main, turns: 1";

}  // namespace

TEST_CASE("four slips in the Prius's sizes are warned of, whether they are set or typed") {
  struct Case {
    std::string name, own;
    double value;
    std::string warning;
  };
  const SharedModel prius = prius_with();
  SlipWatch watch;
  for (const Case& slip : {Case{"slot_depth", "33.3", 55, ":57: the region 'stator' falls into 48 loose pieces"},
                           Case{"slot_top", "5", 11, ":62: the region 'slot' overlaps its own repeats"},
                           Case{"width", "18.9", 26, ":68: the region 'rotor' falls into 9 loose pieces"},
                           Case{"bridge", "1.5", -0.2, "9 loose pieces, cut by the region 'pocket' on line 72"}}) {
    CAPTURE(slip.name);
    CHECK(slips_of(prius, {{slip.name, slip.value}}, watch) == Containing{slip.warning});
    CHECK(slips_of(prius, {}, watch).empty());
    const std::string key = "  " + slip.name + ": ";
    CHECK(slips_of(prius_with(key + slip.own, fmt::format("{}{}", key, slip.value))) == Containing{slip.warning});
  }
  CHECK(slips_of(prius, {{"width", 26}}) ==
        Containing{":84: the region 'magnet' breaks through the surface of the region 'rotor'"});
  CHECK(slips_of(prius, {{"slot_depth", 45}, {"slot_top", 7}, {"width", 17}, {"bridge", 0.1}}).empty());
}

TEST_CASE("a region or its group allows a slip of one kind") {
  CHECK(slips_of(prius_with("{name: rotor,", "{name: rotor, allow: loose_pieces,"), {{"bridge", -0.2}}).empty());
  CHECK(!slips_of(prius_with("{name: rotor,", "{name: rotor, allow: overlap,"), {{"bridge", -0.2}}).empty());
  const SharedModel model =
      prius_with("- body: rotor\n", "- body: rotor\n      allow: [loose_pieces, break_through]\n");
  CHECK(slips_of(model, {{"width", 26}}).empty());
  CHECK(refusal([] { slips_of(planar(box("0, 1", "0, 1", "allow: overlaps, " + iron))); }) == Containing{":9: "});
}

TEST_CASE("a change that parts iron, or moves a coil or a magnet into another part, is warned of") {
  const SharedModel notched = planar(box("0, 20", "0, 10", iron) + box("5, 6", "0, 5 + d"));
  CHECK(slips_of(notched, {{"d", 4.9}}).empty());
  CHECK(slips_of(notched, {{"d", 5}}) ==
        Containing{":9: the region falls into 2 loose pieces, cut by the region on line 10"});
  const SharedModel beside = planar(box("0, 20", "0, 10", iron) + box("5, 9", "11 - d, 14", coil));
  CHECK(slips_of(beside, {{"d", 1}}).empty());
  CHECK(slips_of(beside, {{"d", 2}}) == Containing{":10: the region breaks into the iron of the region on line 9"});
  const SharedModel pair = planar(box("0, 5", "0, 5", coil) + box("5 - d, 9", "0, 5", magnet));
  CHECK(slips_of(pair, {{"d", 1}}) == Containing{":10: the region overlaps the region on line 9"});
  CHECK(slips_of(pair, {{"d", 0.001}}).empty());  // as rounding leaves
  CHECK(slips_of(planar(box("0, 5", "0, 5", magnet) + box("4, 9", "0, 5", magnet))) ==
        Containing{":10: the region overlaps"});
}

TEST_CASE("one loose piece shows within a housing, and a housing that holds the pieces together does not") {
  const std::string core =
      box("-30, 30", "-30, 30", "name: housing, " + iron) + box("-20, 20", "-20, 20", iron) + box("-10, 10", "-10, 10");
  CHECK(slips_of(planar(core + box("-1, 1", "-20, 10 + d")), {{"d", 10}}).empty());
  const SharedModel corner = planar(core + box("5, 15", "14, 15") + box("5, 6", "10, 15") + box("14, 15", "5, 15") +
                                    box("11 - d, 15", "5, 6"));
  CHECK(slips_of(corner, {{"d", 1}}) == Containing{":10: the region falls into 2 loose pieces"});
}

TEST_CASE("common designs are not slips") {
  const std::string frame = box("-20, 20", "-20, 20", iron) + box("-10, 10", "-10, 10");
  CHECK(slips_of(planar(frame + box("-0.5, 0.5", "-30, 30"))).empty());         // two halves
  CHECK(slips_of(planar(frame + box("0, d", "-30, 30")), {{"d", 1}}).empty());  // a gap that opens from 0
  CHECK(
      slips_of(planar("  - {circle: {r: 5}, " + coil + "}\n  - {circle: {r: 4}}\n  - {circle: {r: 2}, " + coil + "}\n"))
          .empty());
  CHECK(slips_of(planar("  - {sector: {r: [10, 20]}, " + iron + "}\n  - {repeat: {index: k, count: 8}, rotate: 45*k, " +
                        "rectangle: {x: [9, 20], y: [-1, 1]}, " + magnet + "}\n"))
            .empty());  // a spoke rotor
}

TEST_CASE("no shipped drawing has a slip or an outline to join, at any point of its table") {
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    if (file.path().extension() != ".yaml") continue;
    const SharedModel model = Model::from_file(file.path());
    if (!model->is_drawn() || model->is_solid()) continue;
    CAPTURE(model->name());
    const std::string name = file.path().stem().string();
    std::vector<Values> points{{}};
    if (std::filesystem::exists(source_path("benchmarks/fem/" + name + ".csv"))) points = fem_rows(name);
    SlipWatch watch;
    for (Values& point : points) {
      std::erase_if(point, [&](const auto& entry) { return !model->parameters().find(entry.first); });
      CHECK(slips_of(model, point, watch).empty());
      CHECK(drawing_of(*model, point).widest_joint == 0);
    }
  }
}

TEST_CASE("a coil's turns, area and density are those of its visible regions") {
  const SharedModel model = planar(box("0, 4", "0, 5", "coil: main, turns: 30") +
                                   box("6, 10", "0, 5", "coil: main, turns: -30") + box("8, 12", "0, 5", iron));
  const CoilSize size = coil_sizes(drawing_of(*model)).at(0);
  CHECK(size.turns == 30);
  CHECK(size.area == Near{30e-6});
  CHECK(size.turn_density == Near{3e6});
  CHECK(coil_sizes(drawing_of(*shipped_model("solenoid"))).at(0).turns == 957);
}

}  // namespace emnet::test::slips_test
