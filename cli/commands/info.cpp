#include "terrain/info.hpp"

#include "cli/options.hpp"

namespace tinbench::cli {

int info(Arguments& arguments) {
  std::vector<std::string> sources;
  ReadOptions options{.all_surfaces = true};
  bool json = false;
  arguments.list("DATA", "", sources, "Files, folders or a generator, read as one dataset");
  arguments.flag("--json", json, "Print JSON");
  add_read_options(arguments, options);
  arguments.parse({"tile.laz --json", "survey.csv --columns PNEZD", "tiles/ --class 2"});

  const reports::OrderedJson facts = terrain::facts_about(sources, options);
  if (json) return show({.text = reports::to_line(facts) + "\n"});
  for (const auto& fact : facts.items()) {
    std::string value = fact.value().is_null() ? "not stated" : reports::to_line(fact.value());
    std::erase_if(value, [](char c) { return c == '"' || c == '{' || c == '}'; });
    fmt::print("{:<16} {}\n", fact.key(), value);
  }
  return status::fine;
}

}  // namespace tinbench::cli
