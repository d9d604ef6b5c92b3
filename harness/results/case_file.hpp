#pragma once
// Problems as files: points as .xyz, with segments or holes as .poly, and any other as .case, which
// is JSON with each of the problem's arrays by name. A family may have a format of its own.

#include "harness/selection.hpp"

namespace tinbench {

/// The extensions that write_case() uses.
inline constexpr std::array case_extensions{".xyz", ".poly", ".json", ".edits", ".case"};

/// Writes all that the module gets of a case, in the plainest format that holds it, and returns the
/// path: `stem` with an extension.
std::string write_case(const Selection& module, const Problem& problem, const std::string& stem);

/// The text of a .case file.
std::string case_as_json(const Family& family, const Problem& problem);

/// Replaces each folder by the cases in it. Of the output of `fuzz`, `verify` or `twin`, those are
/// its failures alone. Throws InputError for a folder with none.
std::vector<std::string> expand_case_folders(const std::vector<std::string>& sources);

/// The problem in a .case file, or in one of the family's own format; nothing for any other source.
/// Throws InputError.
std::optional<Problem> read_whole_case(const std::string& source, const Family& family);

/// Reads a saved case or a user's file as an input for modules, with repeated points left in.
/// Segments are split where they cross if a module is external. Throws InputError.
Problem read_case(const std::string& source, const ReadOptions& options,
                  std::span<const Selection> modules);

}  // namespace tinbench
