#include "harness/worker/sweep.hpp"

#include <fmt/core.h>

#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"

namespace tinbench {
namespace {

struct Sweep {
  explicit Sweep(const std::string& text)
      : name(trim(std::string_view(text).substr(0, text.find('=')))) {
    if (name.empty() || text.find('=') == std::string::npos)
      throw InputError(fmt::format("a sweep is NAME=V1,V2, not '{}'", text));
    for (const std::string_view piece :
         split(std::string_view(text).substr(text.find('=') + 1), ',')) {
      const std::string value(trim(piece));
      if (!is_parameter(name, value))
        throw InputError(fmt::format(
            "the sweep '{}' needs a name and values made of letters, digits and - _ + .", text));
      if (std::ranges::count(values, value) == 0) values.push_back(value);
    }
  }

  std::string name;
  std::vector<std::string> values;
};

bool has_option(const Selection& module, const std::string& name) {
  return name == "threads" ? module.module.is(Module::threaded)
                           : std::ranges::count(module.module.options, name, &Option::name) > 0;
}

bool takes_keyword(const Selection& function, const Sweep& sweep, const Limits& limits) {
  Worker(function, 1, limits).ask_contract();
  try {
    Worker(function.with(sweep.name, sweep.values[0]), 1, limits).ask_contract();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool is_swept(const Selection& module, const Sweep& sweep, bool is_ours, const Limits& limits) {
  if (has_option(module, sweep.name)) return true;
  if (module.spec.starts_with("cmd:"))
    return module.spec.find("{" + sweep.name + "}") != std::string::npos;
  if (module.spec.starts_with("python:")) return takes_keyword(module, sweep, limits);
  return module.spec.starts_with("plugin:") && !is_ours;
}

/// Whether a spec gives the option itself.
bool sets(const Selection& module, const std::string& name) {
  return module.spec.find(":" + name + "=") != std::string::npos;
}

}  // namespace

std::vector<Selection> sweep_modules(std::vector<Selection> modules,
                                     std::span<const std::string> sweeps, const Limits& limits) {
  constexpr std::size_t most_variants = 2000;
  std::vector<std::vector<Selection>> variants;
  for (const Selection& module : modules) variants.push_back({module});
  std::set<std::string> names;
  for (const std::string& text : sweeps) {
    const Sweep sweep(text);
    if (!names.insert(sweep.name).second) throw InputError(sweep.name + " is swept twice");
    const bool is_ours =
        std::ranges::any_of(modules, [&](const Selection& m) { return has_option(m, sweep.name); });
    bool is_used = false;
    for (std::size_t m = 0; m < modules.size(); ++m) {
      if (sets(modules[m], sweep.name) || !is_swept(modules[m], sweep, is_ours, limits)) continue;
      is_used = true;
      if (variants[m].size() * sweep.values.size() > most_variants)
        throw InputError(
            fmt::format("the sweeps give {} over {} variants", modules[m].spec, most_variants));
      for (const Selection& before : std::exchange(variants[m], {})) {
        for (const std::string& value : sweep.values) {
          Selection& variant = variants[m].emplace_back(before.with(sweep.name, value));
          variant.variant_of = modules[m].spec;
          variant.swept.push_back(fmt::format("{}={}", sweep.name, value));
        }
      }
    }
    if (!is_used)
      throw InputError(fmt::format(
          "no module has an option '{}' that is left to sweep; `tinbench list` shows ours",
          sweep.name));
  }
  modules.clear();
  for (const std::vector<Selection>& own : variants) {
    for (const Selection& variant : own) {
      const auto same = std::ranges::find(modules, variant.spec, &Selection::spec);
      if (same == modules.end())
        modules.push_back(variant);
      else if (!variant.swept.empty())
        *same = variant;
    }
  }
  return modules;
}

}  // namespace tinbench
