#include "cli/options.hpp"
#include "datasets/formats.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/plugin/peers.hpp"
#include "harness/registry.hpp"
#include "reports/json.hpp"

namespace tinbench::cli {
namespace {

std::vector<std::string> traits_of(const Module& module) {
  std::vector<std::string> names;
  for (const auto& [trait, name] : {std::pair(Module::delaunay, "delaunay"),
                                    {Module::threaded, "threaded"},
                                    {Module::peer, "peer"},
                                    {Module::inexact, "inexact"}}) {
    if (module.is(trait)) names.emplace_back(name);
  }
  return names;
}

std::vector<std::string> contents_of(const Format& format) {
  std::vector<std::string> names;
  for (const auto& [trait, name] : {std::pair(Format::points, "points"),
                                    {Format::faces, "faces"},
                                    {Format::lines, "lines"},
                                    {Format::raster, "raster"},
                                    {Format::crs, "CRS"},
                                    {Format::times, "times"}}) {
    if (format.is(trait) || (trait == Format::lines && format.is(Format::segments)))
      names.emplace_back(name);
  }
  return names;
}

void print_json() {
  reports::OrderedJson all;
  for (const Family& family : families()) {
    for (const Module& module : family.modules)
      all["modules"].push_back({{"family", family.name},
                                {"name", module.name},
                                {"summary", module.summary},
                                {"traits", traits_of(module)}});
  }
  for (const Generator& generator : generators()) all["generators"].push_back(generator.name);
  fmt::print("{}\n", reports::to_line(all));
}

void print_family(const Family& family) {
  fmt::print("{}: {}\n  {:<20}the same as {}\n", family.name, family.summary, "default",
             family.default_module);
  for (const Module& module : family.modules) {
    const std::string traits = join(traits_of(module), ", ");
    fmt::print("  {:<20}{}{}\n", module.name, module.summary,
               traits.empty() ? "" : " [" + traits + "]");
    for (const Option& option : module.options) {
      fmt::print("    :{}={}  {} ({})\n", option.name,
                 option.choices.empty() ? "N" : option.choices, option.help, option.default_value);
    }
  }
  const Interface& interface = family.interface;
  const std::vector<std::string> placeholders = placeholders_of(interface);
  auto placeholder = placeholders.begin();
  const auto print_port = [&](const char* verb, const Port& port) {
    fmt::print("  yours {:<14}{}, as {}: {}\n", verb, port.name, *placeholder++, port.help);
  };
  for (const Port& port : interface.inputs) print_port("reads", port);
  for (const Port& port : interface.outputs) print_port("writes", port);
  fmt::print("\n");
}

}  // namespace

int list(Arguments& arguments) {
  bool json = false;
  arguments.flag("--json", json, "Print JSON");
  arguments.parse({"", "--json"});
  if (json) {
    print_json();
    return status::fine;
  }
  std::ranges::for_each(families(), print_family);
  fmt::print("other projects' libraries, which `tinbench league` installs\n");
  for (const Peer& peer : peers())
    fmt::print("  {:<24}{}: {}\n", "peer:" + peer.name(), peer.field("Library"),
               peer.field("Families"));
  fmt::print("\ngenerators, as NAME:COUNT[:SEED]\n");
  for (const Generator& generator : generators())
    fmt::print("  {:<20}{}\n", generator.name, generator.summary);
  fmt::print("\nfiles\n");
  for (const Format& format : formats()) {
    fmt::print("  {:<20}{}: {}{}\n", format.extensions, format.name,
               join(contents_of(format), ", "), format.write == nullptr ? " [read only]" : "");
  }
  return status::fine;
}

}  // namespace tinbench::cli
