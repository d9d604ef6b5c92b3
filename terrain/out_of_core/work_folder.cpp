#include "terrain/out_of_core/work_folder.hpp"

#include <unistd.h>

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/read.hpp"
#include "platform/machine.hpp"

namespace tinbench::terrain {
namespace {

namespace fs = std::filesystem;

constexpr const char* lock_name = "tinbench-lock";

std::string describe_file(const fs::path& path) {
  if (!fs::is_regular_file(path)) return "";
  return fmt::format("{} {} {}\n", fs::absolute(path).string(), fs::file_size(path),
                     fs::last_write_time(path).time_since_epoch().count());
}

}  // namespace

WorkFolder::WorkFolder(const std::string& output, std::string job,
                       const std::vector<std::string>& sources)
    : path_(output + ".parts") {
  job += "\ntinbench " + tinbench_version() + "\n";
  for (const std::string& source : expand_folders(sources)) {
    job += describe_file(source) + describe_file(fs::path(source).replace_extension(".prj"));
    // A pipe may bring anything, so its job is never the same.
    if (source == "-" || fs::is_other(source))
      job += fmt::format("{} {}\n", getpid(),
                         fs::file_time_type::clock::now().time_since_epoch().count());
  }
  if (fs::exists(path_) && !has(lock_name) && !(fs::is_directory(path_) && fs::is_empty(path_)))
    throw_input_error(path_, "the working files need this name, but it is taken");
  { const ScratchFolder proves_writable(output); }
  make_folder(path_);
  if (!lock_.emplace(file(lock_name)).try_lock())
    throw_input_error(output, "another run is writing it");

  const bool same = has("job") && read_bytes(file("job")) == job;
  if (!same) fs::remove(file("job"));
  for (const fs::path& entry : std::vector<fs::path>(fs::directory_iterator(path_), {})) {
    const std::string name = entry.filename();
    if (name != lock_name && (!same || name.starts_with('.'))) fs::remove_all(entry);
  }
  if (!same) write_file(file("job"), job);
}

bool WorkFolder::has(const std::string& name) const { return fs::exists(file(name)); }

void WorkFolder::remove() const {
  fs::remove(file("job"));
  fs::remove_all(path_);
}

}  // namespace tinbench::terrain
