#pragma once
// All that the program prints goes through the commands, and these.

#include "terrain/reporting/publish.hpp"

namespace tinbench::cli {

/// Prints "tinbench: text" on standard error, in place of any progress bar.
void print_note(const std::string& text);

/// Prints a reply, says where its report is, and returns its exit status.
int show(const Reply& reply);

}  // namespace tinbench::cli
