#include "harness/results/reproduce.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cmath>
#include <filesystem>

#include "datasets/io/input.hpp"
#include "harness/plugin/external.hpp"
#include "harness/results/provenance.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::Claim;
using reports::Results;
using Sentences = std::vector<std::string>;

bool depends_on_machine(std::string_view figure) {
  return figure.find("seconds") != std::string_view::npos ||
         figure.find("peak_bytes") != std::string_view::npos;
}

/// Equal but for the rounding that another compiler or library may bring.
bool agree(double a, double b) {
  return (!std::isfinite(a) && !std::isfinite(b)) ||
         std::abs(a - b) <= 1e-9 * std::max(std::abs(a), std::abs(b)) + 1e-12;
}

void compare_cells(const Cell& before, const Cell& after, Sentences& found) {
  const auto add = [&](const std::string& text) {
    found.push_back(fmt::format("{} on {}: {}", before.label(), before.dataset, text));
  };
  if (before.status != after.status) {
    add(fmt::format("{}, was {}", name_of(after.status), name_of(before.status)));
    return;
  }
  if (before.points != after.points)
    add(fmt::format("{} points, was {}", after.points, before.points));
  for (const auto& [name, value] : before.metrics) {
    if (!depends_on_machine(name) && !agree(value, after.metric(name)))
      add(fmt::format("{} is {:.10g}, was {:.10g}", name, after.metric(name), value));
  }
  for (const auto& [name, values] : before.draws) {
    if (!depends_on_machine(name) && agree(before.metric(name), after.metric(name)) &&
        !(after.draws.contains(name) && std::ranges::equal(values, after.draws.at(name), agree)))
      add(name + " differs for a further seed");
  }
}

/// More or fewer rounds may settle a claim on times, or leave it open, with no contradiction.
bool contradicts(const Claim& before, const Claim& after) {
  const bool is_noisy =
      before.basis.find("round") != std::string::npos || depends_on_machine(before.test);
  return before.verdict != after.verdict &&
         !(is_noisy &&
           (before.verdict == Claim::Verdict::unclear || after.verdict == Claim::Verdict::unclear));
}

Sentences changed_conditions(const Results& before, const Results& after) {
  Sentences found;
  for (const auto& [path, sum] : after.inputs) {
    if (!before.inputs.empty() && !before.inputs.contains(path))
      found.push_back(path + " is a new input");
  }
  for (const reports::DatasetInfo& data : before.datasets) {
    const auto now = std::ranges::find(after.datasets, data.name, &reports::DatasetInfo::name);
    if (!data.checksum.empty() && now != after.datasets.end() && now->checksum != data.checksum)
      found.push_back(fmt::format("the points of {} have changed", data.name));
  }
  return found;
}

Sentences changed_machine(const Results& before, const Results& after) {
  Sentences found;
  std::map<std::string, std::string> was = before.machine;
  std::map<std::string, std::string> now = after.machine;
  for (const char* key :
       {"tinbench", "commit", "compiler", "flags", "tuning", "cgal", "qhull", "processor"}) {
    if (was[key] != now[key])
      found.push_back(fmt::format("{} is '{}', was '{}'", key, now[key], was[key]));
  }
  return found;
}

/// The stored command, to be run here and into `folder`.
std::vector<std::string> words_to_repeat(const Results& results, const std::string& path,
                                         const std::string& folder) {
  if (results.command.empty())
    throw_input_error(
        path, "it has no command to repeat, as it was made from Python's own arrays or functions");
  const std::vector<std::string> stored = split_words(results.command);
  if (stored.size() < 2 || (stored[1] != "compare" && stored[1] != "accuracy"))
    throw_input_error(path, "only the results of `compare` and `accuracy` can be reproduced");
  std::vector<std::string> words{own_program()};
  for (std::size_t i = 1; i < stored.size(); ++i) {
    const std::string name = stored[i].substr(0, stored[i].find('='));
    if (stored[i] == "-" || stored[i] == "--data=-")
      throw_input_error(path, "its data came from standard input");
    if (name == "--output" || name == "--scheduler" || stored[i] == "-o") {
      i += name == stored[i] ? 1 : 0;
    } else if (!stored[i].starts_with("-o")) {
      words.push_back(stored[i]);
    }
  }
  words.insert(words.end(), {"-o", folder});
  return words;
}

