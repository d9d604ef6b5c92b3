#pragma once

// Users' own algorithms as modules. Their code only ever runs in a worker process.

#include "harness/module.hpp"

namespace tinbench {

/// A module with this prefix is a Python function, and its worker is a Python process.
inline constexpr std::string_view python_prefix = "python:";

/// Makes a module from "plugin:PATH", "cmd:COMMAND" or "python:MODULE:FUNCTION". Throws InputError
/// if the file or program is missing.
Module external_module(const Family& family, const std::string& spec);

Module plugin_module(const std::string& path, const char* entry_name);
Module command_module(const std::string& command);

/// Splits a command at spaces, honouring quotes and backslashes. Nothing else is interpreted.
std::vector<std::string> split_words(std::string_view command);

/// Parses a command's {out} file. `seconds` is set by a "# seconds T" line. Throws MalformedOutput.
Buffer<VertexId> parse_triangles(std::string_view text, std::optional<double>& seconds);

/// Keys of Trial::metrics by which a command replaces the worker's own measurements.
inline constexpr const char* own_seconds_key = "own_seconds";
inline constexpr const char* own_peak_key = "own_peak_bytes";

}  // namespace tinbench
