#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("module lists and commands are split without a shell") {
  std::vector<std::string> specs;
  for (const Selection& s :
       select_modules(find_family("triangulate"),
                      {"cgal,bowyer-watson:order=x,reuse=yes,cmd:echo a,b {in},lawson"}))
    specs.push_back(s.spec);
  CHECK(specs == std::vector<std::string>{"cgal", "bowyer-watson:order=x:reuse=yes",
                                          "cmd:echo a,b {in}", "lawson"});
  CHECK(split_words(R"(a 'b c' "d\"e" f\ g $HOME; '')") ==
        std::vector<std::string>{"a", "b c", "d\"e", "f g", "$HOME;", ""});
  CHECK_THROWS_WITH(select_module(find_family("triangulate"), "lawson:order=up"),
                    ContainsSubstring("input|random"));
}

TEST_CASE("an option's value must be of its type and in its range") {
  const auto refusal = [](const char* family, const char* spec) -> std::string {
    try {
      select_module(find_family(family), spec);
      return "";
    } catch (const InputError& error) {
      return error.what();
    }
  };
  CHECK(refusal("grid", "terranni:s=2.9") == "terranni:s=2.9: s must be a whole number, 1 or more");
  CHECK_THAT(refusal("grid", "terranni:s=0"), ContainsSubstring("1 or more"));
  CHECK_THAT(refusal("refine", "ruppert:angle=61"),
             ContainsSubstring("angle must be a number from 0 to 60"));
  CHECK_THAT(refusal("interpolate", "idw:power=nan"), ContainsSubstring("power must be a number"));
  CHECK_THAT(refusal("triangulate", "bowyer-watson:reuse=1"),
             ContainsSubstring("reuse must be one of no|yes"));
  CHECK(refusal("triangulate", "tiled:tile=1e12") == "");
  CHECK(refusal("triangulate", "bowyer-watson:reuse") == "");
  for (const Family& family : families()) {
    for (const Module& module : family.modules) {
      for (const Option& option : module.options) {
        for (const std::string_view value :
             option.trials.empty() ? std::vector<std::string_view>() : split(option.trials, '|'))
          CHECK_NOTHROW(select_module(family, module.name).with(option.name, value));
      }
    }
  }
}

TEST_CASE("a module that follows a peer is no part of its name, in any family") {
  CHECK(family_for({"peer:scipy,cgal"}).name == "triangulate");
  CHECK(family_for({"peer:pykrige,natural-neighbor,gwr"}).name == "interpolate");
}

}  // namespace tinbench::test
