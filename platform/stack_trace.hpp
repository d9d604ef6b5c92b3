#pragma once

#include <string_view>

namespace tinbench {

/// The line before a trace. Its frames follow as a sanitizer prints them: #N ADDRESS (FILE+OFFSET).
inline constexpr std::string_view stack_trace_heading = "The stack, innermost call first:";

/// Makes a fatal signal, or SIGQUIT, print the stack on standard error before it ends the process.
void print_stack_when_killed();

/// Whether AddressSanitizer is in this process.
bool has_address_sanitizer();

}  // namespace tinbench
