#include "harness/profile/profile.hpp"

#include <cxxabi.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "datasets/text/strings.hpp"

namespace tinbench::profile {
namespace {

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view s) { return text.starts_with(s); });
}

void erase_all(std::string& text, std::string_view piece) {
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string::npos;)
    text.erase(at, piece.size());
}

std::string demangled(const std::string& symbol) {
  const std::unique_ptr<char, decltype(&std::free)> text(
      symbol.starts_with("_Z") ? abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr)
                               : nullptr,
      std::free);
  return text ? text.get() : symbol;
}

/// Removes whatever stands in brackets. Those of `operator()` or `operator<` are part of the name.
std::string without_brackets(std::string_view text) {
  constexpr std::string_view keyword = "operator";
  std::string kept;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(0, i).ends_with(keyword)) {
      const std::size_t end = starts_with_any(text.substr(i), {"()", "[]"})
                                  ? i + 2
                                  : std::min(text.size(), text.find_first_not_of("<>=-", i));
      if (depth == 0) kept += text.substr(i, end - i);
      i = end;
      if (i == text.size()) break;
    }
    const char c = text[i];
    if (c == '(' || c == '<' || c == '[') ++depth;
    if (depth == 0) kept += c;
    if ((c == ')' || c == '>' || c == ']') && depth > 0) --depth;
  }
  return kept;
}

/// A lambda is inlined into the code by which std::function calls it, so that gets its name.
std::string unwrapped(const std::string& name) {
  if (!name.starts_with("std::_Function_handler<")) return name;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] == '<' || name[i] == '(') ++depth;
    if (name[i] == ',' && depth == 1) start = i + 2;
    if ((name[i] == '>' || name[i] == ')') && --depth == 0) {
      const std::string target = name.substr(start, i - start);
      return trim(target).ends_with('}') ? target : name;
    }
  }
  return name;
}

std::string_view file_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

bool is_runtime(std::string_view name, const Frame& frame) {
  return starts_with_any(name, {"std::", "__gnu_cxx::", "tbb::"}) ||
         frame.symbol.ends_with("@plt") || is_runtime_file(frame.file);
}

}  // namespace

bool is_runtime_file(std::string_view path) {
  return starts_with_any(
      file_name(path), {"libc.so", "libc-", "libm.so", "libm-", "libstdc++", "libc++", "libgcc_s",
                        "libpthread", "ld-", "libtbb", "libgomp", "libomp", "vgpreload", "libasan",
                        "libubsan", "libclang_rt", "linux-vdso", "["});
}

bool is_harness_entry(std::string_view name) {
  return starts_with_any(name, {"tinbench::serve", "tinbench::answer_request",
                                "tinbench::plugin_module", "benchmark::internal::"}) ||
         name == "tinbench::call";
}

std::string short_name(const std::string& symbol) {
  // Drops versions such as @GLIBC_2.2.5, and suffixes such as .isra.0 or .cold.
  std::string name = unwrapped(demangled(symbol.substr(0, symbol.find_first_of(".@", 1))));
  erase_all(name, "(anonymous namespace)::");
  name = without_brackets(name);
  for (const char* qualifier : {" const", " volatile", " &&", " &"}) erase_all(name, qualifier);
  for (std::size_t at = 0; (at = name.find("}::operator()", at)) != std::string::npos;)
    name.erase(at + 1, 12);
  name.erase(name.find_last_not_of(' ') + 1);
  // What comes before a space is the return type.
  if (const std::size_t space = name.rfind(' ', name.find("operator")); space != std::string::npos)
    name.erase(0, space + 1);
  // Rust ends a name with a hash, which changes from build to build.
  constexpr std::size_t hash_size = 19;
  if (name.size() > hash_size && name.rfind("::h") == name.size() - hash_size &&
      name.find_first_not_of("0123456789abcdef", name.size() - 16) == std::string::npos)
    name.erase(name.size() - hash_size);
  return name.empty() ? no_symbol : name;
}

const std::string& Profile::name_of(const std::string& symbol) {
  const auto [entry, is_new] = names_.try_emplace(symbol);
  if (is_new) entry->second = short_name(symbol);
  return entry->second;
}

void Profile::add(std::span<const Frame> frames, double cost) {
  Stack stack;
  for (const Frame& frame : frames) {
    const std::string& name = name_of(frame.symbol);
    if (is_harness_entry(name) && !stack.functions.empty()) break;
    if (is_runtime(name, frame)) {
      if (stack.functions.empty())
        stack.library_call = frame.file.starts_with("[kernel") ? "(kernel)"
                             : frame.symbol.empty()            ? std::string(file_name(frame.file))
                                                               : name;
      continue;
    }
    if (stack.functions.empty() && frame.symbol.empty()) stripped_files_.insert(frame.file);
    if (stack.functions.empty() || stack.functions.back() != name) stack.functions.push_back(name);
    if (is_harness_entry(name)) break;
  }
  if (stack.owner().empty()) stack.library_call = no_symbol;
  std::ranges::reverse(stack.functions);
  costs_[stack] += cost;
}

void Profile::add(const Profile& other) {
  for (const auto& [stack, cost] : other.costs_) costs_[stack] += cost;
  stripped_files_.insert(other.stripped_files_.begin(), other.stripped_files_.end());
}

void Profile::scale(double factor) {
  for (auto& [stack, cost] : costs_) cost *= factor;
}

double Profile::total() const {
  double sum = 0;
  for (const auto& [stack, cost] : costs_) sum += cost;
  return sum;
}

}  // namespace tinbench::profile
