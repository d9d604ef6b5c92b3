#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "harness/plugin/external.hpp"

#define TINBENCH_PLUGIN_HOST
#include "harness/plugin/tinbench_plugin.h"

namespace tinbench {
namespace {

using Entry = decltype(&tinbench_triangulate);

/// What the callbacks of a job reach through its `harness` pointer.
struct Call {
  Clock& clock;
  std::optional<std::string> refusal;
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

Entry load(const std::string& path, const char* name) {
  const auto entry = reinterpret_cast<Entry>(dlsym(open_plugin(path), name));
  if (entry == nullptr)
    throw_input_error(
        path, fmt::format("the plug-in does not define {}(); --family chooses the function", name));
  return entry;
}

Answer call(Entry entry, Trial& trial) {
  const Dataset& data = trial.data;
  const std::size_t capacity = std::min<std::size_t>(4 * data.points.size() + 16, none / 3);
  Answer answer;
  answer.mesh.origin.resize(3 * capacity);
  Call state{trial.clock};
  const tinbench_job job{
      reinterpret_cast<const double*>(data.points.data()),
      static_cast<std::uint32_t>(data.points.size()),
      static_cast<std::uint32_t>(trial.threads),
      reinterpret_cast<const std::uint32_t*>(data.segments.data()),
      static_cast<std::uint32_t>(data.segments.size()),
      static_cast<std::uint32_t>(capacity),
      answer.mesh.origin.data(),
      [](const tinbench_job* running) { static_cast<Call*>(running->harness)->clock.stop(); },
      &state,
      [](const tinbench_job* running, const char* reason) -> std::int64_t {
        static_cast<Call*>(running->harness)->refusal = reason != nullptr ? reason : "";
        return -1;
      }};
  trial.clock.restart();
  const std::int64_t count = entry(&job);
  trial.clock.stop();
  if (state.refusal) throw Refused(*state.refusal);
  if (count < 0) throw std::runtime_error(fmt::format("the plug-in reported failure ({})", count));
  if (static_cast<std::size_t>(count) > capacity) {
    throw MalformedOutput(
        fmt::format("the plug-in claims {} triangles, but had room for {}", count, capacity));
  }
  answer.mesh.origin.resize(3 * count);
  return answer;
}

}  // namespace

Module plugin_module(const std::string& path, const char* entry_name) {
  open_file(path);
  const auto run = [path, entry_name, entry = Entry{}](Trial& trial) mutable {
    if (entry == nullptr) entry = load(path, entry_name);
    return call(entry, trial);
  };
  return {.name = "plugin",
          .run = run,
          .traits = Module::external | Module::threaded | Module::delaunay,
          .declare = [path] { return declared_contract(path); }};
}

Module external_module(const Family& family, const std::string& spec) {
  if (family.plugin_entry == nullptr)
    throw InputError(fmt::format("{}: the family {} takes no plug-ins", spec, family.name));
  if (spec.starts_with(python_prefix))
    return {.name = "python", .traits = Module::external | Module::delaunay, .declare = [] {
              return std::string();
            }};
  const std::string rest = spec.substr(spec.find(':') + 1);
  return spec.starts_with("cmd:") ? command_module(rest) : plugin_module(rest, family.plugin_entry);
}

}  // namespace tinbench
