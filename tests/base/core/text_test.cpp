#include "base/core/text.hpp"

#include "base/core/error.hpp"
#include "support/checks.hpp"

namespace emnet::test::text_test {

TEST_CASE("a number is the whole text, and finite") {
  CHECK(parse_number(" +1.5e3 ") == 1500);
  CHECK(parse_number("010") == 10);
  CHECK(parse_number("-.5") == -0.5);
  for (const std::string text : {"", "1,5", "1.5 mm", "+-1", "nan", "inf", "1e999", "0x10"}) {
    CAPTURE(text);
    CHECK(!parse_number(text));
  }
}

TEST_CASE("a wrong name brings up the near one, or else all") {
  const std::vector<std::string> known{"length", "width", "depth"};
  CHECK(unknown_name("key", "lenght", known) == "unknown key 'lenght'; did you mean 'length'?");
  CHECK(unknown_name("key", "WIDTH", known) == Containing{"did you mean 'width'"});
  CHECK(unknown_name("key", "colour", known) == "unknown key 'colour'; known here: length, width, depth");
}

TEST_CASE("a star in a pattern stands for any run of characters") {
  CHECK(matches("coils.*.flux_linkage", "coils.A.flux_linkage"));
  CHECK(matches("*", ""));
  CHECK(matches("a*b*c", "abbc"));
  CHECK(!matches("ab*ba", "aba"));
  CHECK(!matches("coils", "coils.A"));
}

TEST_CASE("an error shows its line, and a caret that counts characters rather than bytes") {
  const SourceFile file{"m.yaml", "first\n\xC3\xA4: wrong\nlast\n"};
  CHECK(std::string(InputError({&file, 2, 5}, "cause").what()) == "m.yaml:2: cause\n    \xC3\xA4: wrong\n       ^");
}

}  // namespace emnet::test::text_test
