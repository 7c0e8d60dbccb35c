#include "base/io/output.hpp"

#include "support/checks.hpp"
#include "support/scratch.hpp"

namespace emnet::test::output_test {

TEST_CASE("an output file changes only when it is committed") {
  const Scratch scratch;
  const std::string path = scratch.write("out.csv", "old");
  Output{path}.write("abandoned");
  CHECK(scratch.read("out.csv") == "old");
  CHECK(scratch.file_count() == 1);

  Output output(path);
  output.write("new");
  CHECK(scratch.read("out.csv") == "old");
  output.commit();
  CHECK(scratch.read("out.csv") == "new");
  CHECK(scratch.file_count() == 1);
}

}  // namespace emnet::test::output_test
