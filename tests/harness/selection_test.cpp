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

TEST_CASE("a module that follows a peer is no part of its name, in any family") {
  CHECK(family_for({"peer:scipy,cgal"}).name == "triangulate");
  CHECK(family_for({"peer:pykrige,natural-neighbor,gwr"}).name == "interpolate");
}

}  // namespace tinbench::test
