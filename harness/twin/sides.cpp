#include "harness/twin/sides.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "datasets/io/digest.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/registry.hpp"
#include "platform/child.hpp"
#include "reports/text.hpp"

namespace tinbench::twin {
namespace {

namespace fs = std::filesystem;

Side resolve_revision(const std::string& text, const BuildOptions& build) {
  const std::string commit = find_commit(text, build.repository).hash;
  const fs::path root = built_worktree(commit, build);
  std::string artefact = build.artefact;
  if (artefact.starts_with("cmd:")) {
    artefact = "cmd:";
    for (std::string word : split_words(build.artefact.substr(4))) {
      if (const std::size_t at = word.find("{root}"); at != std::string::npos)
        word.replace(at, 6, root);
      artefact += reports::escape_shell(word) + " ";
    }
  } else if (artefact.starts_with("python:")) {
    if (const std::size_t at = artefact.find("{root}"); at != std::string::npos)
      artefact.replace(at, 6, root);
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

/// After cmd:, a command that names none of our files; or else any words that are not a file's
/// name.
std::optional<std::string> plain_command_in(const std::string& text) {
  std::error_code ignored;
  if (!is_external(text))
    return text.find(' ') != std::string::npos && !text.starts_with("build:") &&
                   !text.starts_with("bench:") && !fs::exists(text, ignored)
               ? std::optional(text)
               : std::nullopt;
  if (!text.starts_with("cmd:")) return std::nullopt;
  for (const Family& family : families()) {
    for (const std::string& placeholder : placeholders_of(family.interface)) {
      if (text.find(placeholder) != std::string::npos) return std::nullopt;
    }
  }
  return text.substr(4);
}

}  // namespace

Side resolve_side(const std::string& text, const BuildOptions& build) {
  if (text.starts_with("git:")) return resolve_revision(text, build);
  if (text.starts_with("plugin:"))
    return {text, Side::Kind::module, text, digest(read_bytes(text.substr(7)))};
  if (const std::optional<std::string> line = plain_command_in(text))
    return {text, Side::Kind::command, *line, text};
  const bool marked = text.starts_with("build:") || text.starts_with("bench:");
  std::error_code ignored;
  const bool is_file = !is_external(text) &&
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

Side side_of(const Commit& commit, const BuildOptions& build) {
  Side side = resolve_revision("git:" + commit.hash, build);
  side.label = fmt::format("{} ({})", commit.short_hash(), reports::shorten(commit.subject, 40));
  return side;
}

}  // namespace tinbench::twin
