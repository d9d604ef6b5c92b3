#include "harness/selection.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "platform/crash_notice.hpp"

namespace tinbench {
namespace {

void apply_option(Selection& selection, std::string_view assignment) {
  selection.settings.assign(selection.module.options, assignment, selection.spec,
                            selection.module.is(Module::threaded) ? &selection.threads : nullptr);
}

Selection with_defaults(const std::string& spec, const Family& family, const Module& module) {
  return {spec, &family, module, {OptionValues(module.options)}};
}

/// A comma starts a new module, except between options, and within a command or path unless a
/// module's name follows.
std::vector<std::string> split_specs(const Family& family,
                                     const std::vector<std::string>& arguments) {
  std::vector<std::string> specs;
  for (const std::string& argument : arguments) {
    const std::size_t first = specs.size();
    for (const std::string_view piece : split(argument, ',')) {
      const bool is_module =
          is_external(piece) || piece == "all" || find_module(family, piece) != nullptr;
      const bool may_continue = specs.size() > first && !is_module;
      const bool is_in_text =
          may_continue && is_external(specs.back()) && !specs.back().starts_with("peer:");
      if (is_in_text || (may_continue && piece.find('=') < piece.find(':'))) {
        specs.back() += (is_external(specs.back()) ? "," : ":") + std::string(piece);
      } else {
        specs.emplace_back(trim(piece));
      }
    }
  }
  return specs;
}

}  // namespace

Selection Selection::as_posed_to(const std::string& other) const {
  Selection ours = select_module(*family, other);
  const std::map<std::string, double> numbers = settings.numbers();
  for (const Option& option : family->interface.options)
    ours.settings.set_number(option.name, numbers.at(std::string(option.name)));
  return ours;
}

Selection Selection::with(std::string_view option, std::string_view value) const {
  // An outside module's options come before its path or command.
  const bool comes_first = is_external(spec) && !spec.starts_with("peer:");
  std::string longer = spec;
  longer.insert(comes_first ? ExternalSpec(*family, spec).options_end : spec.size(),
                fmt::format(":{}={}", option, value));
  Selection changed = select_module(*family, longer);
  changed.settings.contract = settings.contract;
  changed.hangs_loading = hangs_loading;
  changed.program = program;
  changed.variant_of = variant_of;
  changed.swept = swept;
  return changed;
}

Parameters Selection::all_options() const {
  Parameters all = settings.parameters;
  for (const auto& [name, number] : settings.numbers()) {
    const auto option = std::ranges::find(module.options, name, &Option::name);
    all[name] = option == module.options.end() || option->choices.empty()
                    ? fmt::format("{}", number)
                    : std::string(split(option->choices, '|').at(static_cast<std::size_t>(number)));
  }
  return all;
}

Answer Selection::run_here(const Problem& problem, int usual_threads, Counters* counters) const {
  Clock untimed;
  Trial trial{settings, untimed, threads > 0 ? threads : usual_threads, counters};
  return module.run(problem, trial);
}

Verdict Selection::judge(const Problem& problem, Answer& answer) const {
  if (module.is(Module::external) && !settings.contract.like.empty()) {
    Selection model = as_posed_to(settings.contract.like);
    model.settings.contract = settings.contract;
    return model.judge(problem, answer);
  }
  const std::string culprit =
      fmt::format("the judge of {} in the family {}, on {},", spec, family->name, problem.name);
  const CrashNotice notice(culprit);
  try {
    return (module.judge ? module.judge : family->judge)(problem, settings, answer);
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(
        fmt::format("{} failed: {}; that is a fault of tinbench", culprit, error.what()));
  }
}

const Module* find_module(const Family& family, std::string_view spec) {
  const std::string_view name = name_in(spec);
  const auto found = std::ranges::find(
      family.modules, name == default_spec ? family.default_module : name, &Module::name);
  return found != family.modules.end() ? &*found : nullptr;
}

const Module& module_with(const Family& family, Module::Trait trait) {
  return *std::ranges::find_if(family.modules, [&](const Module& m) { return m.is(trait); });
}

const Family& find_family(std::string_view name) {
  const Family* found = family_named(name);
  if (found == nullptr)
    throw InputError(
        fmt::format("there is no family '{}'; there are {}", name, names_of(families())));
  return *found;
}

Selection select_module(const Family& family, const std::string& spec) {
  if (is_external(spec)) {
    const ExternalSpec parts(family, spec);
    Selection selection = with_defaults(spec, family, external_module(family, parts));
    selection.settings.contract = parts.contract;
    selection.settings.parameters = parts.parameters;
    for (const std::string& assignment : parts.assignments) apply_option(selection, assignment);
    return selection;
  }
  const Module* module = find_module(family, spec);
  if (module == nullptr) {
    throw InputError(fmt::format("there is no module '{}' in the family {}; it has {}", spec,
                                 family.name, names_of(family.modules)));
  }
  Selection selection = with_defaults(spec, family, *module);
  for (const std::string_view assignment : assignments_in(spec))
    apply_option(selection, assignment);
  if (module->is_inexact_with != nullptr && module->is_inexact_with(selection.settings))
    selection.module.traits |= Module::inexact;
  return selection;
}

std::vector<Selection> select_modules(const Family& family,
                                      const std::vector<std::string>& arguments) {
  std::vector<Selection> selections;
  const auto add = [&](const std::string& spec) {
    if (std::ranges::count(selections, spec, &Selection::spec) == 0)
      selections.push_back(select_module(family, spec));
  };
  for (const Module& module : family.modules) {
    if (arguments.empty() && module.is(Module::usual)) add(module.name);
  }
  for (const std::string& spec : split_specs(family, arguments)) {
    if (spec != "all") add(spec);
    for (const Module& module : family.modules) {
      if (spec == "all") add(module.name);
    }
  }
  return selections;
}

const Family& family_for(const std::vector<std::string>& arguments,
                         const std::function<bool(const Family&)>& is_allowed) {
  std::pair<int, const Family*> best{-1, nullptr};
  const Family* first = nullptr;
  for (const Family& family : families()) {
    if (is_allowed && !is_allowed(family)) continue;
    if (first == nullptr) first = &family;
    int fit = 0;
    for (const std::string& spec : split_specs(family, arguments)) {
      const int own = is_external(spec)
                          ? fit_to_family(family, spec)
                          : (spec == "all" || find_module(family, spec) != nullptr ? 0 : -1);
      fit = std::min(fit, own) < 0 ? -1 : fit + own;
    }
    if (fit > best.first) best = {fit, &family};
  }
  return best.second != nullptr ? *best.second : *first;
}

}  // namespace tinbench
