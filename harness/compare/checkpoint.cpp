#include "harness/compare/checkpoint.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/results/provenance.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

constexpr const char* sources_key = "finished sources";

std::string reason_to_start_again(const reports::Results& earlier, const reports::Results& now) {
  if (earlier.command != now.command) return "its command was another";
  if (earlier.machine != now.machine) return "it ran on another machine or build";
  const std::vector<std::string> changes = changed_inputs(earlier);
  return changes.empty() ? "" : changes[0];
}

}  // namespace

std::size_t Checkpoint::resume(reports::Results& results) const {
  if (!std::filesystem::exists(path_)) return 0;
  reports::Results earlier;
  std::string reason;
  try {
    // Not through open_file(), which would list it among the inputs.
    std::ostringstream text;
    text << std::ifstream(path_).rdbuf();
    earlier = reports::results_from_json(text.str());
    reason = reason_to_start_again(earlier, results);
  } catch (const std::runtime_error& error) {
    reason = error.what();
  }
  if (!reason.empty()) {
    add_note(fmt::format("{} is not resumed: {}", path_, reason));
    return 0;
  }
  results.cells = earlier.cells;
  results.datasets = earlier.datasets;
  results.inputs = earlier.inputs;
  add_note(fmt::format("resuming after {} finished cells; delete {} to start again",
                       results.cells.size(), path_));
  return static_cast<std::size_t>(
      std::max<std::int64_t>(0, parse_integer(earlier.settings[sources_key]).value_or(0)));
}

void Checkpoint::save(reports::Results results, std::size_t sources) const {
  results.settings[sources_key] = std::to_string(sources);
  write_file(path_, reports::to_json(results, -1));
}

void Checkpoint::remove() const { std::filesystem::remove(path_); }

}  // namespace tinbench
