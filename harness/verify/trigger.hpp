#pragma once

#include <functional>

#include "harness/records.hpp"

namespace tinbench {

/// What about an input makes a module fail, as far as simple changes show: the first that `passes`
/// accepts, in words. Empty if none does.
std::string find_trigger(const Problem& input, const std::function<bool(Problem)>& passes);

}  // namespace tinbench
