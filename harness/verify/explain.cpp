#include "harness/verify/explain.hpp"

#include "algorithms/core/errors.hpp"
#include "harness/verify/examine.hpp"
#include "platform/progress.hpp"

namespace tinbench {
namespace {

// The decimal places of the tolerances that are tried. A larger error is a fault, not rounding.
constexpr int fewest_digits = 5;
constexpr int most_digits = 18;

/// Runs every case under more terms on input. Returns all the terms that this needs, or nothing as
/// soon as a case fails beyond what any contract allows.
std::optional<Contract> try_input_terms(Selection module, const Limits& limits,
                                        const std::vector<CaseRecord>& cases,
                                        const Contract& terms) {
  const Progress progress;
  Contract needed = module.settings.contract |= terms;
  Worker worker(module, std::max(module.threads, 1), limits);
  for (double done = 0; const CaseRecord& record : cases) {
    progress.show(done++ / static_cast<double>(cases.size()),
                  "trying the contract " + to_string(terms));
    Problem data = *record.data;
    try {
      conform_input(data, module.settings.contract);
    } catch (const InputError&) {
      return std::nullopt;
    }
    const std::optional<Contract> more =
        output_terms_for(module, data, examine(worker, data, Worker::Mode::probe));
    if (!more) return std::nullopt;
    needed |= *more;
  }
  return needed;
}

}  // namespace

std::optional<Contract> output_terms_for(const Selection& module, const Problem& data,
                                         const Outcome& outcome) {
  if (!outcome.failed()) return Contract();
  if (!outcome.answer || !module.family->is(Family::takes_allowances)) return std::nullopt;
  const Problem posed = outcome.prefix ? *outcome.prefix : module.family->completed(data);
  const auto is_right_under = [&](const Contract& terms) {
    Selection lenient = module;
    lenient.settings.contract |= terms;
    Answer answer = *outcome.answer;
    return lenient.judge(posed, answer).violations.empty();
  };
  std::vector<std::string> candidates = module.family->excuses.on_output;
  for (const std::string& text : candidates) {
    if (is_right_under(parse_contract(text))) return parse_contract(text);
  }
  candidates.insert(candidates.begin(), "");
  for (const std::string& text : candidates) {
    std::optional<Contract> least;
    for (int digits = fewest_digits; digits <= most_digits; ++digits) {
      const Contract terms = parse_contract(fmt::format("{},tolerance=1e-{}", text, digits));
      if (!is_right_under(terms)) break;
      least = terms;
    }
    if (least) return least;
  }
  return std::nullopt;
}

std::string explain_failures(const Selection& module, const Limits& limits,
                             std::vector<CaseRecord> cases) {
  const Contract& given = module.settings.contract;
  const auto failures = std::ranges::count(cases, true, &CaseRecord::failed);
  Contract on_output = given;
  std::ptrdiff_t explained = 0;
  for (const CaseRecord& record : cases) {
    if (!record.failed || !record.output_terms) continue;
    on_output |= *record.output_terms;
    ++explained;
  }
  std::optional<Contract> best = explained == failures ? std::optional(on_output) : std::nullopt;

  // The cases least likely to pass go first, so that terms which do not help cost one run.
  std::ranges::stable_sort(cases, {}, [](const CaseRecord& r) {
    return std::pair(r.output_terms.has_value(), !r.failed);
  });
  std::vector tried{to_string(given)};
  for (const std::string& text : module.family->excuses.on_input) {
    const Contract terms = parse_contract(text);
    Contract least = given;
    least |= terms;
    if (std::ranges::count(tried, to_string(least)) > 0 ||
        (best && terms_of(*best).size() <= terms_of(least).size()))
      continue;
    tried.push_back(to_string(least));
    const std::optional<Contract> needed = try_input_terms(module, limits, cases, terms);
    if (needed && (!best || terms_of(*needed).size() < terms_of(*best).size())) best = needed;
  }
  if (best) return fmt::format("With --contract {} no case would fail.", to_string(*best));
  if (explained == 0) return "No contract explains these failures.";
  return fmt::format("No contract explains them all; --contract {} would explain {} of the {}.",
                     to_string(on_output), explained, failures);
}

}  // namespace tinbench
