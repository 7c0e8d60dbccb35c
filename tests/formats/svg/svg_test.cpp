#include "formats/svg/svg.hpp"

#include "support/checks.hpp"

namespace emnet::test::svg_test {

TEST_CASE("any bytes become XML character data") {
  CHECK(svg::escaped("</svg><a b=\"&\">]]>") == "&lt;/svg&gt;&lt;a b=&quot;&amp;&quot;&gt;]]&gt;");
  CHECK(svg::escaped(std::string("a\nb\0c\x1B", 6)) == "a b c ");
  CHECK(svg::escaped("\u00E4\u78C1\U0001F9F2") == "\u00E4\u78C1\U0001F9F2");
  CHECK(svg::escaped("\xFF") == "\uFFFD");
  CHECK(svg::escaped("\xC3<") == "\uFFFD&lt;");
  // Cut short, overlong, a surrogate, U+FFFF, and beyond U+10FFFF.
  CHECK(svg::escaped("\xE7\xA3") == "\uFFFD\uFFFD");
  CHECK(svg::escaped("\xC0\xBC") == "\uFFFD\uFFFD");
  CHECK(svg::escaped("\xED\xA0\x80") == "\uFFFD\uFFFD\uFFFD");
  CHECK(svg::escaped("\xEF\xBF\xBF") == "\uFFFD\uFFFD\uFFFD");
  CHECK(svg::escaped("\xF4\x90\x80\x80") == "\uFFFD\uFFFD\uFFFD\uFFFD");
}

TEST_CASE("text is cut between characters") {
  CHECK(svg::shortened("\u00E4\u00F6\u00FCx", 3) == "\u00E4\u00F6\u2026");
  CHECK(svg::shortened("abc", 3) == "abc");
  CHECK((svg::wrapped("ab cd efghijk", 5) == std::vector<std::string>{"ab ", "cd ", "efghi", "jk"}));
}

TEST_CASE("a path's rounding does not add up") {
  svg::Path path(10);
  path.move({1, 2}).line({1.14, 1}).line({1.28, 1}).line({1.42, 1}).close().move({0, 0});
  CHECK(path.element("") == Containing{"d=\"m1 2 .1-1 .2 0 .1 0zm-1-2\""});
}

}  // namespace emnet::test::svg_test
