#include "harness/twin/git.hpp"

#include <algorithm>
#include <map>

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"

namespace tinbench::twin {
namespace {

namespace fs = std::filesystem;

/// A hook runs with variables that point git at the user's index and work tree. Left set, they
/// would make our checkouts and the user's build write there, so they are removed for good.
void leave_git_environment() {
  for (const char* name :
       {"GIT_DIR", "GIT_WORK_TREE", "GIT_IMPLICIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR",
        "GIT_PREFIX", "GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES",
        "GIT_QUARANTINE_PATH", "GIT_NAMESPACE"})
    unsetenv(name);
}

/// The commits that `git log` lists, by way of a file, since they may be very many.
std::vector<Commit> listed_commits(const std::vector<std::string>& selection,
                                   const std::string& folder) {
  const ScratchFolder scratch;
  const std::string file = scratch.path() + "/log";
  std::vector<std::string> words{"log", "--no-show-signature", "--format=%H %P%x09%s",
                                 "--output=" + file};
  words.insert(words.end(), selection.begin(), selection.end());
  git(repository_in(folder).git_folder, words);
  const std::string text = read_bytes(file);
  std::vector<Commit> commits;
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t tab = line.find('\t');
    if (tab == std::string_view::npos) continue;
    const std::vector<std::string_view> hashes = split(trim(line.substr(0, tab)), ' ');
    commits.push_back({std::string(hashes[0]),
                       {hashes.begin() + 1, hashes.end()},
                       std::string(line.substr(tab + 1))});
  }
  return commits;
}

}  // namespace

std::string git(const fs::path& folder, std::vector<std::string> words) {
  words.insert(words.begin(), {"git", "-C", folder, "-c", "core.hooksPath=/dev/null"});
  return std::string(trim(run_to_end(words)));
}

std::string ask_git(const fs::path& folder, const std::vector<std::string>& words) try {
  const std::string output = git(folder, words);
  return output.substr(output.rfind('\n') + 1);
} catch (const ChildFailure&) {
  return "";
}

const Repository& repository_in(const std::string& folder) {
  // Found once, since the first call takes GIT_DIR away.
  static std::map<std::string, Repository> known;
  if (known.contains(folder)) return known[folder];
  if (folder != ".") leave_git_environment();
  const auto path_of = [&](const char* option) {
    return ask_git(folder, {"rev-parse", "--path-format=absolute", option});
  };
  const Repository found{path_of("--git-dir"), path_of("--git-common-dir"),
                         path_of("--show-toplevel")};
  leave_git_environment();
  if (found.git_folder.empty())
    throw_input_error(folder, "there is no such revision, since git finds no repository here");
  return known[folder] = found;
}

Commit find_commit(const std::string& revision, const std::string& folder) {
  const std::string name = revision.substr(revision.starts_with("git:") ? 4 : 0);
  const std::string hash =
      ask_git(repository_in(folder).git_folder,
              {"rev-parse", "--verify", "--end-of-options", name + "^{commit}"});
  if (hash.empty()) throw InputError(revision + ": no such revision");
  return listed_commits({"-1", hash}, folder).at(0);
}

std::string merge_base(const std::string& a, const std::string& b, const std::string& folder) {
  return ask_git(repository_in(folder).git_folder, {"merge-base", a, b});
}

Commit start_of_line(const Commit& first, const Commit& last, const std::string& folder) {
  const std::string common = merge_base(first.hash, last.hash, folder);
  if (common.empty())
    throw InputError(fmt::format("{} and {} share no history; in a shallow clone, fetch more of it",
                                 first.short_hash(), last.short_hash()));
  if (first.hash == last.hash)
    throw InputError(fmt::format("both ends are the commit {}", first.short_hash()));
  if (common == last.hash)
    throw InputError(fmt::format("{} comes after {}; name the older commit first",
                                 first.short_hash(), last.short_hash()));
  if (common == first.hash) return first;
  Commit start = find_commit(common, folder);
  add_note(fmt::format("{} is no ancestor of {}, so this starts where they part, at {}",
                       first.short_hash(), last.short_hash(), start.short_hash()));
  return start;
}

std::vector<Commit> line_of_commits(const Commit& first, const Commit& last,
                                    const std::string& folder) {
  std::map<std::string, Commit> between;
  for (const Commit& commit :
       listed_commits({"--ancestry-path", first.hash + ".." + last.hash}, folder))
    between[commit.hash] = commit;
  std::vector<Commit> line;
  for (std::string hash = last.hash; hash != first.hash;) {
    const Commit& commit = line.emplace_back(between.at(hash));
    hash = *std::ranges::find_if(commit.parents, [&](const std::string& parent) {
      return parent == first.hash || between.contains(parent);
    });
  }
  std::ranges::reverse(line);
  return line;
}

}  // namespace tinbench::twin
