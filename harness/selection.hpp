#pragma once

#include "harness/registry.hpp"

namespace tinbench {

/// A module as the user asked for it.
struct Selection {
  std::string spec;  ///< As written, such as "lawson:order=input" or "plugin:./mine.so".
  const Family* family = nullptr;
  Module module;
  Settings settings;
  int threads = 0;           ///< From the option threads=N; 0 leaves it to the command.
  std::string program;       ///< The tinbench that runs it, if not this one.
  double hangs_loading = 0;  ///< If positive, it was given this many seconds to load, in vain.
  // If a sweep made it: the spec that it came from, and the values that it was given, in order.
  std::string variant_of;
  std::vector<std::string> swept;  ///< Each is NAME=VALUE.

  [[nodiscard]] bool uses_heights() const {
    return family->is(Family::uses_heights) || module.is(Module::spatial);
  }
  /// Whether the module gets an array of the family's problem.
  [[nodiscard]] bool takes(const ArrayRef& array) const {
    return array.name != "heights" || uses_heights();
  }
  [[nodiscard]] Problem pose(Dataset data) const { return family->pose(std::move(data)); }

  /// Runs the module in this process, untimed and unverified.
  [[nodiscard]] Answer run_here(const Problem& problem, int usual_threads = 1,
                                Counters* counters = nullptr) const;
  /// By the module's judge, or for an outside module that is `like` one of ours, by that one's. If
  /// the judge itself fails, so does the program, with a message that names the judge.
  [[nodiscard]] Verdict judge(const Problem& problem, Answer& answer) const;
  /// Every option and parameter, with the defaults, as it would be written.
  [[nodiscard]] Parameters all_options() const;

  /// One of the family's own modules, with this outside module's values for the problem's options.
  [[nodiscard]] Selection as_posed_to(const std::string& other) const;
  /// The same module and contract, with one more option in its spec.
  [[nodiscard]] Selection with(std::string_view option, std::string_view value) const;
};

/// The registered module that a spec starts with; null if there is none.
const Module* find_module(const Family& family, std::string_view spec);

/// The first module with a trait. Requires: there is one.
const Module& module_with(const Family& family, Module::Trait trait);

/// Looks up a family. Throws InputError, listing the families, if there is none of that name.
const Family& find_family(std::string_view name);

/// Parses NAME[:OPTION=VALUE]... (a comma may also part the options), plugin:PATH, cmd:COMMAND,
/// python:MODULE:FUNCTION or peer:NAME. Throws InputError.
Selection select_module(const Family& family, const std::string& spec);

/// Selects modules. Each argument may list several, separated by commas. "all" is every module of
/// the family, and no arguments give its usual ones.
std::vector<Selection> select_modules(const Family& family,
                                      const std::vector<std::string>& arguments);

/// The first family that has all these modules and best fits the placeholders of any commands; the
/// first of all if none does.
const Family& family_for(const std::vector<std::string>& arguments,
                         const std::function<bool(const Family&)>& is_allowed = {});

}  // namespace tinbench
