#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace tinbench::reports {

/// The distinct values of a key, in order of appearance.
template <class Items, class Key>
std::vector<std::string> distinct(const Items& items, const Key& key) {
  std::vector<std::string> values;
  for (const auto& item : items) {
    const std::string value = std::invoke(key, item);
    if (std::ranges::count(values, value) == 0) values.push_back(value);
  }
  return values;
}

}  // namespace tinbench::reports
