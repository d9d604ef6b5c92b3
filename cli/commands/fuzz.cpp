#include "harness/verify/fuzz.hpp"

#include "cli/options.hpp"
#include "datasets/write.hpp"
#include "harness/results/mesh_pictures.hpp"
#include "reports/text.hpp"

namespace tinbench::cli {

int fuzz(Arguments& arguments) {
  FuzzOptions options;
  std::string spec;
  std::string family_name;
  std::string folder = "tinbench-fuzz";
  arguments.text("-a,--algorithm", "MODULE", spec, "A module, plugin:PATH or cmd:COMMAND")
      .required();
  arguments.text("--family", "NAME", family_name, "The problem (triangulate)");
  arguments.count("--seed", options.seed, non_negative, "The same seed tries the same inputs (1)");
  arguments.number("--time", options.seconds, positive, "Seconds to search (20)");
  arguments.count("--cases", options.cases, positive, "Stop after this many inputs");
  arguments.text("-o,--output", "DIR", folder, "Where a failure is saved (tinbench-fuzz)");
  add_limits(arguments, options.limits);
  arguments.parse({"-a plugin:./mine.so", "-a qhull --seed 7 --time 60"});

  const Selection selection =
      select_module(family_name.empty() ? family_for({spec}) : find_family(family_name), spec);
  catch_interrupts();
  const FuzzResult result = tinbench::fuzz(selection, options);
  if (!result.input) {
    fmt::print("ok: no failure in {} inputs with seed {}", result.cases - result.skipped,
               options.seed);
    fmt::print("{}\n", result.skipped > 0
                           ? fmt::format("; the module skipped {} more", result.skipped)
                           : "");
    throw_if_interrupted();
    return status::fine;
  }

  const Outcome& outcome = result.outcome;
  Dataset input = *result.input;
  input.has_heights = selection.uses_heights();
  const std::string input_path =
      folder + (input.segments.empty() ? "/failure.xyz" : "/failure.poly");
  const std::string finding =
      reports::printable(fmt::format("{}: {}", name_of(outcome.status), outcome.detail));
  const std::string replay = fmt::format("tinbench verify --family {} -a {} -d {} --timeout {}",
                                         selection.family->name, reports::escape_shell(spec),
                                         reports::escape_shell(input_path), options.limits.seconds);
  make_folder(folder);
  write_dataset(input, input_path);
  write_file(folder + "/failure.svg",
             draw_failure(input.points, outcome.answer ? outcome.answer->mesh : Mesh(),
                          outcome.violations, finding));
  write_file(folder + "/replay.txt", replay + "\n");
  fmt::print("{}\nFound at input {} of seed {}, and shrunk from {} to {} points:\n", finding,
             result.cases, options.seed, result.original_size, input.points.size());
  for (std::size_t i = 0; i < input.points.size() && i < 20; ++i)
    fmt::print("  {}: {} {}\n", i, input.points[i].x, input.points[i].y);
  fmt::print("Saved {} and {}/failure.svg. Replay with:\n  {}\n", input_path, folder, replay);
  return status::wrong;
}

}  // namespace tinbench::cli
