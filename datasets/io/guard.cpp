#include "datasets/io/guard.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

using FileId = std::pair<dev_t, ino_t>;
constexpr const char* output_list = ".tinbench-outputs";

/// Set up before any thread writes a file.
struct Guard {
  bool active = false;
  bool force = false;
  std::map<FileId, std::string> inputs;
  std::set<FileId> folders;
  std::set<std::filesystem::path> rewritten;
};

Guard& guard() {
  static Guard state;
  return state;
}

std::optional<FileId> identify(const std::string& path, mode_t kind) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || (status.st_mode & S_IFMT) != kind) return std::nullopt;
  return FileId{status.st_dev, status.st_ino};
}

std::vector<std::string> with_sidecars(const std::string& path) {
  std::vector<std::string> files{path, path + ".aux.xml", path + ".prj"};
  const std::string extension = extension_of(path);
  std::string_view others = ".prj .tfw .hdr";
  if (extension == ".shp") others = ".prj .shx .dbf .cpg";
  if (extension == ".ele") others = ".prj .node";
  for (const std::string_view other : split(others, ' '))
    files.push_back(std::filesystem::path(path).replace_extension(other));
  return files;
}

}  // namespace

void start_guarding(bool force) { guard() = {.active = true, .force = force}; }

void protect_input(const std::string& path) {
  if (!guard().active) return;
  for (const std::string& file : with_sidecars(path)) {
    if (const auto id = identify(file, S_IFREG)) guard().inputs.emplace(*id, file);
  }
}

void release_input(const std::string& path) {
  for (const std::string& file : with_sidecars(path)) {
    if (const auto id = identify(file, S_IFREG)) guard().inputs.erase(*id);
  }
  guard().rewritten.insert(std::filesystem::weakly_canonical(path));
}

bool is_protected(const std::string& path) {
  const auto id = guard().active ? identify(path, S_IFREG) : std::nullopt;
  return id && guard().inputs.contains(*id);
}

void check_output(const std::string& path, const std::string& loss) {
  if (!is_protected(path)) return;
  if (guard().force) {
    guard().rewritten.insert(std::filesystem::weakly_canonical(path));
    return;
  }
  throw_input_error(
      path,
      fmt::format("writing it would destroy the input {}{}; choose another name, or say --force",
                  guard().inputs.at(*identify(path, S_IFREG)),
                  loss.empty() ? "" : ", and lose " + loss));
}

void watch_folder(const std::string& folder) {
  if (const auto id = identify(folder, S_IFDIR)) guard().folders.insert(*id);
}

void record_output(const std::string& path) {
  if (guard().folders.empty()) return;
  const std::filesystem::path file =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  const auto folder = identify(file.parent_path(), S_IFDIR);
  if (!folder || !guard().folders.contains(*folder) || guard().rewritten.contains(file)) return;
  std::ofstream(file.parent_path() / output_list, std::ios::app)
      << fmt::format("{} {}\n", std::filesystem::file_size(file), file.filename().string());
}

std::vector<std::string> recorded_outputs(const std::string& folder) {
  std::vector<std::string> names;
  std::ifstream list(std::filesystem::path(folder) / output_list);
  std::string name;
  for (std::uintmax_t size = 0; list >> size && std::getline(list.ignore(), name);) {
    std::error_code missing;
    if (std::filesystem::file_size(std::filesystem::path(folder) / name, missing) == size)
      names.push_back(name);
  }
  return names;
}

}  // namespace tinbench
