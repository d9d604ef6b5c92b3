#include "harness/verify/failure.hpp"

#include <fmt/core.h>
#include <filesystem>

#include "harness/families/common/mesh_judges.hpp"
#include "harness/results/case_file.hpp"
#include "harness/verify/bug_report.hpp"
#include "harness/verify/sketch.hpp"
#include "harness/verify/standalone.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

/// Each number becomes N, so that messages which differ only in indices or addresses are equal.
std::string without_numbers(std::string_view text) {
  const auto is_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  std::string plain;
  for (std::size_t i = 0; i < text.size();) {
    const bool negative = text[i] == '-' && i + 1 < text.size() && is_digit(text[i + 1]);
    if (!(is_digit(text[i]) || negative) || (i > 0 && is_word(text[i - 1]))) {
      plain += text[i++];
      continue;
    }
    for (++i; i < text.size(); ++i) {
      const bool in_exponent = text[i - 1] == 'e' && (text[i] == '-' || text[i] == '+');
      if (!is_word(text[i]) && text[i] != '.' && !in_exponent) break;
    }
    plain += 'N';
  }
  return plain;
}

std::string kind_of_crash(std::string_view detail) {
  // Exit statuses and failure codes tell faults apart, so those numbers stay.
  if (detail.find(':') == std::string_view::npos &&
      (detail.starts_with("it exited") || detail.starts_with("the plug-in reported")))
    return std::string(detail);
  return without_numbers(detail);
}

}  // namespace

std::vector<std::string> kinds_of(const Outcome& outcome) {
  if (!outcome.failed()) return {};
  if (outcome.status == reports::Status::timeout) return {"timeout"};
  // Where the line is known, it tells faults apart better than their messages do. One line of
  // Python may raise all of a library's errors.
  const Crash& crash = outcome.crash;
  if (!crash.line.empty() && !crash.cause.starts_with("it raised"))
    return {fmt::format("{}, in {} ({})",
                        without_numbers(crash.cause.substr(0, crash.cause.find(" ("))),
                        crash.function, crash.line)};
  if (outcome.violations.empty()) return {kind_of_crash(outcome.detail)};
  std::vector<std::string> kinds;
  for (const Violation& violation : outcome.violations) {
    const std::string name(name_of(violation.rule));
    if (!kinds.empty() &&
        (violation.rule == Rule::triangle_count || std::ranges::count(kinds, name) > 0))
      continue;
    kinds.push_back(name);
    // In a mesh that is no triangulation at all, the other rules break as a consequence.
    if (violation.rule <= Rule::overlap) break;
  }
  return kinds;
}

std::vector<std::string> lasting_kinds_of(const Outcome& outcome) {
  return outcome.status == reports::Status::crashed ? std::vector{kind_of_crash(outcome.detail)}
                                                    : kinds_of(outcome);
}

std::vector<std::string> lasting_kinds_of(const reports::Cell& cell) {
  if (cell.violations.empty()) return lasting_kinds_of(Outcome{cell.status, cell.detail});
  std::vector<std::string> kinds;
  for (const std::string& violation : cell.violations)
    kinds.push_back(violation.substr(0, violation.find(':')));
  return kinds;
}

void focus_on(Outcome& outcome, const std::string& kind) {
  std::ranges::stable_partition(outcome.violations,
                                [&](const Violation& v) { return name_of(v.rule) == kind; });
  if (!outcome.violations.empty()) outcome.detail = describe(outcome.violations.front());
}

std::string slug_of(std::string_view text) {
  constexpr std::size_t longest = 48;
  std::string slug;
  for (const char c : text) {
    const bool plain = std::isalnum(static_cast<unsigned char>(c)) != 0;
    if (plain || (!slug.empty() && slug.back() != '-'))
      slug += plain ? static_cast<char>(std::tolower(c)) : '-';
  }
  slug = slug.substr(0, longest);
  slug.erase(slug.find_last_not_of('-') + 1);
  return slug.empty() ? "unnamed" : slug;
}

std::string finding_of(const Outcome& outcome) {
  return reports::printable(fmt::format("{}: {}", name_of(outcome.status), outcome.detail));
}

SavedFailure save_failure(const Selection& module, const Limits& limits, const Problem& input,
                          const Outcome& outcome, const std::string& stem,
                          const std::string& trigger) {
  std::error_code absent;
  for (const char* suffix : failure_suffixes) std::filesystem::remove(stem + suffix, absent);
  const Problem& failing = outcome.prefix ? *outcome.prefix : input;
  SavedFailure saved{write_case(module, failing, stem)};
  const Problem posed = module.family->completed(failing);
  const Answer* answer = outcome.answer ? &*outcome.answer : nullptr;
  const Mesh* mesh = answer != nullptr ? answer->mesh() : nullptr;
  reports::Sketch sketch =
      sketch_of(all_vertices(posed.points(), answer != nullptr ? answer->added() : Points()),
                posed.items<Segment>("segments"), mesh != nullptr ? *mesh : Mesh(),
                outcome.violations, finding_of(outcome));
  std::ranges::copy(posed.items<Point>("holes"), std::back_inserter(sketch.holes));
  if (module.family->sketch) module.family->sketch(posed, answer, sketch);
  const std::string svg = draw_failure(sketch);
  write_file(stem + ".svg", svg);
  saved.picture = {.caption = std::filesystem::path(saved.input).filename(),
                   .svg = reports::base64(svg)};

  saved.replay = fmt::format("tinbench verify --family {} -a {} -d {} --timeout {}",
                             module.family->name, reports::escape_shell(module.spec),
                             reports::escape_shell(saved.input), limits.seconds);
  if (limits.bytes > 0) saved.replay += fmt::format(" --memory {}K", limits.bytes >> 10);
  if (module.uses_heights() && saved.input.ends_with(".xyz")) saved.replay += " --columns 1,2,3";
  if (const std::string contract = to_string(module.settings.contract); !contract.empty())
    saved.replay += " --contract " + contract;
  if (!outcome.crash.output.empty()) write_file(stem + ".log", outcome.crash.output + "\n");
  const bool has_tests = write_standalone_tests(module, posed, outcome, sketch.segments, stem);
  write_file(stem + ".md",
             bug_report({module, posed, outcome, saved, stem, trigger, sketch.size, has_tests}));
  return saved;
}

}  // namespace tinbench
