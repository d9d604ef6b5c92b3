#pragma once
// Keeps a command's outputs from destroying its inputs, and from being read back as inputs.
// A program that never calls start_guarding() is not affected.

#include <string>
#include <vector>

namespace tinbench {

/// From now on, protect_input() takes effect. With `force`, outputs may replace inputs all the
/// same.
void start_guarding(bool force);

/// Protects a file by its identity, so under any path or link, and the sidecars that belong to it.
void protect_input(const std::string& path);
/// Lifts the protection, for a rewrite that loses nothing.
void release_input(const std::string& path);
[[nodiscard]] bool is_protected(const std::string& path);

/// Throws InputError if writing this file would replace an input. `loss` says what would be lost.
void check_output(const std::string& path, const std::string& loss = "");

/// Marks a folder as one of inputs. Files that are written there are listed in a hidden file.
void watch_folder(const std::string& folder);
/// Lists a finished output, if it lies in a watched folder and is not a rewritten input.
void record_output(const std::string& path);
/// The names of the listed files of a folder that have not changed in size since.
std::vector<std::string> recorded_outputs(const std::string& folder);

}  // namespace tinbench
