#include "datasets/io/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <filesystem>
#include <utility>
#include <vector>

#include "datasets/io/input.hpp"

namespace tinbench {

namespace fs = std::filesystem;

namespace {

std::string hidden_beside(const std::string& target) {
  const fs::path path(target);
  return path.parent_path() / ("." + path.filename().string().substr(0, 200) + ".part-XXXXXX");
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

ScratchFolder::ScratchFolder() : ScratchFolder(fs::temp_directory_path() / "tinbench") {}

ScratchFolder::ScratchFolder(const std::string& target)
    : path_(hidden_beside(fs::absolute(target))) {
  if (mkdtemp(path_.data()) == nullptr)
    throw_input_error(target, "cannot write it: " + system_error_text());
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void ScratchFolder::publish() const {
  const std::vector<fs::path> files(fs::directory_iterator(path_), fs::directory_iterator{});
  for (const fs::path& file : files) {
    if (fsync(fileno(open_file(file).get())) != 0) {
      throw_input_error(file.filename().string(), "cannot write it: " + system_error_text());
    }
  }
  for (const fs::path& file : files) {
    const fs::path target = fs::path(path_).parent_path() / file.filename();
    if (std::rename(file.c_str(), target.c_str()) != 0) {
      throw_input_error(target.string(), "cannot write it: " + system_error_text());
    }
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
    if (exists && fs::is_symlink(path_)) path_ = fs::canonical(path_);
    temporary_ = hidden_beside(path_);
    descriptor_ = mkostemp(temporary_.data(), O_CLOEXEC);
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
  throw_input_error(path_, "cannot write it: " + system_error_text());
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
