#pragma once

// Users' own algorithms as modules. Their code only ever runs in a worker process.

#include "harness/family.hpp"

namespace tinbench {

/// Whether a spec starts with plugin:, cmd:, python: or peer:.
bool is_external(std::string_view spec);

/// Whether NAME=VALUE can stand in a spec, and in a command with no quotes.
bool is_parameter(std::string_view name, std::string_view value);

/// An outside module's spec, taken apart. Options stand between the kind and the target, as in
/// cmd:alive:angle=25:COMMAND, or for a peer after its name.
struct ExternalSpec {
  ExternalSpec(const Family& family, std::string_view spec);

  std::string kind;
  std::string target;
  std::size_t options_end;  ///< The position of the colon before the target. Not for a peer.
  std::vector<std::string> assignments;  ///< NAME=VALUE, for the family's options and threads.
  Parameters parameters;  ///< Any other NAME=VALUE. A command's target has them filled in.
  Contract contract;      ///< From contract=TERM+TERM.
  bool stays_alive = false;
};

/// Throws InputError if the file, program or peer is missing.
Module external_module(const Family& family, const ExternalSpec& spec);

/// How well the module fits a family, as far as its spec shows: negative if it cannot be meant for
/// it, and otherwise the higher the better.
int fit_to_family(const Family& family, std::string_view spec);

// The adapters. The modules' answers still index any list of vertices that they give.

Module plugin_module(const Family& family, const std::string& path);
Module command_module(const Family& family, const std::string& command, bool stays_alive);

struct PythonFunction {
  std::string name;  ///< MODULE:FUNCTION, FILE.py:FUNCTION, or a pickled callable's.
  std::vector<std::string> interpreters;  ///< The first that can load it is used.
  std::string source;                     ///< If not empty, the code of the module.
  std::vector<std::string> variables;     ///< For its environment.
  Parameters keywords;
};
Module python_module(const Family& family, PythonFunction function);

/// $TINBENCH_PYTHON, or else the python3 on the PATH and then the project's own.
std::vector<std::string> python_interpreters();

/// Splits a command at spaces, honouring quotes and backslashes. Nothing else is interpreted.
std::vector<std::string> split_words(std::string_view command);

/// What stands for each of the family's inputs, then each output, in a command: {in} and {out} for
/// the first of each, and {NAME} for the rest.
std::vector<std::string> placeholders_of(const Interface& interface);

/// The default module's answer, in the form that an outside module would give it.
Answer stand_in_answer(const Problem& problem, const Trial& trial);

/// The key of Trial::metrics for a counter that an outside module reports.
std::string counter_key(std::string_view name);

// Keys of Trial::metrics by which a module in another process replaces the worker's measurements.

inline constexpr const char* own_seconds_key = "own_seconds";
inline constexpr const char* own_start_key = "own_start";  ///< By CLOCK_MONOTONIC.
inline constexpr const char* own_cpu_key = "own_cpu_seconds";
inline constexpr const char* own_setup_key = "own_setup_seconds";
inline constexpr const char* own_growth_key =
    "own_growth_bytes";                                        ///< Of memory, without the input.
inline constexpr const char* own_peak_key = "own_peak_bytes";  ///< Of a whole command.
inline constexpr const char* stays_alive_key = "stays_alive";

}  // namespace tinbench
