#include "harness/results/history.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"

namespace tinbench {

void append_to_history(const std::string& path, const reports::Results& results) {
  reports::Results entry{.command = results.command,
                         .created = results.created,
                         .machine = results.machine,
                         .twin = results.twin};
  for (reports::Pairing& pairing : entry.twin.cases)
    pairing.base_seconds = pairing.head_seconds = {};
  std::string line = reports::to_json(entry, -1);

  const File file(std::fopen(path.c_str(), "a+e"), std::fclose);
  const int descriptor = file ? fileno(file.get()) : -1;
  if (descriptor < 0 || flock(descriptor, LOCK_EX) != 0)
    throw_input_error(path, "cannot write it: " + system_error_text());
  // A writer that was killed may have left half a line, which must not swallow this one.
  char last = '\n';
  const off_t size = lseek(descriptor, 0, SEEK_END);
  if (size > 0 && pread(descriptor, &last, 1, size - 1) == 1 && last != '\n') line.insert(0, "\n");
  if (write(descriptor, line.data(), line.size()) != std::ssize(line) || fsync(descriptor) != 0) {
    throw_input_error(path, "cannot write it: " + system_error_text());
  }
}

std::vector<reports::Results> read_history(const std::string& path) {
  const std::string text = read_text(path);
  std::vector<reports::Results> history;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    try {
      if (!trim(line).empty()) history.push_back(reports::results_from_json(line));
    } catch (const std::runtime_error& error) {
      add_note(fmt::format("{}:{}: passed over: {}", path, number, error.what()));
    }
  }
  if (history.empty()) throw_input_error(path, "this history holds no run");
  return history;
}

}  // namespace tinbench
