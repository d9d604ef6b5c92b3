#pragma once

// What the judges of values have in common.

#include "harness/module.hpp"

namespace tinbench {

/// Records that only `checked` of an answer's `all` values were compared with the oracle.
void note_sample(Verdict& verdict, std::size_t checked, std::size_t all, std::string_view reason);

/// What can be asked of heights from a method that has no oracle: their number, that none is
/// infinite, and any promise to stay within the data's range.
Verdict judge_any_heights(std::span<const double> heights, const Contract& contract,
                          std::span<const double> values, std::size_t count);

/// How far a height may be from one that a contract promises.
double promised_precision(std::span<const double> heights, const Contract& contract);

}  // namespace tinbench
