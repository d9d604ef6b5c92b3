#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "harness/plugin/external.hpp"

#define TINBENCH_PLUGIN_HOST
#include "datasets/text/strings.hpp"
#include "harness/plugin/tinbench_plugin.h"
#include "platform/stack_trace.hpp"

namespace tinbench {
namespace {

using Entry = decltype(&tinbench_triangulate);

/// What the callbacks of a job reach through its `harness` pointer.
struct Call {
  const Interface& interface;
  const Problem& problem;
  Trial& trial;
  Answer answer;
  std::vector<Rows> inputs;
  bool wrote_triangles = false;
  std::optional<std::string> refusal;
  std::set<std::string> asked;  ///< The names of the parameters that it read.
  std::string bad_parameter;

  static Call& of(const tinbench_job* job) { return *static_cast<Call*>(job->harness); }

  template <class Scalar>
  static bool is_called(const Port& port, const char* name) {
    return name != nullptr && port.name == name &&
           (port.type == Port::Type::indices) == std::is_integral_v<Scalar>;
  }

  /// No exception may pass through the plug-in, so this leaves its last words and ends the worker.
  template <class Scalar>
  const OutputPort& output(const char* name) const {
    for (const OutputPort& port : interface.outputs) {
      if (is_called<Scalar>(port, name)) return port;
    }
    fmt::print(stderr,
               "this family has no {} called '{}' there; `tinbench list` shows its arrays\n",
               std::is_integral_v<Scalar> ? "indices" : "reals", name != nullptr ? name : "");
    std::_Exit(2);
  }

  template <class Scalar>
  static const Scalar* read(const tinbench_job* job, const char* name, std::uint32_t* rows) {
    const Call& call = of(job);
    const auto give = [&](const Port& port, std::span<const std::byte> bytes) {
      if (rows != nullptr) *rows = static_cast<std::uint32_t>(bytes.size() / port.row_bytes());
      return reinterpret_cast<const Scalar*>(bytes.data());
    };
    for (std::size_t i = 0; i < call.inputs.size(); ++i) {
      if (is_called<Scalar>(call.interface.inputs[i], name))
        return give(call.interface.inputs[i], call.inputs[i]);
    }
    const OutputPort& port = call.output<Scalar>(name);
    return give(port, port.bytes_in(call.answer));
  }

  template <class Scalar>
  static Scalar* write(const tinbench_job* job, const char* name, std::uint32_t rows) {
    Call& call = of(job);
    const OutputPort& port = call.output<Scalar>(name);
    call.wrote_triangles = call.wrote_triangles || port.array == Answer::corners_array;
    return reinterpret_cast<Scalar*>(port.resize_in(call.answer, rows).data());
  }

  static std::int64_t stand_in(const tinbench_job* job) try {
    of(job).answer = stand_in_answer(of(job).problem, of(job).trial);
    of(job).wrote_triangles = true;
    return 0;
  } catch (const std::exception& error) {
    return refuse(job, error.what());
  }

  static const char* word(const tinbench_job* job, const char* name, const char* fallback) {
    const Parameters& given = of(job).trial.settings.parameters;
    const auto found = given.find(name != nullptr ? name : "");
    if (found == given.end()) return fallback;
    of(job).asked.insert(name);
    return found->second.c_str();
  }

  static double number(const tinbench_job* job, const char* name, double fallback) {
    const char* text = word(job, name, nullptr);
    const std::optional<double> value = text != nullptr ? parse_number(text) : fallback;
    if (!value)
      of(job).bad_parameter =
          fmt::format("the plug-in's {} must be a number, not '{}'", name, text);
    return value.value_or(fallback);
  }

  static void count(const tinbench_job* job, const char* name, double value) {
    if (name != nullptr && std::isfinite(value)) of(job).trial.metrics[counter_key(name)] = value;
  }

