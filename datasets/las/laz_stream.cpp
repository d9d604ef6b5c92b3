#include "datasets/las/laz_stream.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "datasets/io/binary.hpp"
#include "datasets/text/strings.hpp"
#include "embedded/laz_decoder.hpp"
#include "embedded/laz_encoder.hpp"
#include "platform/python.hpp"

namespace tinbench::las {
namespace {

pid_t start(std::vector<std::string> words, std::FILE* output, std::FILE* errors,
            const std::string& path) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors), STDERR_FILENO);
  pid_t child = -1;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw_input_error(
        path,
        fmt::format(
            "LAZ needs Python and its lazrs package, but '{}' cannot be run; set TINBENCH_PYTHON",
            words[0]));
  }
  return child;
}

std::string last_line(std::FILE* messages) {
  std::string text(16384, '\0');
  std::fseek(messages, 0, SEEK_SET);
  text.resize(std::fread(text.data(), 1, text.size(), messages));
  return std::string(split(trim(text), '\n').back());
}

}  // namespace

LazStream::LazStream(const std::string& path, const Header& header, const ReadOptions& options) {
  const std::string_view laszip = header.body_of("laszip encoded", 22204);
  if (laszip.size() < 2)
    throw_input_error(path, "it is marked as compressed, but has no LASzip record");
  if (peek<std::uint16_t>(laszip, 0) == 1) {
    throw_input_error(
        path,
        "it uses the early pointwise LASzip coding, which is not read; convert it with a "
        "current laszip");
  }
  std::string hex;
  for (const char byte : laszip) hex += fmt::format("{:02x}", static_cast<std::uint8_t>(byte));
  std::vector<std::string> words = python_script(embedded::laz_decoder);
  words.insert(words.end(),
               {path, std::to_string(header.point_offset), std::to_string(header.count),
                std::to_string(header.point_size), hex, std::to_string(options.threads),
                options.keep_records || options.want_times ? "all" : "basic"});

  std::array<int, 2> ends{};
  if (!messages_ || pipe2(ends.data(), O_CLOEXEC) != 0)
    throw_input_error(path, "cannot start the LAZ decoder: " + system_error_text());
#ifdef F_SETPIPE_SZ
  fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
#endif
  records_.reset(fdopen(ends[0], "rb"));
  const File sink(fdopen(ends[1], "wb"), std::fclose);
  child_ = start(std::move(words), sink.get(), messages_.get(), path);
}

LazStream::~LazStream() {
  kill(child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

std::string LazStream::failure() {
  siginfo_t ended{};
  waitid(P_PID, child_, &ended, WEXITED | WNOWAIT);
  const std::string cause = last_line(messages_.get());
  return ended.si_code == CLD_EXITED && !cause.empty()
             ? cause
             : "the compressed points are truncated or damaged";
}

void compress(const std::string& from, const std::string& to, const std::string& name) {
  const File messages(std::tmpfile(), std::fclose);
  if (!messages) throw_input_error(name, "cannot start the LAZ encoder: " + system_error_text());
  std::vector<std::string> words = python_script(embedded::laz_encoder);
  words.insert(words.end(), {from, to});
  const pid_t child = start(std::move(words), messages.get(), messages.get(), name);
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) throw_input_error(name, "cannot write it: " + last_line(messages.get()));
}

}  // namespace tinbench::las
