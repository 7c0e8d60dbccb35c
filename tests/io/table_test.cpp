#include "io/table.hpp"

#include "io/files.hpp"
#include "support/checks.hpp"
#include "support/scratch.hpp"

namespace emnet::test {

TEST_CASE("a table's rows keep their lines") {
  const Table table({"t.csv", "# comment\na, \"b, \"\"c\"\"\"\n\n1, 2\n3\n"});
  CHECK(table.header() == std::vector<std::string>{"a", "b, \"c\""});
  REQUIRE(table.rows().size() == 2);
  CHECK(table.number(table.rows()[0], 1) == 2);
  CHECK(refusal([&] { table.number(table.rows()[1], 1); }) == Containing{"t.csv:5: column"});
  CHECK(refusal([] { Table({"t.csv", "a,b\n1,\"2\n"}); }) == "t.csv:2: a quote is not closed on its line");
}

TEST_CASE("a spreadsheet's error in the first column is a bad cell, and no comment") {
  for (const std::string cell : {"#N/A", "#DIV/0!", "#NAME?"}) {
    const Table table({"t.csv", "#Careful! Measured warm\na,b\n" + cell + ",2\n#3,4\n5,6\n"});
    REQUIRE(table.rows().size() == 2);
    CHECK(refusal([&] { table.number(table.rows()[0], 0); }) == Containing{"t.csv:3: '" + cell + "' in column 'a'"});
  }
}

TEST_CASE("a cell that is written is never a formula, and reads back as it was") {
  for (const std::string text : {"plain", "=1+1", "+a", "-a", "@a", "a,b", "a;b", "say \"so\"", "=A1,\"x\""}) {
    CAPTURE(text);
    const std::string cell = csv_cell(text);
    CHECK(cell.find_first_of("=+-@") != cell.find_first_not_of('"'));
    CHECK(Table({"t.csv", "first," + cell + "\n1,2\n"}).header() == std::vector<std::string>{"first", text});
  }
}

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

}  // namespace emnet::test
