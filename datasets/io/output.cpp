#include "datasets/io/output.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <filesystem>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"

namespace tinbench {

namespace fs = std::filesystem;

namespace {

std::string hidden_beside(const std::string& target) {
  const fs::path path(target);
  return path.parent_path() / ("." + path.filename().string().substr(0, 200) + ".part-XXXXXX");
}

/// Removes what killed runs left under this name pattern. A live run holds a lock on its own.
void clear_stale_parts(const fs::path& pattern) {
  // A folder is listed once, however many files are written there.
  static std::mutex mutex;
  static std::map<fs::path, std::vector<std::string>> parts_in;
  const std::scoped_lock lock(mutex);
  const fs::path folder = fs::absolute(pattern).parent_path();
  const auto [parts, is_new] = parts_in.try_emplace(folder);
  std::error_code ignored;
  for (fs::directory_iterator at = is_new ? fs::directory_iterator(folder, ignored)
                                          : fs::directory_iterator();
       at != fs::directory_iterator(); at.increment(ignored)) {
    if (std::string name = at->path().filename(); name.starts_with('.'))
      parts->second.push_back(std::move(name));
  }
  const std::string own = pattern.filename();
  for (const std::string& name : parts->second) {
    if (name.size() != own.size() || !name.starts_with(own.substr(0, own.size() - 6))) continue;
    const int part = open((folder / name).c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (part < 0) continue;
    if (flock(part, LOCK_EX | LOCK_NB) == 0) fs::remove_all(folder / name, ignored);
    close(part);
  }
}

/// Creates a file or folder from a name pattern, and returns its locked descriptor, or -1.
int create_part(std::string& pattern, bool is_folder) {
  clear_stale_parts(pattern);
  while (true) {
    std::string name = pattern;
    if (is_folder && mkdtemp(name.data()) == nullptr) return -1;
    const int part =
        is_folder ? open(name.c_str(), O_RDONLY | O_CLOEXEC) : mkostemp(name.data(), O_CLOEXEC);
    if (part < 0 && is_folder && errno == ENOENT) continue;
    if (part < 0) return -1;
    flock(part, LOCK_EX);
    // Another run may have cleared it before it was locked.
    if (access(name.c_str(), F_OK) == 0) {
      pattern = name;
      return part;
    }
    close(part);
  }
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

ScratchFolder::ScratchFolder() : ScratchFolder(fs::temp_directory_path() / "tinbench") {}

ScratchFolder::ScratchFolder(const std::string& target)
    : path_(hidden_beside(fs::absolute(target))), lock_(create_part(path_, true)) {
  if (lock_ < 0) throw_input_error(target, "cannot write it: " + system_error_text());
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  close(lock_);
}

void ScratchFolder::publish() const {
  const auto target_of = [&](const fs::path& file) {
    return fs::path(path_).parent_path() / file.filename();
  };
  std::vector<fs::path> files(fs::directory_iterator(path_), fs::directory_iterator{});
  // An input of the same stem has the same .prj file, from which the output's CRS came.
  std::erase_if(files, [&](const fs::path& file) {
    return file.extension() == ".prj" && is_protected(target_of(file));
  });
  for (const fs::path& file : files) {
    check_output(target_of(file));
    if (fsync(fileno(open_file(file).get())) != 0) {
      throw_input_error(file.filename().string(), "cannot write it: " + system_error_text());
    }
  }
  for (const fs::path& file : files) {
    const fs::path target = target_of(file);
    if (std::rename(file.c_str(), target.c_str()) != 0) {
      throw_input_error(target.string(), "cannot write it: " + system_error_text());
    }
    record_output(target);
  }
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (path_ == "-" || path_ == "/dev/stdout") {
    std::fflush(stdout);
    descriptor_ = dup(STDOUT_FILENO);
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    check_output(path_);
    if (exists && fs::is_symlink(path_)) path_ = fs::canonical(path_);
    temporary_ = hidden_beside(path_);
    descriptor_ = create_part(temporary_, false);
    if (descriptor_ >= 0) fchmod(descriptor_, exists ? old.st_mode & 0777 : default_permissions());
  }
  if (descriptor_ < 0) fail();
  if (path_.ends_with(".gz")) compressor_ = gzdopen(dup(descriptor_), "wb");
}

OutputFile::~OutputFile() {
  if (compressor_ != nullptr) gzclose(compressor_);
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail() const {
  throw_input_error(path_ == "-" ? "standard output" : path_,
                    "cannot write it: " + system_error_text());
}

void OutputFile::print_arguments(fmt::string_view format, fmt::format_args arguments) {
  fmt::vformat_to(fmt::appender(buffer_), format, arguments);
  if (buffer_.size() >= buffer_size) flush();
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() >= buffer_size) flush();
  if (bytes.size() >= buffer_size) {
    send(bytes);
  } else {
    buffer_.append(bytes);
  }
}

void OutputFile::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto size = static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1U << 30));
    const ssize_t sent = compressor_ != nullptr ? gzwrite(compressor_, bytes.data(), size)
                                                : ::write(descriptor_, bytes.data(), size);
    if (sent <= 0 && errno != EINTR) fail();
    bytes.remove_prefix(std::max<ssize_t>(sent, 0));
  }
}

void OutputFile::flush() {
  send({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void OutputFile::patch(std::size_t offset, std::string_view bytes) {
  flush();
  if (compressor_ != nullptr)
    throw_input_error(path_, "this format cannot be compressed as it is written");
  if (pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) !=
      std::ssize(bytes)) {
    fail();
  }
}

void OutputFile::commit() {
  flush();
  if (compressor_ != nullptr && gzclose(std::exchange(compressor_, nullptr)) != Z_OK) fail();
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  temporary_.clear();
  record_output(path_);
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw_input_error(path, "cannot make this folder: " + error.message());
  if (access(path.c_str(), W_OK) != 0)
    throw_input_error(path, "cannot write there: " + system_error_text());
}

}  // namespace tinbench
