#include "harness/profile/perf.hpp"

#include <algorithm>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "platform/child.hpp"

namespace tinbench::profile {
namespace {

bool is_within(std::span<const TimedRegion> regions, double time) {
  const auto region = std::ranges::lower_bound(regions, time, {}, &TimedRegion::end);
  return region != regions.end() && region->start <= time;
}

/// Reads "ADDRESS SYMBOL (FILE)".
Frame frame_of(std::string_view line) {
  line.remove_prefix(line.find(' ') + 1);
  const std::size_t bracket = line.find(" (");
  if (bracket == std::string_view::npos) return {};
  const std::string_view symbol = line.substr(0, bracket);
  return {symbol == "[unknown]" ? "" : std::string(symbol),
          std::string(line.substr(bracket + 2, line.size() - bracket - 3))};
}

}  // namespace

std::vector<std::string> perf_command(const std::string& file) {
  // Unwinding by DWARF needs no frame pointers. The odd rate keeps out of step with the code, and
  // without build ids perf keeps no copies of programs in the user's home folder.
  return {"perf",
          "record",
          "--quiet",
          "--event=cpu-clock",
          "--freq=1999",
          "--clockid",
          "monotonic",
          "--call-graph=dwarf,16384",
          "--no-buildid",
          "--no-buildid-cache",
          "--no-bpf-event",
          "--output=" + file,
          "--"};
}

bool perf_works() try {
  if (!has_program("perf")) return false;
  const ScratchFolder scratch;
  std::vector<std::string> words = perf_command(scratch.path() + "/trial");
  words.emplace_back("true");
  run_to_end(words, {}, 30);
  return true;
} catch (const ChildFailure&) {
  return false;
}

Profile read_perf(const std::string& file, std::span<const TimedRegion> regions) {
  run_to_end({"sh", "-c",
              R"(perf script -i "$0" -F time,ip,sym,dso --ns --no-demangle --no-inline >"$0.txt")",
              file});
  return parse_perf_script(read_bytes(file + ".txt"), regions);
}

Profile parse_perf_script(std::string_view text, std::span<const TimedRegion> regions) {
  Profile profile;
  std::vector<Frame> frames;
  bool counts = false;
  const auto end_sample = [&] {
    if (counts && !frames.empty()) profile.add(frames, 1);
    frames.clear();
  };
  // A sample is a line "TIME:", and then a line for each frame, which starts with a tab.
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with('\t')) {
      if (counts) frames.push_back(frame_of(trim(line)));
    } else if (const auto time = parse_number(trim(line.substr(0, line.find(':'))))) {
      end_sample();
      counts = is_within(regions, *time);
    }
  }
  end_sample();
  return profile;
}

}  // namespace tinbench::profile
