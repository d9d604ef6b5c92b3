#pragma once

#include "harness/twin/git.hpp"
#include "harness/twin/worktree.hpp"

namespace tinbench::twin {

struct Side {
  enum class Kind {
    module,     ///< `target` is a module, plug-in or command.
    build,      ///< `target` is a tinbench executable.
    benchmark,  ///< `target` is a Google Benchmark executable.
    command,    ///< `target` is a command line that takes no input from us.
  };
  std::string label;
  Kind kind;
  std::string target;
  std::string id;  ///< Changes when the code does: a commit, or a hash of the file.
};

/// Works out what the user named, building it if it is `git:REV`. Throws InputError, and
/// ChildFailure if the build fails.
Side resolve_side(const std::string& text, const BuildOptions& build);

/// The same for a commit, labelled with its subject.
Side side_of(const Commit& commit, const BuildOptions& build);

}  // namespace tinbench::twin
