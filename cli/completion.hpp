#pragma once

// Shell completion. The scripts in cli/completions/ ask the program itself for the candidates.

#include <string>
#include <string_view>
#include <vector>

namespace tinbench::cli {

/// The hidden command by which they ask. Its last argument is the word that is being typed.
inline constexpr std::string_view completion_command = "complete-words";

/// The values of an option, from its long name and the name of its value in the help.
std::vector<std::string> values_for(const std::string& option, const std::string& value_name);

/// Prints each candidate that continues the word, or the last item of its list, on a line.
void print_completions(const std::vector<std::string>& candidates, const std::string& word);

}  // namespace tinbench::cli
