// What a user's library or program was built with, as its ELF file shows.
#pragma once

#include <string>
#include <vector>

#include "platform/child.hpp"

namespace tinbench {

struct Instrumentation {
  bool checks_addresses = false;   ///< -fsanitize=address
  bool checks_undefined = false;   ///< -fsanitize=undefined
  bool counts_edges = false;       ///< -fsanitize=fuzzer-no-link
  std::vector<std::string> needs;  ///< The libraries that it is linked to.
  std::string clang;               ///< The major version that built it; empty for another compiler.
  /// The round numbers among its constants, which its code may compare coordinates with.
  std::vector<double> constants;

  [[nodiscard]] bool has_sanitizer() const { return checks_addresses || checks_undefined; }
};

/// Nothing is set for a file that is missing, or is no 64-bit ELF file.
const Instrumentation& instrumentation_of(const std::string& path);

/// Makes a process end at a sanitizer's first finding, with a trace that read_crash() knows. For a
/// plug-in, it also loads the sanitizer's runtime. Throws InputError if that is not installed.
void prepare_for_sanitizers(const std::string& path, bool is_plugin, SpawnOptions& options);

}  // namespace tinbench
