#include "datasets/io/input.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <set>
#include <system_error>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

struct OpenedFiles {
  std::mutex mutex;
  std::set<std::string> paths;
};

OpenedFiles& opened() {
  static OpenedFiles files;
  return files;
}

/// The encoding that needs converting, or nothing. Unmarked UTF-16 shows by its zero bytes.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4 || bytes[0] == bytes[1]) return nullptr;
  if (bytes[1] == 0 && bytes[3] == 0 && bytes[2] != 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, std::string_view file) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) {
    throw_input_error(file, 1 + std::ranges::count(text, '\n'),
                      fmt::format("the text is not valid {}, or is cut short", encoding));
  }
  return text;
}

/// Asks for huge pages, which make filling a large string several times quicker.
void reserve_quickly(std::string& bytes, std::size_t size) {
  constexpr std::size_t page = std::size_t{2} << 20;
  bytes.reserve(size);
  void* start = bytes.data();
  if (std::align(page, page, start, size) != nullptr)
    madvise(start, size / page * page, MADV_HUGEPAGE);
}

}  // namespace

void throw_input_error(std::string_view file, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", file == "-" ? "standard input" : file, cause));
}

void throw_input_error(std::string_view file, std::size_t line, std::string_view cause) {
  throw_input_error(fmt::format("{}:{}", file == "-" ? "standard input" : file, line), cause);
}

std::string system_error_text() { return std::generic_category().message(errno); }

File open_file(const std::string& path) {
  File file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) throw_input_error(path, "cannot open it: " + system_error_text());
  const std::scoped_lock lock(opened().mutex);
  opened().paths.insert(path);
  return file;
}

std::vector<std::string> opened_files() {
  const std::scoped_lock lock(opened().mutex);
  return {opened().paths.begin(), opened().paths.end()};
}

InputFile::InputFile(std::string path) : path_(std::move(path)), stream_(nullptr, gzclose) {
  const int descriptor = path_ == "-" ? dup(STDIN_FILENO) : dup(fileno(open_file(path_).get()));
  struct stat status {};
  fstat(descriptor, &status);
  stored_size_ = status.st_size;
  stream_.reset(gzdopen(descriptor, "rb"));
  if (!stream_) throw_input_error(path_, "cannot read it: " + system_error_text());
}

bool InputFile::read(std::string& bytes, std::size_t size) {
  const std::size_t before = bytes.size();
  bytes.resize(before + size);
  const int got = gzread(stream_.get(), bytes.data() + before, static_cast<unsigned>(size));
  bytes.resize(before + std::max(got, 0));
  int code = Z_OK;
  gzerror(stream_.get(), &code);
  if (code == Z_ERRNO) throw_input_error(path_, "cannot read it: " + system_error_text());
  if (code != Z_OK) throw_input_error(path_, "the gzip data is damaged or truncated");
  return bytes.size() == before + size;
}

void InputFile::read_rest(std::string& bytes) {
  constexpr std::size_t chunk = 1U << 20;
  const auto memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  const auto check_size = [&](std::size_t size) {
    if (size > memory / 3)
      throw_input_error(path_, "it is larger than a third of this machine's memory");
  };
  check_size(stored_size_);
  reserve_quickly(bytes, stored_size_ + chunk);
  while (read(bytes, chunk)) check_size(bytes.size());
}

std::string read_bytes(const std::string& path) {
  std::string bytes;
  InputFile(path).read_rest(bytes);
  return bytes;
}

std::string decode_text(std::string bytes, std::string_view file) {
  if (const char* encoding = wide_encoding(bytes))
    bytes = to_utf8(std::move(bytes), encoding, file);
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.

  std::size_t out = bytes.find('\r');
  if (out == std::string::npos) return bytes;
  for (std::size_t in = out; in < bytes.size();) {
    // `in` is at a carriage return: write one line end, then copy up to the next.
    const std::size_t after = std::min(bytes.find_first_not_of('\r', in), bytes.size());
    in = after < bytes.size() && bytes[after] == '\n' ? after + 1 : in + 1;
    bytes[out++] = '\n';
    const std::size_t size = std::min(bytes.find('\r', in), bytes.size()) - in;
    std::memmove(bytes.data() + out, bytes.data() + in, size);
    in += size;
    out += size;
  }
  bytes.resize(out);
  return bytes;
}

std::string extension_of(std::string_view path) {
  std::string name = lower_case(path.substr(path.rfind('/') + 1));
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  const std::size_t dot = name.rfind('.');
  return dot == std::string::npos ? "" : name.substr(dot);
}

}  // namespace tinbench
