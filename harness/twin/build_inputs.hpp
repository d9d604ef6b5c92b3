#pragma once
// What a build depends on besides its revision, so that a cached build is not used once it is
// stale.

#include <filesystem>
#include <map>
#include <string>

namespace tinbench::twin {

/// Each input's name, and a fingerprint that changes when it does.
using BuildInputs = std::map<std::string, std::string>;

/// The inputs that a shell command names outside `worktree`: files, folders of sources, programs
/// and environment variables. Scripts among them are searched in turn. The usual compiler variables
/// always count.
BuildInputs inputs_named_by(const std::string& command, const std::filesystem::path& worktree);

}  // namespace tinbench::twin
