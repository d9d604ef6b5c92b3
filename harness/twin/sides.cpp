#include "harness/twin/sides.hpp"

#include <fmt/core.h>
#include <sys/file.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/process/child.hpp"
#include "harness/process/progress.hpp"
#include "reports/text.hpp"

namespace tinbench::twin {
namespace {

namespace fs = std::filesystem;

std::string digest(std::string_view bytes) {
  std::uint64_t sum = 0;
  for (const char byte : bytes) sum = (sum ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3U;
  return fmt::format("{:012x}", hash(sum) >> 16);
}

std::string git(const BuildOptions& build, std::vector<std::string> words) {
  words.insert(words.begin(), {"git", "-C", build.repository});
  return std::string(trim(run_to_end(words)));
}

/// Returns the worktree. Runs that share a cache take turns through a lock.
fs::path built_worktree(const std::string& commit, const BuildOptions& build) {
  const fs::path cache =
      build.cache.empty()
          ? fs::path(git(build, {"rev-parse", "--path-format=absolute", "--git-common-dir"})) /
                "tinbench"
          : fs::absolute(build.cache);
  make_folder(cache);
  std::string worktree =
      cache / fmt::format("{}-{}", commit.substr(0, 12), digest(build.command).substr(0, 6));
  const File lock(std::fopen((worktree + ".lock").c_str(), "we"), std::fclose);
  if (!lock || flock(fileno(lock.get()), LOCK_EX) != 0)
    throw_input_error(cache.string(), "cannot lock the cache: " + system_error_text());
  if (fs::exists(worktree + ".built") && fs::exists(worktree)) return worktree;

  log_message(fmt::format("building {} in {}", commit.substr(0, 12), worktree));
  fs::remove_all(worktree);  // What a failed or interrupted build left.
  git(build, {"worktree", "add", "--force", "--detach", worktree, commit});
  Child builder({"sh", "-c", build.command}, {.directory = worktree});
  try {
    builder.finish(deadline_after(1e6));
  } catch (const ChildFailure& error) {
    write_file(worktree + ".log", builder.output());
    throw ChildFailure(fmt::format("the build of {} failed: {}. Its output is in {}.log",
                                   commit.substr(0, 12), error.what(), worktree));
  }
  write_file(worktree + ".built", commit + "\n");
  return worktree;
}

Side resolve_revision(const std::string& text, const BuildOptions& build) {
  std::string commit;
  try {
    commit =
        git(build, {"rev-parse", "--verify", "--end-of-options", text.substr(4) + "^{commit}"});
    commit = commit.substr(commit.rfind('\n') + 1);
  } catch (const ChildFailure& error) {
    throw InputError(fmt::format("{}: no such revision: {}", text, error.what()));
  }
  const fs::path root = built_worktree(commit, build);
  std::string artefact = build.artefact;
  if (artefact.starts_with("cmd:")) {
    artefact = "cmd:";
    for (std::string word : split_words(build.artefact.substr(4))) {
      if (const std::size_t at = word.find("{root}"); at != std::string::npos)
        word.replace(at, 6, root);
      artefact += reports::escape_shell(word) + " ";
    }
  } else {
    const std::size_t path = artefact.find(':') + 1;
    artefact = artefact.substr(0, path) +
               (root / artefact.substr(path + (artefact.find("{root}/") == path ? 7 : 0))).string();
    if (!fs::exists(artefact.substr(path)))
      throw ChildFailure(fmt::format("the build of {} made no {}", text, build.artefact));
  }
  Side side = resolve_side(artefact, build);
  side.label = fmt::format("{} ({})", text, commit.substr(0, 12));
  side.id = commit;
  return side;
}

/// Every tinbench executable holds the first words of its help. They are joined at run time, so
/// that other programs which link this code do not hold them too.
bool is_tinbench(std::string_view program) {
  return program.find(join({"tinbench checks and", "times Delaunay triangulation"}, " ")) !=
         std::string_view::npos;
}

}  // namespace

Side resolve_side(const std::string& text, const BuildOptions& build) {
  if (text.starts_with("git:")) return resolve_revision(text, build);
  if (text.starts_with("plugin:"))
    return {text, Side::Kind::module, text, digest(read_bytes(text.substr(7)))};
  const bool marked = text.starts_with("build:") || text.starts_with("bench:");
  std::error_code ignored;
  const bool is_file = !text.starts_with("cmd:") &&
                       (text.find('/') != std::string::npos || fs::is_regular_file(text, ignored) ||
                        fs::is_regular_file(text + "/tinbench", ignored));
  if (!marked && !is_file) return {text, Side::Kind::module, text, text};

  fs::path path = fs::absolute(marked ? text.substr(6) : text);
  if (fs::is_directory(path))
    path /= fs::exists(path / "build/tinbench") ? "build/tinbench" : "tinbench";
  const std::string bytes = read_bytes(path);
  if (path.extension() == ".so")
    return {text, Side::Kind::module, "plugin:" + path.string(), digest(bytes)};
  const bool is_build = marked ? text.starts_with("build:") : is_tinbench(bytes);
  return {text, is_build ? Side::Kind::build : Side::Kind::benchmark, find_program(path),
          digest(bytes)};
}

}  // namespace tinbench::twin
