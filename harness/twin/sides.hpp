#pragma once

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
};

struct Side {
  enum class Kind {
    module,     ///< `target` is a module, plug-in or command.
    build,      ///< `target` is a tinbench executable.
    benchmark,  ///< `target` is a Google Benchmark executable.
  };
  std::string label;
  Kind kind;
  std::string target;
  std::string id;  ///< Changes when the code does: a commit, or a hash of the file.
};

/// Works out what the user named, building it if it is `git:REV`. Throws InputError, and
/// ChildFailure if the build fails.
Side resolve_side(const std::string& text, const BuildOptions& build);

}  // namespace tinbench::twin
