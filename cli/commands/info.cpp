#include "terrain/info.hpp"

#include "cli/options.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::cli {

int info(Arguments& arguments) {
  std::vector<std::string> sources;
  ReadOptions options{.all_surfaces = true};
  bool json = false;
  arguments.list("DATA", "", sources, "Files, folders or a generator, read as one dataset");
  arguments.flag("--json", json, "Print JSON");
  add_read_options(arguments, options);
  arguments.parse({"tile.laz --json", "survey.csv --columns PNEZD", "tiles/ --class 2"});

  std::vector<std::string> lines;
  for (auto [name, value] : terrain::facts_about(sources, options)) {
    if (!json) std::erase_if(value, [](char c) { return c == '"' || c == '{' || c == '}'; });
    lines.push_back(json ? fmt::format(R"("{}": {})", name, value)
                         : fmt::format("{:<17}{}", name, value == "null" ? "not stated" : value));
  }
  fmt::print("{}\n", json ? "{" + join(lines, ", ") + "}" : join(lines, "\n"));
  return status::fine;
}

}  // namespace tinbench::cli
