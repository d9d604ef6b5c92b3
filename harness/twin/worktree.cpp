#include "harness/twin/worktree.hpp"

#include <fmt/core.h>
#include <sys/file.h>
#include <set>

#include "datasets/io/digest.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/twin/build_inputs.hpp"
#include "harness/twin/git.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"

namespace tinbench::twin {
namespace {

namespace fs = std::filesystem;

/// Where a submodule can be cloned from: the user's own copies first, then its address.
std::vector<std::string> origins_of(const std::string& name, const std::string& path,
                                    const fs::path& checkout, const Repository& users) {
  std::vector<std::string> origins;
  for (const fs::path& copy :
       {users.git_folder / "modules" / name, users.common_folder / "modules" / name,
        users.work_tree / path / ".git"}) {
    if (copy.is_absolute() && fs::is_directory(copy)) origins.push_back(copy);
  }
  const std::string key = "submodule." + name + ".url";
  std::string url = ask_git(users.git_folder, {"config", "--get", key});
  if (url.empty()) url = ask_git(checkout, {"config", "-f", ".gitmodules", "--get", key});
  if (url.starts_with("./") || url.starts_with("../")) {
    std::string base = ask_git(users.git_folder, {"config", "--get", "remote.origin.url"});
    if (base.empty()) base = users.work_tree;
    for (; url.starts_with("../"); url.erase(0, 3))
      base.erase(std::min(base.rfind('/'), base.size()));
    url = base + "/" + url;
  }
  origins.push_back(url);
  return origins;
}

/// Checks out every submodule, recursively. `git submodule` is not used, since it would write to
/// the user's configuration.
void add_submodules(const fs::path& checkout, const Repository& users) {
  if (!fs::exists(checkout / ".gitmodules")) return;
  const std::string entries = git(checkout, {"config", "-f", ".gitmodules", "--null", "--list"});
  for (const std::string_view entry : split(entries, '\0')) {
    const std::string_view key = entry.substr(0, entry.find('\n'));
    if (!key.starts_with("submodule.") || !key.ends_with(".path") || key.size() == entry.size())
      continue;
    const std::string name(key.substr(10, key.size() - 15));
    const std::string path(entry.substr(key.size() + 1));
    // A stale entry has no commit in the tree.
    const std::string listed = ask_git(checkout, {"ls-tree", "HEAD", "--", path});
    if (!listed.starts_with("160000 commit ")) continue;
    const std::string commit = listed.substr(14, listed.find('\t') - 14);
    const fs::path target = checkout / path;
    std::string failure;
    for (const std::string& origin : origins_of(name, path, checkout, users)) {
      try {
        fs::remove_all(target);
        git(checkout, {"clone", "--quiet", "--no-checkout", "--", origin, target});
        if (ask_git(target, {"cat-file", "-t", commit}) != "commit")
          git(target, {"fetch", "--quiet", "origin", commit});
        git(target, {"checkout", "--quiet", "--detach", commit});
      } catch (const ChildFailure& error) {
        failure = error.what();
        continue;
      }
      failure.clear();
      const fs::path own = fs::is_directory(origin) ? fs::path(origin) : target / ".git";
      add_submodules(target, {own, own, users.work_tree / path});
      break;
    }
    // The build may not need it, as with a submodule of documentation.
    if (!failure.empty())
      add_note(fmt::format("warning: the submodule {} cannot be checked out: {}", path, failure));
  }
}

/// One line of the stamp file that marks a finished build.
std::string stamp_line(const std::string& name, const std::string& fingerprint) {
  return fingerprint + " " + name;
}

/// The first input that differs from the stamp; empty if none does. An input that the build itself
/// changed is an output, and is stamped "*".
std::string changed_input(const std::string& stamp, const BuildInputs& inputs) {
  const std::vector<std::string_view> lines = split(stamp, '\n');
  for (const auto& [name, fingerprint] : inputs) {
    if (std::ranges::count(lines, stamp_line(name, fingerprint)) +
            std::ranges::count(lines, stamp_line(name, "*")) ==
        0)
      return name;
  }
  for (const std::string_view line : lines) {
    const std::string name(line.substr(line.find(' ') + 1));
    if (!line.empty() && !line.starts_with('*') && !inputs.contains(name)) return name;
  }
  return "";
}

void run_build(const std::string& commit, const BuildOptions& build, const std::string& worktree) {
  Child builder({"sh", "-c", build.command}, {.directory = worktree});
  try {
    builder.finish(deadline_after(1e6));
  } catch (const ChildFailure& error) {
    write_file(worktree + ".log", builder.output());
    throw ChildFailure(fmt::format("the build of {} failed: {}. Its output is in {}.log",
                                   commit.substr(0, 12), error.what(), worktree));
  }
}

}  // namespace

fs::path cache_folder(const BuildOptions& build) {
  fs::path cache = build.cache.empty() ? repository_in(build.repository).common_folder / "tinbench"
                                       : fs::absolute(build.cache);
  make_folder(cache);
  return cache;
}

fs::path built_worktree(const std::string& commit, const BuildOptions& build) {
  static std::set<std::string> built_in_this_run;
  const Repository& users = repository_in(build.repository);
  const fs::path cache = cache_folder(build);
  std::string worktree =
      cache /
      fmt::format("{}-{}", commit.substr(0, 12),
                  digest(build.command + (build.skips_submodules ? "\n" : "")).substr(0, 6));
  if (built_in_this_run.contains(worktree)) return worktree;
  // Runs that share a cache take turns.
  const File lock(std::fopen((worktree + ".lock").c_str(), "we"), std::fclose);
  if (!lock || flock(fileno(lock.get()), LOCK_EX) != 0)
    throw_input_error(cache.string(), "cannot lock the cache: " + system_error_text());

  const std::string stamp_path = worktree + ".built";
  BuildInputs before = inputs_named_by(build.command, worktree);
  if (!build.rebuild && fs::exists(stamp_path) && fs::exists(worktree)) {
    const std::string changed = changed_input(read_bytes(stamp_path), before);
    if (changed.empty()) return worktree;
    add_note(fmt::format("{} has changed since {} was built", changed, commit.substr(0, 12)));
  }
  add_note(fmt::format("building {} in {}", commit.substr(0, 12), worktree));
  fs::remove(stamp_path);
  fs::remove_all(worktree);
  git(users.git_folder, {"worktree", "add", "--force", "--detach", worktree, commit});
  if (!build.skips_submodules) add_submodules(worktree, users);
  run_build(commit, build, worktree);

  std::string stamp;
  for (const auto& [name, fingerprint] : inputs_named_by(build.command, worktree))
    stamp += stamp_line(name, before[name] == fingerprint ? fingerprint : "*") + "\n";
  write_file(stamp_path, stamp);
  built_in_this_run.insert(worktree);
  return worktree;
}

}  // namespace tinbench::twin