std::string listed(const std::string& heading, const Sentences& sentences) {
  constexpr std::size_t most = 20;
  std::string text = sentences.empty() ? "" : heading + ":\n";
  for (std::size_t i = 0; i < std::min(sentences.size(), most); ++i)
    text += "  " + reports::printable(sentences[i]) + "\n";
  return sentences.size() > most ? text + fmt::format("  and {} more\n", sentences.size() - most)
                                 : text;
}

}  // namespace

Sentences differences(const Results& before, const Results& after) {
  Sentences found;
  for (std::size_t i = 0; i < before.claims.size() && !before.interrupted; ++i) {
    const Claim& claim = before.claims[i];
    if (i >= after.claims.size() || after.claims[i].claim != claim.claim) {
      found.push_back(fmt::format("the claim '{}' is gone", claim.claim));
    } else if (contradicts(claim, after.claims[i])) {
      found.push_back(fmt::format("the claim '{}': {}, was {}", claim.claim,
                                  name_of(after.claims[i].verdict), name_of(claim.verdict)));
    }
  }
  std::vector<Cell> unmatched = after.cells;
  for (const Cell& cell : before.cells) {
    const auto again = std::ranges::find_if(unmatched, [&](const Cell& c) {
      return c.family == cell.family && c.algorithm == cell.algorithm &&
             c.dataset == cell.dataset && (c.threads == cell.threads || !before.verdict.empty());
    });
    if (again == unmatched.end()) {
      found.push_back(fmt::format("{} on {} was not run", cell.label(), cell.dataset));
      continue;
    }
    compare_cells(cell, *again, found);
    unmatched.erase(again);
  }
  if (before.failed != after.failed)
    found.emplace_back(after.failed ? "the run now fails" : "the run no longer fails");
  return found;
}

Reply reproduce_results(std::string path, const std::string& folder) {
  namespace fs = std::filesystem;
  if (fs::is_directory(path)) path += "/results.json";
  const Results before = read_results(path);
  const std::string again = folder + "/results.json";
  if (std::error_code absent; fs::equivalent(path, again, absent))
    throw_input_error(folder, "this would overwrite the results; choose another folder with -o");
  const std::vector<std::string> words = words_to_repeat(before, path, folder);
  Sentences inputs = changed_inputs(before);
  add_note("running " + before.command);
  const auto written = [&] {
    std::error_code absent;
    return fs::last_write_time(again, absent);
  };
  const auto written_before = written();
  int ending = 0;
  const File nowhere(std::fopen("/dev/null", "r+e"), std::fclose);
  waitpid(spawn(words, {.dialogue = fileno(nowhere.get())}), &ending, 0);
  if (written() == written_before) {
    const bool was_refused = WIFEXITED(ending) && WEXITSTATUS(ending) == status::bad_input;
    return {was_refused ? status::bad_input : status::not_measured,
            listed("Inputs", inputs) +
                "Not reproduced: the command gave no results. Its paths are from the folder that "
                "it first ran in.\n"};
  }
  const Results after = read_results(again);
  std::ranges::copy(changed_conditions(before, after), std::back_inserter(inputs));
  const Sentences found = differences(before, after);
  const std::string text = listed("Inputs", inputs) +
                           listed("Build and machine", changed_machine(before, after)) +
                           listed("Results", found);
  if (found.empty())
    return {status::fine,
            text + "Reproduced: the verdicts agree, and so do the figures that are not times.\n"};
  return {after.interrupted ? status::not_measured : status::wrong,
          text + fmt::format("Not reproduced: {} difference{}.\n", found.size(),
                             found.size() == 1 ? "" : "s")};
}

}  // namespace tinbench
