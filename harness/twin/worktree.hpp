#pragma once
// Building git revisions in a cache, without touching the user's index, work tree or hooks.

#include <filesystem>
#include <string>

namespace tinbench::twin {

/// How to turn `git:REV` into something that runs.
struct BuildOptions {
  std::string repository = ".";
  /// A shell command, run in the worktree.
  std::string command =
      "cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release && cmake --build build --target "
      "tinbench";
  /// A path in the worktree, or a side in which {root} stands for the worktree.
  std::string artefact = "build/tinbench";
  std::string cache;  ///< Empty is a folder in the repository's own .git.
  bool skips_submodules = false;
  bool rebuild = false;  ///< Ignore builds that earlier runs left in the cache.
};

/// The folder of the cache, which this makes if need be.
std::filesystem::path cache_folder(const BuildOptions& build);

/// A worktree of the commit, with its submodules, in which the build command has succeeded. A
/// cached one is used unless anything that the command names has changed. Throws ChildFailure.
std::filesystem::path built_worktree(const std::string& commit, const BuildOptions& build);

}  // namespace tinbench::twin
