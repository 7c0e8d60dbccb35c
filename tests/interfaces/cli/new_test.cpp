#include <filesystem>

#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::new_test {

TEST_CASE("each shipped model is listed, and its copy loads in a folder of its own under the new name") {
  const Scratch scratch;
  const std::string list = scratch.emnet({"models"}).out;
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    const std::string name = file.path().stem().string();
    INFO(name);
    CHECK(list == Containing{'\n' + name + ' '});
    REQUIRE(scratch.emnet({"new", name + "/mine", "--from", name}).status == 0);
    CHECK(scratch.read(name + "/mine.yaml") == Containing{"\nname: 'mine'\n"});
    CHECK(scratch.read(name + "/mine.yaml").find("../") == std::string::npos);
    CHECK(scratch.emnet({"check", name + "/mine.yaml"}).status == 0);
  }
  CHECK(list == Containing{"drawn   The 750 kg levitation magnet and its rail, in cross-section\n"});
  CHECK(list == Containing{"solid   The two magnets of magnet-pair.yaml with their ends\n"});
  CHECK(list == Containing{"lumped  A square core with one gap and 10% leakage\n"});
}

TEST_CASE("a copy gives the results of its original, and names the schema that lies beside it") {
  const Scratch scratch;
  CHECK(scratch.emnet({"new", "ring.yaml", "--from", "magnet-ring"}).out ==
        "wrote ring.yaml\nwrote silicon-steel.csv\nwrote emnet.schema.json\n");
  const Outcome copy = scratch.emnet({"solve", "ring.yaml", "--json"});
  CHECK(copy.status == 0);
  CHECK(copy.out == scratch.emnet({"solve", source_path("models/magnet-ring.yaml"), "--json"}).out);
  CHECK(scratch.read("ring.yaml").starts_with("# yaml-language-server: $schema=./emnet.schema.json\n"));
  CHECK(scratch.run("cmp", {"emnet.schema.json", source_path("schema/emnet.schema.json")}).status == 0);
  CHECK(scratch.emnet({"new", "second", "--from", "magnet-ring"}).out == "wrote second.yaml\n");
}

TEST_CASE("a name stays text, whatever YAML would make of it") {
  const Scratch scratch;
  for (const std::string name : {"null", "v1.2", "Tom's: [motor] #2", "Läufer"}) {
    REQUIRE(scratch.emnet({"new", name, "--from", "c-core"}).status == 0);
    CHECK(scratch.emnet({"solve", name + ".yaml"}).out.starts_with(name + ": 2 nodes"));
  }
}

TEST_CASE("new never overwrites, and writes nothing if it cannot write all") {
  const Scratch scratch;
  scratch.write("mine.yaml", "my work");
  scratch.write("silicon-steel.csv", "my steel");
  std::filesystem::create_symlink("elsewhere", scratch.path("link.yaml"));
  const auto refusal_of = [&](const std::string& name, const std::string& from) {
    const Outcome outcome = scratch.emnet({"new", name, "--from", from});
    CHECK(outcome.status == 2);
    CHECK(scratch.file_count() == 3);
    return outcome.err;
  };
  CHECK(refusal_of("mine", "c-core") == Containing{"'mine.yaml' exists already"});
  CHECK(refusal_of("link", "c-core") == Containing{"'link.yaml' exists already"});
  CHECK(refusal_of("other", "bsrm") == Containing{"'silicon-steel.csv' exists already"});
  CHECK(refusal_of("other", "bsrn") == Containing{"did you mean 'bsrm'?"});
  CHECK(refusal_of("mine.yaml/other", "c-core") == Containing{"cannot write 'mine.yaml/other.yaml'"});
  for (const char* name : {"", "folder/", "..", "two\nlines"}) {
    CHECK(refusal_of(name, "c-core") == Containing{"cannot name a model"});
  }
  CHECK(scratch.read("mine.yaml") == "my work");
  CHECK(scratch.read("silicon-steel.csv") == "my steel");

  scratch.write("emnet.schema.json", "{}");
  CHECK(scratch.emnet({"new", "other", "--from", "c-core"}).err == Containing{"is not this emnet's schema"});
  CHECK(scratch.read("emnet.schema.json") == "{}");
}

}  // namespace emnet::test::new_test
