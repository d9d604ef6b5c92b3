#include "harness/verify/bug_report.hpp"

#include <filesystem>

#include "datasets/text/strings.hpp"
#include "harness/plugin/text_arrays.hpp"
#include "platform/machine.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

/// The fence is longer than any run of backquotes in the text.
std::string fenced(std::string_view text, std::string_view language) {
  std::string fence = "```";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  std::string body;
  for (const std::string_view line : split(text.substr(0, text.find_last_not_of('\n') + 1), '\n'))
    body += reports::printable(line) + "\n";
  return fmt::format("{0}{1}\n{2}{0}\n\n", fence, language, body);
}

std::string inputs_in_words(const Bug& bug) {
  constexpr std::size_t most_rows = 60;
  std::string text;
  for (const InputPort& port : bug.module.family->interface.inputs) {
    const Rows rows = port.rows(bug.input, bug.module.settings);
    const std::size_t count = rows.size() / port.row_bytes();
    if (count == 0 && port.name != "points") continue;
    text += fmt::format("`{}`, {} {} of: {}\n\n", port.name, count, count == 1 ? "row" : "rows",
                        reports::escape_markdown(port.help));
    if (count > 0 && count <= most_rows) text += fenced(array_as_text(port, rows), "text");
  }
  return text;
}

}  // namespace

std::string bug_report(const Bug& bug) {
  using reports::escape_markdown;
  const Family& family = *bug.module.family;
  const std::string name = std::filesystem::path(bug.stem).filename();
  const Outcome& outcome = bug.outcome;
  const std::string kind =
      outcome.violations.empty()
          ? (outcome.crash.cause.empty() ? outcome.detail : outcome.crash.cause)
          : std::string(name_of(outcome.violations[0].rule));
  std::string text =
      fmt::format("# {}, on {} points: {}\n\nThe task ({}): {}.\n\n## What happens\n\n",
                  outcome.status == reports::Status::wrong
                      ? "A wrong result"
                      : (outcome.status == reports::Status::timeout ? "A hang" : "A crash"),
                  bug.input.points().size(), escape_markdown(reports::shorten(kind, 80)),
                  family.name, escape_markdown(family.summary));
  text += fenced(outcome.detail, "text");
  if (!bug.size.empty()) text += fmt::format("Its size: {}.\n\n", escape_markdown(bug.size));
  if (!bug.trigger.empty())
    text += fmt::format("What sets it off is {}.\n\n", escape_markdown(bug.trigger));
  text += fmt::format("![The input and the fault]({}.svg)\n\n", name);
  if (!outcome.crash.output.empty()) {
    constexpr std::size_t shown = 6000;
    const std::string_view output = outcome.crash.output;
    text += "It printed:\n\n" +
            fenced(output.substr(output.size() - std::min(output.size(), shown)), "text");
  }
  text += fmt::format(
      "## Input\n\nThe numbers read back exactly as doubles, and indices start at 0. They are also "
      "in `{}`.\n\n{}## To reproduce\n\n",
      std::filesystem::path(bug.saved.input).filename().string(), inputs_in_words(bug));
  if (bug.has_tests)
    text += fmt::format(
        "`{0}_test.cpp` and `{0}_test.py` each hold this input, call the library, and check its "
        "answer. They need "
        "nothing else, and say at their top how to run them. ",
        name);
  text += "With tinbench:\n\n" + fenced(bug.saved.replay, "sh");
  const std::map<std::string, std::string> machine = describe_machine();
  const std::string contract = to_string(bug.module.settings.contract);
  return text +
         escape_markdown(fmt::format(
             "Found by tinbench {} on {}, and judged {}.", tinbench_version(), machine.at("system"),
             contract.empty() ? "exactly" : "by the contract " + contract)) +
         "\n";
}

}  // namespace tinbench
