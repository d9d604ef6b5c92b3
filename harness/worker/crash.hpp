// What a failed run printed, read for its cause and its place.
#pragma once

#include <string>
#include <string_view>

namespace tinbench {

struct Crash {
  std::string cause;    ///< A signal, an exit status, an exception, or a sanitizer's kind of fault.
  std::string message;  ///< A failed assertion in full, or else the last line printed.
  std::string function;  ///< The innermost that is the module's own; empty if there is no stack.
  std::string line;      ///< FILE:LINE in that function, if it was built with -g.
  std::string output;    ///< The end of all that it printed, with names in its stack traces.

  /// All but the output, on one line.
  [[nodiscard]] std::string summary() const;
};

/// Knows the traces of print_stack_when_killed(), of sanitizers, and of Python. Names come from
/// addr2line, where it is installed.
Crash read_crash(std::string_view cause, std::string_view output);

}  // namespace tinbench
