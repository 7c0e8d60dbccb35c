#include "base/core/constants.hpp"
#include "networks/format/extensions.hpp"
#include "networks/format/pack.hpp"
#include "support/checks.hpp"
#include "support/scratch.hpp"
#include "support/solving.hpp"

namespace emnet::test::includes_test {
namespace {

/// A metre of `steel` under `mmf`.
SharedModel load(const Scratch& scratch, const std::string& top) {
  return Model::from_file(scratch.write("model.yaml", "emnet: 1\nunits: {length: mm}\n" + top + R"(
network:
  - {type: mmf_source, from: b, to: a, value: mmf}
  - {name: it, type: rectangle, from: a, to: b, length: 1000, width: width, depth: 1, material: steel})"));
}

}  // namespace

TEST_CASE_FIXTURE(Scratch, "included files give parameters and materials, with paths from their own folders") {
  write("库/钢 1.csv", "100,1\n5000,1.6\n");
  write("库/steels.yaml", "materials: {steel: {bh: 钢 1.csv}}");
  write("库/sizes.yaml", "include: steels.yaml\nparameters: {base: 1 cm, width: 2*base, mmf: 100}");
  const SharedModel model = load(*this, "include: [库/sizes.yaml, 库\\steels.yaml]\nparameters: {base: 3}");
  CHECK(solve(model)["branches.it.b"] == Near{1});
  CHECK(solve(model)["branches.it.flux"] == Near{6e-6});

  std::filesystem::remove_all(path("库"));
  const PackedModel packed = unpack(pack({model->source(), model->files().contents()}));
  const auto copy = std::make_shared<Model>(packed.source, NamedFiles(packed.files), std::make_shared<Extensions>());
  CHECK(solve(copy, {{"mmf", 5000}})["branches.it.b"] == Near{1.6});
}

TEST_CASE_FIXTURE(Scratch, "what an include leaves in doubt is refused") {
  write("a.yaml", "parameters: {mmf: 1, width: 1}\nmaterials: {steel: {mu_r: 10}}");
  write("b.yaml", "\nparameters: {mmf: 2}");
  write("circle.yaml", "include: ./circle.yaml");
  write("metres.yaml", "units: {length: m}\nparameters: {width: 1}");
  write("slip.yaml", "\nparamters: {}");
  const auto refused = [&](const std::string& top) { return refusal([&] { load(*this, top); }); };
  CHECK(refused("include: [a.yaml, b.yaml]") == Containing{"b.yaml:2: the parameter 'mmf' also appears in"});
  CHECK(solve(load(*this, "include: [a.yaml, b.yaml]\nparameters: {mmf: 3}"))["branches.it.b"] == Near{30 * mu0});
  CHECK(refused("include: circle.yaml") == Containing{"circle.yaml:1: './circle.yaml' includes itself"});
  CHECK(refused("include: metres.yaml") ==
        Containing{"model.yaml:3: 'metres.yaml' has its lengths in m, and the model in mm"});
  CHECK(refused("include: slip.yaml") == Containing{"slip.yaml:2: unknown key 'paramters'"});
  CHECK(refused("include: absent.yaml") == Containing{"model.yaml:3: cannot read"});
}

TEST_CASE_FIXTURE(Scratch,
                  "a model says how to read its table, and a library's stacking factor holds unless it gives one") {
  const auto b_with = [&](const std::string& keys) {
    return solve(load(*this, "parameters: {mmf: 100, width: 1}\nmaterials: {steel: {" + keys + "}}"))["branches.it.b"];
  };
  write("bare.txt", "7\t0.1\t1,200\n9\t5\t1,600\n");
  CHECK(b_with("bh: {file: bare.txt, columns: [skip, H (kA/m), B (T)], decimal: comma}") == Near{1.2});
  write("matlib.dat", "<BeginBlock>\n<BlockName> = \"a\"\n<LamFill> = 0.9\n<BHPoints> = 1\n1\t100\n<EndBlock>\n");
  CHECK(b_with("bh: matlib.dat") == Near{0.9 + 0.1 * mu0 * 100});
  CHECK(b_with("bh: {file: matlib.dat, curve: a}, stacking_factor: 1") == Near{1});
}

TEST_CASE_FIXTURE(Scratch, "a model in a code page keeps its names, and says so") {
  write("钢.csv", "100,1\n");
  const SharedModel model =
      load(*this, "name: \xB5\xE7\xBB\xFA\nparameters: {mmf: 100, width: 1}\nmaterials: {steel: {bh: \xB8\xD6.csv}}");
  CHECK(model->name() == "电机");
  CHECK(model->warnings().at(0) == Containing{"read as GBK"});
}

}  // namespace emnet::test::includes_test
