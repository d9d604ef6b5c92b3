#include "harness/worker/crash.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "datasets/text/strings.hpp"
#include "harness/profile/profile.hpp"
#include "platform/child.hpp"
#include "platform/stack_trace.hpp"

namespace tinbench {
namespace {

struct StackCall {
  std::string function;
  std::string line;
};

/// A line such as "#3 0x7f01 in name (/lib/mine.so+0x1a2b)", in which the name may be missing.
struct RawFrame {
  std::string symbol;
  std::string file;
  std::string offset;
};

std::string_view after_last_slash(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

std::optional<RawFrame> parse_frame(std::string_view line) {
  line = trim(line);
  const std::size_t plus = line.rfind("+0x");
  const std::size_t open = line.rfind(" (", plus);
  if (!line.starts_with('#') || plus == std::string_view::npos || open == std::string_view::npos)
    return std::nullopt;
  const std::size_t in = line.find(" in ");
  return RawFrame{in < open ? std::string(line.substr(in + 4, open - in - 4)) : "??",
                  std::string(line.substr(open + 2, plus - open - 2)),
                  std::string(line.substr(plus + 1, line.find(')', plus) - plus - 1))};
}

/// The calls at an address, inlined ones first.
const std::vector<StackCall>& calls_at(const RawFrame& frame) {
  static std::map<std::string, std::vector<StackCall>> known;
  const auto [entry, is_new] = known.try_emplace(frame.file + frame.offset);
  std::vector<StackCall>& calls = entry->second;
  if (!is_new) return calls;
  std::string text;
  try {
    if (!profile::is_runtime_file(frame.file) && has_program("addr2line"))
      text = run_to_end(
          {"addr2line", "--functions", "--inlines", "--exe=" + frame.file, frame.offset}, {}, 20);
  } catch (const ChildFailure&) {
    text.clear();
  }
  std::vector<std::string_view> lines = split(trim(text), '\n');
  std::erase_if(lines, [](std::string_view line) {
    return line.find("addr2line:") != std::string_view::npos;
  });
  for (std::size_t i = 0; i + 1 < lines.size() && lines[i] != "??"; i += 2) {
    const std::string_view place =
        after_last_slash(lines[i + 1].substr(0, lines[i + 1].find(" (")));
    const bool is_known =
        !place.starts_with("??") && !place.ends_with('?') && !place.ends_with(":0");
    calls.push_back(
        {profile::short_name(std::string(lines[i])), is_known ? std::string(place) : ""});
    if (lines[i + 1].find("/include/c++/") != std::string_view::npos &&
        !calls.back().function.starts_with("std::"))
      calls.back().function.insert(0, "std::");
  }
  if (calls.empty())
    calls.push_back({frame.symbol == "??" ? frame.offset : profile::short_name(frame.symbol)});
  return calls;
}

/// The text after `mark` in a line, if it has one.
std::optional<std::string_view> after(std::string_view line, std::string_view mark) {
  const std::size_t at = line.find(mark);
  return at != std::string_view::npos ? std::optional(line.substr(at + mark.size())) : std::nullopt;
}

class CrashReader {
 public:
  explicit CrashReader(std::string_view cause) : crash_{std::string(cause)} {}

  void read(std::string_view line) {
    if (const std::optional<RawFrame> frame = parse_frame(line))
      return read_frame(*frame, trim(line).starts_with("#0 "));
    crash_.output += fmt::format("{}\n", line);
    if (!read_python(line) && !read_sanitizer(line) && !is_in_report_ && !trim(line).empty())
      words_.push_back(trim(line));
  }

  Crash finish() && {
    constexpr std::size_t longest_assertion = 12;  // In lines.
    const auto recent =
        words_.end() - static_cast<std::ptrdiff_t>(std::min(words_.size(), longest_assertion));
    auto first = std::find_if(recent, words_.end(), [](std::string_view line) {
      return after(lower_case(line), "assert").has_value();
    });
    const bool is_assertion = first != words_.end();
    if (!is_assertion && !words_.empty()) --first;
    if (crash_.message.empty())
      crash_.message = join({first, words_.end()}, " ").substr(0, is_assertion ? 2000 : 200);
    crash_.output = trim(crash_.output);
    return std::move(crash_);
  }

 private:
  void read_frame(const RawFrame& frame, bool starts_stack) {
    if (starts_stack) {
      depth_ = 0;
      is_in_harness_ = false;
      ++stacks_;
    }
    if (is_in_harness_) return;
    for (const StackCall& call : calls_at(frame)) {
      is_in_harness_ = is_in_harness_ || profile::is_harness_entry(call.function) ||
                       (is_in_plugin_ && frame.file == program_);
      if (is_in_harness_) break;
      crash_.output += fmt::format("    #{} {} ({})\n", depth_++, call.function,
                                   call.line.empty() ? after_last_slash(frame.file) : call.line);
      if (profile::is_runtime_file(frame.file) || call.function.starts_with("std::") ||
          call.function.starts_with("__gnu_cxx::"))
        continue;
      is_in_plugin_ = frame.file != program_;
      if (stacks_ == 1 && crash_.function.empty())
        std::tie(crash_.function, crash_.line) = std::tie(call.function, call.line);
    }
  }

  /// Lines such as `File "mine.py", line 7, in walk`, and the source under each. A traceback has
  /// the innermost call last, and faulthandler has it first.
  bool read_python(std::string_view line) {
    if (line.starts_with("Traceback (most recent call last)")) return true;
    if (line.starts_with("Fatal Python error: ")) return is_in_report_ = true;
    const bool follows_frame = std::exchange(is_after_python_frame_, true);
    const auto number = line.starts_with("  File \"") ? after(line, "\", line ") : std::nullopt;
    if (!number) return is_after_python_frame_ = follows_frame && line.starts_with("    ");
    if (is_in_report_ && !crash_.function.empty()) return true;
    crash_.function = after(*number, " in ").value_or("");
    crash_.line = fmt::format("{}:{}", after_last_slash(line.substr(8, line.find("\", line ") - 8)),
                              number->substr(0, number->find_first_of(", ")));
    return true;
  }

  bool read_sanitizer(std::string_view line) {
    if (line == stack_trace_heading) return is_in_report_ = true;
    if (is_in_report_ && (line.starts_with("READ of size") || line.starts_with("WRITE of size")))
      crash_.cause += fmt::format(" ({})", line.substr(0, line.find(" at ")));
    if (is_in_report_) return true;
    if (const auto fault = after(line, ": runtime error: ")) {
      crash_.cause = fmt::format("UndefinedBehaviorSanitizer: {}", *fault);
      return is_in_report_ = true;
    }
    const auto fault = line.starts_with("==") && after(line, "Sanitizer: ") ? after(line, "ERROR: ")
                                                                            : std::nullopt;
    if (fault)
      crash_.cause =
          fault->substr(0, std::min({fault->find(" on "), fault->find(" 0x"), fault->find(" (")}));
    return is_in_report_ = fault.has_value();
  }

  Crash crash_;
  std::string program_ = own_program();
  std::vector<std::string_view> words_;  ///< The lines that the module printed itself.
  bool is_in_report_ = false;
  bool is_after_python_frame_ = false;
  bool is_in_plugin_ = false;
  bool is_in_harness_ = false;
  int stacks_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string Crash::summary() const {
  std::string text = cause;
  if (!function.empty()) text += ", in " + function + (line.empty() ? "" : " (" + line + ")");
  return message.empty() ? text : text + "; it last printed: " + message;
}

Crash read_crash(std::string_view cause, std::string_view output) {
  constexpr std::size_t kept = 1 << 16;
  CrashReader reader(cause);
  for (const std::string_view line :
       split(output.substr(output.size() - std::min(output.size(), kept)), '\n'))
    reader.read(line);
  return std::move(reader).finish();
}

}  // namespace tinbench
