#include "datasets/store/record_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "datasets/io/input.hpp"

namespace tinbench {

RecordFile::RecordFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw_input_error(path_, "cannot open it: " + system_error_text());
}

RecordFile::~RecordFile() { close(descriptor_); }

std::uint64_t RecordFile::size() const { return lseek(descriptor_, 0, SEEK_END); }

void RecordFile::sync() const {
  if (fsync(descriptor_) != 0) throw_input_error(path_, "cannot write it: " + system_error_text());
}

bool RecordFile::try_lock() const {
  return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void RecordFile::read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0)
      throw_input_error(path_, "this working file is cut short; delete its folder, and run again");
    if (got < 0) throw_input_error(path_, "cannot read it: " + system_error_text());
    done += got;
  }
}

void RecordFile::write_bytes(std::uint64_t offset, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t sent =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (sent <= 0) throw_input_error(path_, "cannot write it: " + system_error_text());
    done += sent;
  }
}

}  // namespace tinbench
