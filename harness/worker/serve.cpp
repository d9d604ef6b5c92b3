#include <fcntl.h>
#include <unistd.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "datasets/io/binary.hpp"
#include "harness/plugin/external.hpp"
#include "harness/worker/meter.hpp"
#include "harness/worker/worker.hpp"
#include "platform/stack_trace.hpp"

namespace tinbench {
namespace {

/// Never 0, and exact in a double.
std::uint64_t fingerprint_of(const Answer& answer) {
  std::uint64_t sum = 0;
  for (const ArrayRef& array : answer.arrays()) {
    const std::string_view bytes = bytes_of(array.bytes());
    std::size_t at = 0;
    for (sum = hash(sum); at + 8 <= bytes.size(); at += 8)
      sum += hash(peek<std::uint64_t>(bytes, at) + (at << 28));
    if (at < bytes.size()) sum += hash(peek<std::uint32_t>(bytes, at));
  }
  return sum >> 12 | 1;
}

std::map<std::string, double> named(const Counters& c) {
  std::map<std::string, double> figures;
  for (const auto& [name, value] : {std::pair("orientation_tests", c.orientation_tests),
                                    {"circle_tests", c.circle_tests},
                                    {"exact_fallbacks", c.exact_fallbacks},
                                    {"walk_steps", c.walk_steps},
                                    {"flips", c.flips},
                                    {"edges_replaced", c.edges_replaced}}) {
    figures[std::string("count.") + name] = static_cast<double>(value);
  }
  return figures;
}

void answer_request(const Selection& selection, int threads, const Problem& problem,
                    RunRequest request, Meter::Options metering, Channel& channel) {
  constexpr double shortest_sample = 2e-3;
  const Deadline enough = deadline_after(10 * shortest_sample);
  Counters counters;
  metering.watches_memory = request.timed == 0;
  Meter clock(metering);
  Trial trial{selection.settings, clock, threads, request.count != 0 ? &counters : nullptr};
  trial.measures_memory = request.timed == 0;
  trial.stand_in = [&] { return selection.as_posed_to(default_spec).run_here(problem, threads); };
  const auto reported = [&](const char* key, double measured) {
    return trial.metrics.contains(key) ? trial.metrics[key] : measured;
  };
  Answer answer;
  double total = 0;
  double cpu_total = 0;
  std::array<double, 2> parts{};
  std::vector<TimedRegion> regions;
  int runs = 0;
  do {
    answer = {};
    clock.restart();
    answer = selection.module.run(problem, trial);
    clock.stop();
    const double seconds = reported(own_seconds_key, clock.watch().seconds());
    const std::array<double, 2> own =
        clock.parts().value_or(std::array{reported(own_setup_key, 0), seconds});
    total += seconds;
    cpu_total += reported(own_cpu_key, clock.cpu_seconds());
    parts = {parts[0] + own[0], parts[1] + own[1]};
    if (metering.is_profiled) {
      const double start = reported(own_start_key, clock.watch().start());
      regions.push_back(
          {start,
           start + (trial.metrics.contains(own_start_key) ? seconds : clock.watch().seconds())});
    }
    ++runs;
  } while (request.timed == 1 && total < shortest_sample && !has_passed(enough));

  const std::uint64_t fingerprint = fingerprint_of(answer);
  std::size_t input_bytes = 0;
  for (const ArrayRef& array : problem.arrays()) input_bytes += array.bytes().size();
  std::string figures = fmt::format(
      "seconds {}\npeak_bytes {}\nfingerprint {}\n", total / runs,
      reported(own_growth_key, clock.growth()) + static_cast<double>(input_bytes), fingerprint);
  if (selection.family->is(Family::answers_queries))
    figures +=
        fmt::format("setup_seconds {}\nquery_seconds {}\n", parts[0] / runs, parts[1] / runs);
  // A released harness would take it for a metric, so it is sent only when asked for.
  if (metering.reports_cpu &&
      (trial.metrics.contains(own_cpu_key) || !selection.module.is(Module::resident)))
    figures += fmt::format("cpu_seconds {}\n", cpu_total / runs);
  if (clock.instructions() > 0) figures += fmt::format("instructions {}\n", clock.instructions());
  for (const char* key : {own_start_key, own_setup_key, own_growth_key, own_cpu_key})
    trial.metrics.erase(key);
  if (request.count != 0) trial.metrics.merge(named(counters));
  for (const auto& [name, value] : trial.metrics) figures += fmt::format("{} {}\n", name, value);
  channel.send("figures", figures);
  if (metering.is_profiled) channel.send("regions", regions);
  if (fingerprint == request.known_answer) return;
  channel.send("answer", std::string());
  for (const ArrayRef& array : answer.arrays()) channel.send(array.name, array.bytes());
}

/// Turns the exception in flight into the text of a "status" part.
std::string current_failure() {
  try {
    throw;
  } catch (const NotApplicable& error) {
    return std::string("skipped ") + error.what();
  } catch (const InputError& error) {
    return std::string("refused ") + error.what();
  } catch (const Refused& error) {
    return std::string("declined ") + error.what();
  } catch (const MalformedOutput& error) {
    return std::string("wrong ") + error.what();
  } catch (const std::bad_alloc&) {
    return "memory";
  } catch (const std::exception& error) {
    return std::string("crashed ") + error.what();
  }
}

}  // namespace

int serve(const std::vector<std::string>& arguments) try {
  fcntl(worker_descriptor, F_SETFD, FD_CLOEXEC);
  print_stack_when_killed();
  Channel channel(worker_descriptor);
  bool watches_coverage = false;
  const auto send_status = [&](const std::string& status) {
    if (watches_coverage) {
      const Coverage coverage = take_coverage();
      channel.send("edges", coverage.counters);
      channel.send("compared", coverage.compared);
    }
    channel.send("status", status);
  };
  std::optional<Selection> selection;
  const Family* family = family_named(arguments.at(0));
  Problem problem = family != nullptr ? family->problem : Problem();
  std::optional<EventCounter> instructions;
  Meter::Options metering;
  while (true) {
    const std::string part = channel.next();
    try {
      channel.receive_into(problem, part);
      if (part == "coverage") watches_coverage = true;
      if (part == "cpu") metering.reports_cpu = true;
      if (part == "profiled") metering.is_profiled = true;
      if (part == "instructions")
        metering.instructions = &instructions.emplace(EventCounter::Event::instructions);
      if (part != "run" && part != "declare" && part != "setting") continue;
      if (!selection) selection = select_module(find_family(arguments.at(0)), arguments.at(1));
      if (std::string text; part == "setting") {
        channel.receive(text);
        selection->settings.set_number(text.substr(0, text.find(' ')),
                                       std::stod(text.substr(text.find(' '))));
        continue;
      }
      if (part == "declare") {
        channel.send("contract", selection->module.declare
                                     ? selection->module.declare(std::stoi(arguments.at(2)))
                                     : std::string());
        continue;
      }
      std::vector<RunRequest> request;
      channel.receive(request);
      answer_request(*selection, std::stoi(arguments.at(2)), problem, request.at(0), metering,
                     channel);
      send_status("ok");
    } catch (const std::exception&) {
      send_status(current_failure());
    }
  }
} catch (const ChannelClosed&) {
  return 0;
}

}  // namespace tinbench
