#include "harness/families/common/verdicts.hpp"

#include <fmt/core.h>

#include "reports/text.hpp"

namespace tinbench {

void note_sample(Verdict& verdict, std::size_t checked, std::size_t all, std::string_view reason) {
  if (checked == all) return;
  const double count = verdict.metrics["checked.values"] = static_cast<double>(checked);
  const double total = verdict.metrics["checked.out_of"] = static_cast<double>(all);
  verdict.remark = fmt::format("{} of {} values checked; {}", reports::format_number(count),
                               reports::format_number(total), reason);
}

double promised_precision(std::span<const double> heights, const Contract& contract) {
  if (heights.empty()) return 0;
  const auto [low, high] = std::ranges::minmax(heights);
  return std::max(1e-6, contract.allowances.tolerance) * (high - low) +
         1e-12 * std::max(-low, high);
}

Verdict judge_any_heights(std::span<const double> heights, const Contract& contract,
                          std::span<const double> values, std::size_t count) {
  if (values.size() != count)
    return {{{Rule::index,
              {},
              fmt::format("there are {} heights, for {} places", values.size(), count)}}};
  if (heights.empty()) return {};
  Verdict verdict{.remark = "it has no oracle, and is held to its contract"};
  const auto [low, high] = std::ranges::minmax(heights);
  const double slack = promised_precision(heights, contract);
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isinf(values[i]))
      add_violation(verdict.violations, Rule::criterion, {},
                    fmt::format("height {} is infinite", i));
    if (contract.within_range && (values[i] < low - slack || values[i] > high + slack))
      add_violation(
          verdict.violations, Rule::range, {},
          fmt::format("height {} is {}, but the data lies from {} to {}", i, values[i], low, high));
  }
  return verdict;
}

}  // namespace tinbench
