#include <algorithm>

#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::draw_test {
namespace {

const std::string c_core = source_path("models/c-core.yaml");
const std::string relay = source_path("models/relay.yaml");

/// Whether the text is one `svg` element, whose tags pair up and are all of the kinds that a picture has.
bool is_picture(const std::string& text) {
  const std::vector<std::string> known{"svg", "title", "rect", "g", "path", "text"};
  std::vector<std::string> open;
  for (size_t at = text.find('<'); at != std::string::npos; at = text.find('<', at + 1)) {
    const std::string tag = text.substr(at + 1, text.find('>', at) - at - 1);
    const std::string name = tag.substr(0, tag.find(' '));
    if (!open.empty() && name == "/" + open.back()) {
      open.pop_back();
    } else if (std::ranges::count(known, name) == 0 || (open.empty() && at > 0) || tag.find("nan") < tag.size()) {
      return false;
    } else if (!tag.ends_with('/')) {
      open.push_back(name);
    }
  }
  return open.empty() && text.starts_with("<svg");
}

std::string layer(const std::string& svg, const std::string& role) {
  const size_t start = svg.find("<g class=\"" + role + "\"");
  return start == std::string::npos ? "" : svg.substr(start, svg.find("</g>", start) - start);
}

size_t count_of(const std::string& part, const std::string& text) {
  size_t count = 0;
  for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

std::string drawn(const std::string& regions, const std::string& kind = "planar, depth: 1") {
  return "emnet: 1\nmaterials: {iron: {mu_r: 100}}\ngeometry: {kind: " + kind + ", regions: [\n" + regions + "]}\n";
}

}  // namespace

TEST_CASE_FIXTURE(Scratch, "draw writes the same picture to standard output and to a file") {
  const Outcome plain = emnet({"draw", relay, "--set", "angle=5"});
  CHECK(plain.status == 0);
  CHECK(is_picture(plain.out));
  CHECK(plain.out == Containing{"<title>armature: steel, body armature (line "});
  CHECK(plain.out == Containing{">x (mm)<"});
  CHECK(layer(plain.out, "regions") != layer(emnet({"draw", relay}).out, "regions"));
  CHECK(emnet({"draw", relay, "--set", "angle=5", "-o", path("a.svg")}).out.empty());
  CHECK(read("a.svg") == plain.out);
}

TEST_CASE_FIXTURE(Scratch, "each option adds its own layer") {
  for (const std::string option : {"cells", "field", "flux-lines"}) {
    const Outcome outcome = emnet({"draw", relay, "--" + option, "--accuracy", "5%"});
    CHECK(outcome.status == 0);
    CHECK(is_picture(outcome.out));
    for (const std::string role : {"cells", "field", "flux-lines"})
      CHECK(layer(outcome.out, role).empty() == (role != option));
  }
  const Outcome no_flux = emnet({"draw", relay, "--field", "--flux-lines", "--set", "i=0"});
  CHECK(is_picture(no_flux.out));
  CHECK(layer(no_flux.out, "flux-lines").empty());
}

TEST_CASE_FIXTURE(Scratch, "positive turns are a dot in a plane, and a cross about an axis") {
  const auto has_dot = [&](const std::string& kind, const std::string& turns) {
    const std::string region = "{rectangle: {x: [1, 2], y: [0, 1]}, coil: c, turns: " + turns + "}";
    const std::string model = write("m.yaml", drawn(region, kind) + "coils: {c: {current: 1}}");
    return count_of("<path", layer(emnet({"draw", model}).out, "currents")) == 2;  // a disc, and the dot on it
  };
  CHECK(has_dot("planar, depth: 1", "1"));
  CHECK(!has_dot("planar, depth: 1", "-1"));
  CHECK(!has_dot("axisymmetric", "1"));
  CHECK(has_dot("axisymmetric", "-1"));
}

TEST_CASE_FIXTURE(Scratch, "a model that cannot be solved is drawn with its error") {
  const auto check = [&](const Outcome& outcome, const std::string& cause, size_t regions) {
    CHECK(outcome.status == 2);
    CHECK(outcome.err == Containing{cause});
    CHECK(is_picture(outcome.out));
    CHECK(layer(outcome.out, "heading") == Containing{"error: "});
    CHECK(count_of("<path", layer(outcome.out, "regions")) == regions);
    CHECK(count_of("<path", layer(outcome.out, "faults")) == 1);
  };
  check(emnet({"draw", relay, "--set", "angle=-5", "--field"}), "overlaps", 6);
  const std::string block = "{rectangle: {x: [0, 3], y: [0, 3]}, material: iron}";
  check(emnet({"draw", write("m.yaml", drawn("{polygon: [[4, 0], [5, 1], [5, 0], [4, 1]]},\n" + block))}),
        "crosses itself", 1);
  check(emnet({"draw", write("m.yaml", drawn("{circle: {r: 1}, material: irno},\n" + block))}), "unknown material", 1);
  const std::string hidden = drawn("{rectangle: {x: [1, 2], y: [1, 2]}, coil: c, turns: 1},\n" + block);
  check(emnet({"draw", write("m.yaml", hidden + "coils: {c: {current: 1}}")}), "hide all of it", 2);

  const Outcome nothing = emnet({"draw", write("m.yaml", drawn("{circle: {r: -1}}"))});
  CHECK(nothing.status == 2);
  CHECK(nothing.err == Containing{"negative radius"});
  CHECK(nothing.out.empty());
}

TEST_CASE_FIXTURE(Scratch, "a field that misses its accuracy is drawn with that error") {
  const Outcome outcome = emnet({"draw", relay, "--field", "--accuracy", "0.001%", "--max-loops", "1000"});
  CHECK(outcome.status == 1);
  CHECK(layer(outcome.out, "heading") == Containing{"is not reached"});
  CHECK(!layer(outcome.out, "field").empty());
}

TEST_CASE_FIXTURE(Scratch, "a lumped network is drawn as its graph") {
  const Outcome outcome = emnet({"draw", c_core, "--field"});
  CHECK(outcome.status == 0);
  CHECK(is_picture(outcome.out));
  CHECK(count_of("<path", layer(outcome.out, "branches")) == 3);
  CHECK(count_of("<text", layer(outcome.out, "names")) == 5);
  CHECK(outcome.out == Containing{"coil main, 500 turns, 7.486e-05 Wb, 0.7486 T"});  // the model's closed form

  const Outcome huge = emnet({"draw", write("m.yaml", R"(emnet: 1
network: [{repeat: {index: k, count: 3000}, type: permeance, from: "n{k}", to: "n{mod(k + 1, 3000)}", value: 1}])")});
  CHECK(huge.status == 2);
  CHECK(huge.err == Containing{"at most 2000 nodes"});
}

TEST_CASE_FIXTURE(Scratch, "draw refuses an option that has no effect") {
  for (const std::string option : {"--cells", "--flux-lines", "--accuracy=1%"}) {
    const Outcome outcome = emnet({"draw", c_core, "--field", option});
    CHECK(outcome.status == 2);
    CHECK(outcome.err == Containing{"is for a model with a 'geometry'"});
  }
  CHECK(emnet({"draw", relay, "--accuracy", "1%"}).err == Containing{"has no effect"});
}

TEST_CASE_FIXTURE(Scratch, "names stay text in a picture") {
  const std::string name = R"("</svg><script>&\n\x01")";
  const std::string head = "name: " + name + "\ncoils: {" + name + ": {current: 1}}\n";
  const std::string filling = "name: " + name + ", coil: " + name + ", turns: 1";
  const std::string graph = "emnet: 1\nnetwork: [{type: permeance, value: 1, from: " + name + ", to: " + name + ", ";
  for (const std::string& model :
       {drawn("{circle: {r: 1}, " + filling + "}"),
        drawn("{circle: {r: 1}, " + filling + "}, {circle: {r: 2}, material: iron}"), graph + filling + "}]\n"}) {
    const std::string svg = emnet({"draw", write("m.yaml", model + head)}).out;
    CHECK(is_picture(svg));
    CHECK(svg == Containing{"&lt;/svg&gt;&lt;script&gt;&amp;  "});
    CHECK(count_of("\x01", svg) == 0);
  }
}

}  // namespace emnet::test::draw_test
