#include <fmt/core.h>

#include <array>
#include <csignal>
#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/tuning.hpp"
#include "cli/commands.hpp"
#include "cli/completion.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "harness/worker/worker.hpp"
#include "platform/exit_status.hpp"
#include "platform/machine.hpp"
#include "platform/notes.hpp"
#include "terrain/out_of_core/tile_job.hpp"

namespace tinbench::cli {
namespace {

struct Command {
  const char* name;
  int (*run)(Arguments&);
  const char* summary;
};

constexpr std::array commands{
    Command{"compare", compare, "Verify and time modules, and write a report"},
    Command{"twin", twin, "Time two modules, builds or revisions in pairs: the CI gate"},
    Command{"bisect", bisect, "Find the first commit that is slower or wrong"},
    Command{"verify", verify,
            "Check a mesh exactly, or run a module through the conformance suite"},
    Command{"fuzz", fuzz, "Search for a small input that breaks a module"},
    Command{"league", league, "Install, score and time other projects' libraries"},
    Command{"gpu", gpu, "Check a GPU against the CPU, and print its speed"},
    Command{"new", create, "Write a plug-in for your own code, ready to run"},
    Command{"report", report, "Render saved results or a history"},
    Command{"reproduce", reproduce, "Run saved results again, and say what changed"},
    Command{"list", list, "Show the modules and generators"},
    Command{"info", info, "Show the size, bounds and system of data"},
    Command{"convert", convert, "Rewrite points, meshes or lines in another format"},
    Command{"triangulate", triangulate, "Write the triangulation of data, with any breaklines"},
    Command{"edit", edit, "Insert and remove points and breaklines in a stored TIN"},
    Command{"voronoi", voronoi, "Write Voronoi cells and their areas"},
    Command{"interpolate", interpolate, "Print a surface's height at given points"},
    Command{"grid", grid, "Write a raster of heights, slopes, curvatures or shading"},
    Command{"accuracy", accuracy, "Find which surface method is best for some data"},
    Command{"change", change, "Map trends, growth and erosion between surveys"},
    Command{"volume", volume, "Measure cut and fill, against a level or another surface"},
    Command{"contour", contour, "Write contour lines or filled bands"},
    Command{"profile", profile, "Drape lines over a surface"},
    Command{"simplify", simplify, "Write a TIN with fewer points"},
    Command{"clean", clean, "Remove outliers, or smooth heights"},
    Command{"view", view, "Write a page that pans and zooms over a surface or a mesh"},
    Command{"completion", completion, "Print the script that completes commands in your shell"},
};

void print_help(std::FILE* stream) {
  // `twin` recognises a tinbench executable by the first words.
  fmt::print(stream,
             "tinbench checks and times Delaunay triangulation and terrain algorithms.\n\nUsage: "
             "tinbench COMMAND [ARGUMENTS]\n\n");
  for (const Command& command : commands)
    fmt::print(stream, "  {:<13}{}\n", command.name, command.summary);
  fmt::print(
      stream,
      "\nDATA is a file, a folder, - for standard input, or a generator such as uniform:1m.\n"
      "Exit status: 0 fine, 1 wrong result, 2 bad usage or input, 3 slower, 4 could not measure.\n"
      "`tinbench COMMAND --help` gives options and examples. To start: tinbench compare\n");
}

int complete(const std::vector<std::string>& words) {
  if (words.size() == 1) {
    std::vector<std::string> names;
    for (const Command& command : commands) names.emplace_back(command.name);
    print_completions(names, words[0]);
  }
  for (const Command& command : commands) {
    if (words.size() < 2 || words[0] != command.name) continue;
    Arguments arguments(command.name, command.summary, {words.begin() + 1, words.end()});
    arguments.only_complete();
    command.run(arguments);
  }
  return status::fine;
}

int dispatch(std::vector<std::string> words) {
  if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
  const std::string name = words.empty() ? "" : words[0];
  if (name.empty() || name == "--help" || name == "-h" || name == "help") {
    print_help(name.empty() ? stderr : stdout);
    return name.empty() ? status::bad_input : status::fine;
  }
  words.erase(words.begin());
  if (name == worker_command) return serve(words);
  if (name == completion_command) return complete(words);
  if (name == terrain::tile_command) {
    write_file("-", bytes_of(terrain::run_tile(terrain::decode_tile(read_bytes("-")), 1)));
    return status::fine;
  }
  if (name == "--version") {
    fmt::print("tinbench {}\n", tinbench_version());
    return status::fine;
  }
  const auto* command = std::ranges::find(commands, name, &Command::name);
  if (command == commands.end())
    throw InputError(fmt::format("there is no command '{}'; see `tinbench --help`", name));
  Arguments arguments(name, command->summary, words);
  const int result = command->run(arguments);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
  return result;
}

int report_failure(const std::string& cause, int result) {
  add_note(cause);
  return result;
}

}  // namespace
}  // namespace tinbench::cli

int main(int count, char** words) {
  using namespace tinbench;
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then fails a write, like a full disk.
  const NoteListener listener(cli::print_note);
  try {
    tune_from_environment();
    return cli::dispatch({words + 1, words + count});
  } catch (const cli::Exit& exit) {
    return exit.status;
  } catch (const InputError& error) {
    return cli::report_failure(error.what(), status::bad_input);
  } catch (const SetupError& error) {
    return cli::report_failure(error.what(), status::bad_input);
  } catch (const ModuleFailure& failure) {
    return cli::report_failure(failure.what(), failure.outcome.status == reports::Status::wrong
                                                   ? status::wrong
                                                   : status::not_measured);
  } catch (const std::system_error& error) {
    return cli::report_failure(error.what(), status::bad_input);
  } catch (const Interrupted&) {
    return cli::report_failure("interrupted", status::not_measured);
  } catch (const std::bad_alloc&) {
    return cli::report_failure("out of memory", status::not_measured);
  } catch (const std::exception& error) {
    return cli::report_failure(error.what(), status::not_measured);
  }
}
