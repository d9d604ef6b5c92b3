#include "cli/completion.hpp"

#include <fmt/core.h>

#include <set>

#include "datasets/text/strings.hpp"
#include "harness/registry.hpp"

namespace tinbench::cli {

std::vector<std::string> values_for(const std::string& option, const std::string& value_name) {
  std::vector<std::string> values;
  if (value_name.find('|') != std::string::npos) {
    for (const std::string_view choice : split(value_name, '|')) values.emplace_back(choice);
  }
  for (const Family& family : families()) {
    if (option == "--family") values.push_back(family.name);
    if (option != "--algorithms" && option != "--algorithm" && !option.starts_with("--method"))
      continue;
    for (const Module& module : family.modules) values.push_back(module.name);
  }
  return values;
}

void print_completions(const std::vector<std::string>& candidates, const std::string& word) {
  const std::string listed = word.substr(0, word.rfind(',') + 1);
  for (const std::string& candidate : std::set(candidates.begin(), candidates.end())) {
    if ((listed + candidate).starts_with(word)) fmt::print("{}{}\n", listed, candidate);
  }
}

}  // namespace tinbench::cli