  static std::int64_t refuse(const tinbench_job* job, const char* reason) {
    of(job).refusal = reason != nullptr ? reason : "";
    return -1;
  }
};

void* open_plugin(const std::string& path) {
  void* library = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw_input_error(path, fmt::format("cannot load the plug-in: {}", dlerror()));
  const auto version =
      reinterpret_cast<std::uint32_t (*)()>(dlsym(library, "tinbench_plugin_version"));
  if (version == nullptr)
    throw_input_error(
        path,
        "this is no plug-in: it lacks tinbench_plugin_version(), which tinbench_plugin.h defines");
  if (version() < 1 || version() > TINBENCH_PLUGIN_VERSION) {
    throw_input_error(
        path, fmt::format("the plug-in has interface version {}, and this release knows 1 to {}",
                          version(), TINBENCH_PLUGIN_VERSION));
  }
  return library;
}

std::string declared_contract(const std::string& path) {
  const auto declare =
      reinterpret_cast<decltype(&tinbench_contract)>(dlsym(open_plugin(path), "tinbench_contract"));
  const char* text = declare != nullptr ? declare() : nullptr;
  return text != nullptr ? text : "";
}

Entry load(const std::string& path, const std::string& name) {
  const auto entry = reinterpret_cast<Entry>(dlsym(open_plugin(path), name.c_str()));
  if (entry == nullptr)
    throw_input_error(
        path, fmt::format("the plug-in does not define {}(); --family chooses the function", name));
  return entry;
}

Answer call(Entry entry, const Family& family, const Problem& problem, Trial& trial) {
  const Interface& interface = family.interface;
  Points points = problem.points();
  std::span segments = problem.items<Segment>("segments");
  // The sanitizer sees a read past the end only of an array with no room to spare.
  std::vector<Point> exact_points;
  std::vector<Segment> exact_segments;
  if (has_address_sanitizer()) {
    points = exact_points = std::vector(points.begin(), points.end());
    segments = exact_segments = std::vector(segments.begin(), segments.end());
  }
  const bool gives_mesh = interface.outputs[0].array == Answer::corners_array;
  const std::size_t capacity =
      gives_mesh ? std::min<std::size_t>(4 * points.size() + 16, none / 3) : 0;
  Buffer<VertexId> corners(3 * capacity);
  Call state{interface, problem, trial, family.answer};
  for (const InputPort& port : interface.inputs)
    state.inputs.push_back(port.rows(problem, trial.settings));
  const tinbench_job job{reinterpret_cast<const double*>(points.data()),
                         static_cast<std::uint32_t>(points.size()),
                         static_cast<std::uint32_t>(trial.threads),
                         reinterpret_cast<const std::uint32_t*>(segments.data()),
                         static_cast<std::uint32_t>(segments.size()),
                         static_cast<std::uint32_t>(capacity),
                         corners.data(),
                         [](const tinbench_job* running) { Call::of(running).trial.clock.stop(); },
                         &state,
                         Call::refuse,
                         Call::read<double>,
                         Call::read<std::uint32_t>,
                         Call::write<double>,
                         Call::write<std::uint32_t>,
                         [](const tinbench_job* running) {
                           Call::of(running).trial.clock.restart();
                           Call::of(running).trial.clock.start_setup();
                         },
                         [](const tinbench_job* running) {
                           Call::of(running).trial.clock.restart();
                           Call::of(running).trial.clock.start_queries();
                         },
                         Call::stand_in,
                         Call::number,
                         Call::word,
                         Call::count};
  job.start_clock(&job);
  const std::int64_t count = entry(&job);
  trial.clock.stop();
  if (!state.bad_parameter.empty()) throw InputError(state.bad_parameter);
  if (state.refusal) throw Refused(*state.refusal);
  if (count < 0) throw std::runtime_error(fmt::format("the plug-in reported failure ({})", count));
  for (const auto& [name, value] : trial.settings.parameters) {
    if (!state.asked.contains(name)) trial.metrics["unused." + name] = 1;
  }
  if (!gives_mesh || state.wrote_triangles) return std::move(state.answer);
  if (static_cast<std::size_t>(count) > capacity) {
    throw MalformedOutput(
        fmt::format("the plug-in claims {} triangles, but had room for {}", count, capacity));
  }
  corners.resize(3 * count);
  state.answer.mesh()->origin = std::move(corners);
  return std::move(state.answer);
}

}  // namespace

Module plugin_module(const Family& family, const std::string& path) {
  open_file(path);
  const auto run = [path, &family, entry = Entry{}](const Problem& problem, Trial& trial) mutable {
    if (entry == nullptr) entry = load(path, "tinbench_" + family.name);
    return call(entry, family, problem, trial);
  };
  return {.run = run,
          .traits = Module::threaded,
          .declare = [path](int /*threads*/) { return declared_contract(path); },
          .binary = path};
}

}  // namespace tinbench
