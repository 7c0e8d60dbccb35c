#include "base/io/table.hpp"

#include "base/io/cell_text.hpp"
#include "base/io/files.hpp"
#include "support/checks.hpp"
#include "support/workbook.hpp"

namespace emnet::test::table_test {
namespace {

using Numbers = std::vector<std::vector<double>>;
using Names = std::vector<std::string>;

Table table_of(const std::string& bytes, const TableOptions& options = {}) {
  return Table(is_workbook(bytes) ? SourceFile{"t.xlsx", bytes} : decode_text("t.csv", bytes), options);
}

Numbers numbers_of(const std::string& bytes, const TableOptions& options = {}) {
  const Table table = table_of(bytes, options);
  Numbers numbers;
  for (const Table::Row& row : table.rows()) {
    numbers.emplace_back();
    for (size_t k = 0; k < table.width(); ++k) numbers.back().push_back(table.number(row, k));
  }
  return numbers;
}

std::string refused(const std::string& bytes, const TableOptions& options = {}) {
  return refusal([&] { numbers_of(bytes, options); });
}

std::string wide(const std::string& ascii, size_t bytes, bool big_endian, bool with_mark) {
  std::string text;
  const auto add = [&](std::string unit) {
    unit.resize(bytes);
    text += big_endian ? std::string(unit.rbegin(), unit.rend()) : unit;
  };
  if (with_mark) add("\xFF\xFE");
  for (const char c : ascii) add({c});
  return text;
}

}  // namespace

TEST_CASE("a table reads the same in the forms that people and programs give it") {
  const std::string clean = "a,b\n0.5,-1250\n2,3.25\n";
  for (const std::string& bytes : Names{clean,
                                        "\xEF\xBB\xBF" + clean,
                                        clean + "\x1A",
                                        wide(clean, 2, false, true),
                                        wide(clean, 2, true, true),
                                        wide(clean, 2, false, false),
                                        wide(clean, 2, true, false),
                                        wide(clean, 4, false, true),
                                        "a,b\r\n0.5,-1250\r\n2,3.25",
                                        "a,b\r0.5,-1250\r2,3.25\r",
                                        "a,b\r\r\n0.5,-1250\r\r\n2,3.25\r\r\n",
                                        "a;b\n0.5;-1250\n2;3.25\n",
                                        "a\tb\n0.5\t-1250\n2\t3.25\n",
                                        "   a      b\n 0.5  -1250\n   2\t 3.25  \n",
                                        "a , b\n0.5 , -1250\n2 , 3.25\n",
                                        "| a | b |\n|---|---|\n| 0.5 | -1250 |\n| 2 | 3.25 |\n",
                                        "sep=;\na;b\n0,5;-1250\n2;3,25\n",
                                        "a;b\n0,5;-1250\n2;3,25\n",
                                        "a\tb\n0,5\t-1250\n2\t3,25\n",
                                        "a b\n0,5 -1250\n2 3,25\n",
                                        "a,b\n\"0,5\",-1250\n2,\"3,25\"\n",
                                        "a;b\n0,5;-1.250\n2;3,25\n",
                                        "a;b\n0,5;-1.250,00\n2;3,25\n",
                                        "a;b\n0,5;-1 250\n2;3,25\n",
                                        "a;b\n0,5;\u22121\u202f250\n2;3,25\n",
                                        "a;b\n0.5;-1'250\n2;3.25\n",
                                        "a,b\n0.5,\"-1,250\"\n2,3.25\n",
                                        "a;b\n5,0E-01;-1,25E+03\n2;3,25\n",
                                        "```csv\na,b\n０．５,－１２５０\n2,3.25\n```\n",
                                        "a,b\n.5,-1.25D+03\n+2.,3.25\n",
                                        "\"a\",\"b\"\n\"0.5\",\"-1250\"\n\" 2\",\"3.25\u00a0\"\n",
                                        "Run 7, measured warm\nby the lab\n\na,b\n0.5,-1250\n2,3.25\n",
                                        "Title;\nThickness;0,35\n;\na;b\n0,5;-1250\n2;3,25\n",
                                        "# one\n% two\n// three\na,b\n\n0.5,-1250 # the first\n# four\n,\n2,3.25\n\n\n",
                                        "# a,b\n0.5,-1250\n2,3.25\n",
                                        "% a  b\n0.5 -1250\n2 3.25\n",
                                        "a,b,\n0.5,-1250,\n2,3.25,\n",
                                        ",,a,,b\n,,0.5,,-1250\n,,2,,3.25\n",
                                        ",a,b\n0,0.5,-1250\n1,2,3.25\n",
                                        "a,b\n0.5,-1250\na,b\n2,3.25\n",
                                        "a,b\n0.5,-1250\n2,3.25\n\nSource: the lab\n",
                                        "a b\n2\n0.5 -1250\n2 3.25\n"}) {
    CAPTURE(bytes);
    CHECK(numbers_of(bytes) == Numbers{{0.5, -1250}, {2, 3.25}});
    CHECK(table_of(bytes).header() == Names{"a", "b"});
  }
}

TEST_CASE("a table needs no header, whatever stands above it") {
  for (const std::string top : {"", "A title\n", "Steel 1008\n", "# a remark on it\n", "2\n"}) {
    CAPTURE(top);
    CHECK(numbers_of(top + "0,5 100\n2 200\n") == Numbers{{0.5, 100}, {2, 200}});
  }
  CHECK(table_of("1,2\n3,4\n").header().empty());
}

TEST_CASE("headings keep their words, and take the row of units") {
  CHECK(table_of("gap,F,n\nmm,[kN],\n1,2,3\n").header() == Names{"gap (mm)", "F (kN)", "n"});
  CHECK(table_of("gap F\n(mm) (kN)\n1 2\n").header() == Names{"gap (mm)", "F (kN)"});
  CHECK(table_of("gap (mm) T [N m]\n1 2\n").header() == Names{"gap (mm)", "T [N m]"});
  CHECK(table_of("air gap   pull force\n1 2\n").header() == Names{"air gap", "pull force"});
  CHECK(table_of("air gap (mm) pull force (N)\n1 2\n").header() == Names{"air gap (mm)", "pull force (N)"});
  CHECK(table_of("\"air\ngap\",5\" \"x\"\n1,2\n").header() == Names{"air\ngap", "5\" \"x\""});
  CHECK(table_of("Feldst\xE4rke;Gr\xF6\xDF"
                 "e \xB5\n1;2\n")
            .header() == Names{"Feldstärke", "Größe µ"});
  CHECK(table_of("\xB4\xC5\xB3\xA1H,\xC1\xA6\n1,2\n").header() == Names{"磁场H", "力"});
}

TEST_CASE("one column of decimal commas is one column") {
  CHECK(numbers_of("gap\n0,5\n1\n1,25\n", {.has_header = true}) == Numbers{{0.5}, {1}, {1.25}});
}

TEST_CASE("a mark that may be for thousands is read as the other numbers say, or as the user does") {
  CHECK(numbers_of("a\tb\n1,500\t0,25\n") == Numbers{{1.5, 0.25}});
  CHECK(numbers_of("a\tb\n1,500\t0.25\n") == Numbers{{1500, 0.25}});
  CHECK(numbers_of("a;b\n1,500;2\n") == Numbers{{1.5, 2}});
  CHECK(refused("a\tb\n1,500\t2\n") ==
        Containing{
            "t.csv:2: the comma of '1,500' in column 'a' may be for decimals or for thousands; give 'decimal: comma'"});
  CHECK(numbers_of("a\tb\n1,500\t2\n", {.decimal = ','}) == Numbers{{1.5, 2}});
  CHECK(numbers_of("a\tb\n1,500\t2\n", {.decimal = '.'}) == Numbers{{1500, 2}});
  CHECK(table_of("a;b\n1.500;2\n").warnings().at(0) == Containing{"t.csv:2: '1.500' is read as a decimal"});
}

TEST_CASE("a faulty row is refused at its line, and never taken for a title, a comment or a footer") {
  for (const std::string cell : {"#N/A", "#DIV/0!", "#NAME?", "NaN", "O", "1.2.3", "1,2,3"}) {
    for (const std::string top : {"a;b\n", "# none\n"}) {
      CAPTURE(top + cell);
      CHECK(refused(top + cell + ";2\n3;4\n5;6\n") == Containing{"t.csv:2: '" + cell + "' in column"});
      CHECK(refused(top + "3;4\n5;6\n" + cell + ";2\n") == Containing{"t.csv:4: '" + cell + "' in column"});
    }
  }
  CHECK(refused("a,b\n1,2\nlost,lost\n3,4\n") == Containing{"t.csv:3: 'lost'"});
  CHECK(refused("# c\na,b\n\n1,2\n3\n") == "t.csv:5: column 'b' is empty");
  CHECK(refused("a,b\n1,2\n3,4,5\n6,7\n") == Containing{"t.csv:3: this row has 3 cells, but the header has 2"});
  CHECK(refused("a,b\n1,5,2,5\n3,5,4,5\n") == Containing{"t.csv:2: this row has 4 cells"});
  CHECK(refused("a,b\n1,\"2\n") == "t.csv:2: this quote is never closed");
  CHECK(refused("a,b\n") == "t.csv: the table has no rows");
  CHECK(refused(wide("a,b\n1,2\n", 2, false, true) + "3") == Containing{"damaged or cut short"});
  CHECK(table_of("a,b\n1,2\n3,4\n\ntotal,6\n").warnings().at(0) == Containing{"t.csv:5: the text from here on"});
  CHECK(refused("a,b\n1,2\n3,4\ntotal,6\n") == Containing{"t.csv:4: 'total'"});
}

TEST_CASE("a row of totals is left out, and one that may be a total is warned of") {
  const std::string rows = "case;a;b\nfirst;1;2,5\nsecond;4;3\n";
  for (const std::string total : {"Total;5;5,5", "\nSumme:;5;5,5", "GRAND TOTAL;;5,5", "合计;5;5,5"}) {
    CAPTURE(total);
    const Table table = table_of(rows + total + "\nthird;7;7\n");
    CHECK(table.rows().size() == 3);
    CHECK(table.warnings().at(0) == Containing{"this row is a total of the others, and is left out"});
  }
  for (const std::string last : {";5;5,5", "Mean;2,5;2,75", "Max;4;3", "Total of run 1;5;6"}) {
    CAPTURE(last);
    const Table table = table_of(rows + last);
    CHECK(table.rows().size() == 3);
    CHECK(table.warnings().at(0) == Containing{"t.csv:4: this row looks like a total"});
  }
  for (const std::string bytes : {"a,b\n1,10\n2,20\n3,30\n", "a,b\n0,0\n5,1\n5,1\n", "a,b\n1,1\n4,1\n5,1\n",
                                  "case,a\nmin,1\nnominal,4\nmax,6\n", "kind,a\ntotal,1\ntotal,4\n"}) {
    CAPTURE(bytes);
    CHECK(table_of(bytes).warnings().empty());
  }
}

TEST_CASE("a date that a spreadsheet has saved in a number's place is refused") {
  for (const std::string date : {"01. Mai", "May-01", "1/5/2026", "01.05.2026", "2026-05-01", "1:05"}) {
    CAPTURE(date);
    CHECK(refused("a;b\n" + date + ";2\n3;4\n5;7\n") == Containing{"t.csv:2: '" + date + "' in column 'a'"});
    CHECK(refused("a;b\n3;4\n5;7\n" + date + ";2\n") == Containing{"t.csv:4: '" + date + "' in column 'a'"});
  }
}

TEST_CASE("a workbook's cells keep their places and their kinds") {
  const std::string rows = R"(<row r="2"><c r="B2" t="s"><v>0</v></c></row>
    <row r="7"><c r="F7" t="s"><v>1</v></c><c r="G7" t="inlineStr"><is><t>b</t></is></c></row>
    <x:row r="8"><x:c r="F8"><x:f>1+0.525</x:f><x:v>1.525</x:v></x:c><x:c r="G8" t="s"><x:v>2</x:v></x:c><x:c r="J8"><x:v>9</x:v></x:c></x:row>
    <row><c r="F9"><v>2</v></c><c t="str"><v>4</v></c></row><row><c r="F10"><v>3</v></c><c><v>5</v></c></row>)";
  const std::string strings = "<si><t>Title</t></si><si><r><t>a </t></r><r><t>&amp; x</t></r></si><si><t>0,5</t></si>";
  const std::string book = workbook_of({{"Notes", ""}, {"Data", rows}}, strings);
  CHECK(table_of(book).header() == Names{"a & x", "b"});
  CHECK(numbers_of(book) == Numbers{{1.525, 0.5}, {2, 4}, {3, 5}});
  CHECK(refused(workbook_of({{"Data", rows + R"(<row><c r="F11"><v>4</v></c><c><f>A1</f></c></row>)"}}, strings)) ==
        Containing{"t.xlsx[Data]:11: the formula in column 'b' has no saved value"});

  const std::string two = workbook_of({{"cold", rows}, {"warm", "<row><c><v>7</v></c></row>"}}, strings);
  CHECK(refused(two) == Containing{"choose with 'sheet: NAME' among 1 'cold', 2 'warm'"});
  CHECK(numbers_of(two, {"Warm"}) == Numbers{{7}});
  CHECK(numbers_of(two, {"2"}) == Numbers{{7}});
  CHECK(refused(two.substr(0, two.size() - 30)) == Containing{"damaged or cut short"});
}

TEST_CASE("a cell that is written is never a formula, and reads back as it was") {
  for (const std::string text :
       {"plain", "=1+1", "+a", "-a", "@a", "a,b", "a;b", "say \"so\"", "=A1,\"x\"", "two\nlines"}) {
    CAPTURE(text);
    const std::string cell = csv_cell(text);
    CHECK(cell.find_first_of("=+-@") != cell.find_first_not_of('"'));
    CHECK(table_of("first," + cell + "\n1,2\n").header() == Names{"first", text});
  }
}

}  // namespace emnet::test::table_test
