#pragma once

// A profile as call stacks with their costs, whichever tool recorded it.

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace tinbench::profile {

/// A function as a profiler names it.
struct Frame {
  std::string symbol;  ///< Mangled; empty if the file has none for it.
  std::string file;    ///< The program or library that holds it, if known.
};

/// What stands for all functions without a symbol.
inline constexpr const char* no_symbol = "(no symbol)";

struct Stack {
  /// The user's own functions, outermost first, without the harness above them.
  std::vector<std::string> functions;
  /// What the last of them had called in the C or C++ library or the kernel, if anything.
  std::string library_call;

  /// The function that bears the cost: a call to `memcpy` or `std::sort` counts for its caller.
  [[nodiscard]] const std::string& owner() const {
    return functions.empty() ? library_call : functions.back();
  }
  bool operator<(const Stack& other) const {
    return functions != other.functions ? functions < other.functions
                                        : library_call < other.library_call;
  }
};

class Profile {
 public:
  /// Adds a cost to a call stack, given innermost first.
  void add(std::span<const Frame> frames, double cost);
  void add(const Profile& other);
  void scale(double factor);

  [[nodiscard]] const std::map<Stack, double>& costs() const { return costs_; }
  [[nodiscard]] double total() const;
  /// The files whose functions without a symbol bear some cost.
  [[nodiscard]] const std::set<std::string>& stripped_files() const { return stripped_files_; }

 private:
  const std::string& name_of(const std::string& symbol);

  std::map<Stack, double> costs_;
  std::set<std::string> stripped_files_;
  std::map<std::string, std::string> names_;
};

/// A symbol as people write it, and alike in two builds: demangled, and without its types, template
/// arguments and the compiler's suffixes.
std::string short_name(const std::string& symbol);

/// Whether a file is part of the C or C++ runtime, a sanitizer or the kernel.
bool is_runtime_file(std::string_view path);

/// Whether a function is the harness's way into the code that it runs.
bool is_harness_entry(std::string_view name);

}  // namespace tinbench::profile
