#include "cli/options.hpp"
#include "harness/results/render.hpp"

namespace tinbench::cli {

int report(Arguments& arguments) {
  std::vector<std::string> paths;
  std::string output;
  arguments.list("RESULTS", "", paths, "results.json files or their folders, or a history file");
  arguments.text("-o,--output", "PATH", output,
                 "A folder, or a file: .html, .md, .csv, .xml (JUnit), .json (Google Benchmark). "
                 "(Beside the first input)");
  arguments.parse({"tinbench-report", "old/results.json new/results.json -o both",
                   "results.json -o summary.md", "timing.jsonl -o trend.html"});
  return show(render_saved(paths, output));
}

}  // namespace tinbench::cli
