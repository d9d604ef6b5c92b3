#include "harness/bisect/bisect.hpp"

#include "cli/commands.hpp"
#include "cli/twin_options.hpp"

namespace tinbench::cli {

int bisect(Arguments& arguments) {
  twin::Request request{.folder = "tinbench-bisect"};
  arguments.text("GOOD", "", request.base, "A revision that is fast and right");
  arguments.text("BAD", "", request.head, "A later one that is slower or wrong");
  add_twin_options(arguments, request);
  arguments.parse({"v1.0 HEAD --build 'make mine.so' --artefact mine.so",
                   "main~64 main --build 'make mine.so' --artefact mine.so -d tile.laz --explain"});
  finish_request(arguments, request);
  std::vector<std::string> settings = arguments.words({"-o", "--output", "--history"});
  std::erase(settings, "--rebuild");
  return show(bisect::run(request, settings));
}

}  // namespace tinbench::cli
