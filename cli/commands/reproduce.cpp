#include "harness/results/reproduce.hpp"

#include "cli/options.hpp"

namespace tinbench::cli {

int reproduce(Arguments& arguments) {
  std::string path;
  std::string folder = "tinbench-reproduced";
  arguments.text("RESULTS", "", path,
                 "The results.json of `compare` or `accuracy`, or its folder. Its command is run, "
                 "with any code that it names");
  arguments.text("-o,--output", "DIR", folder, "Where the new results go (tinbench-reproduced)");
  arguments.parse({"tinbench-report", "paper/results.json -o again"});
  return show(reproduce_results(path, folder));
}

}  // namespace tinbench::cli
