#include "harness/selection.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"

namespace tinbench {
namespace {

template <class Items>
std::string names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names.empty() ? "none" : join(names, ", ");
}

double parse_value(const Option& option, std::string_view value, std::string_view spec) {
  if (option.choices.empty()) {
    const double number = parse_number(value).value_or(-1);
    if (number >= 0 && std::isfinite(number)) return number;
    throw InputError(fmt::format("{}: {} must be a number, zero or more", spec, option.name));
  }
  const std::vector<std::string_view> choices = split(option.choices, '|');
  const auto found = std::ranges::find(choices, value);
  if (found == choices.end())
    throw InputError(fmt::format("{}: {} must be one of {}", spec, option.name, option.choices));
  return static_cast<double>(found - choices.begin());
}

void apply_option(Selection& selection, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  const std::string name(assignment.substr(0, equals));
  const std::string_view value =
      equals == std::string_view::npos ? "yes" : assignment.substr(equals + 1);
  if (name == "threads" && selection.module.is(Module::threaded)) {
    selection.threads =
        static_cast<int>(std::clamp<std::int64_t>(parse_integer(value).value_or(0), 0, 1 << 20));
    check_thread_count(selection.threads);
    return;
  }
  const auto option = std::ranges::find(selection.module.options, name, &Option::name);
  if (option == selection.module.options.end()) {
    throw InputError(fmt::format("{}: there is no option '{}'; it has {}", selection.spec, name,
                                 names_of(selection.module.options)));
  }
  selection.settings.values[name] = parse_value(*option, value, selection.spec);
}

Selection with_defaults(const std::string& spec, const Family& family, Module module) {
  Selection selection{spec, &family, std::move(module)};
  for (const Option& option : selection.module.options)
    selection.settings.values[std::string(option.name)] =
        parse_value(option, option.default_value, spec);
  return selection;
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
  for (const Option& option : family->interface.options)
    ours.settings.values[std::string(option.name)] = settings.number(option.name);
  return ours;
}

Verdict Selection::judge(const Dataset& data, Answer& answer) const {
  if (module.is(Module::external) && !settings.contract.like.empty()) {
    Selection model = as_posed_to(settings.contract.like);
    model.settings.contract = settings.contract;
    return model.judge(data, answer);
  }
  return (module.judge != nullptr ? module.judge : family->judge)(data, settings, answer);
}

const Module* find_module(const Family& family, std::string_view spec) {
  const std::string_view name = spec.substr(0, spec.find(':'));
  const auto found = std::ranges::find(
      family.modules, name == default_spec ? family.default_module : name, &Module::name);
  return found != family.modules.end() ? &*found : nullptr;
}

const Module& module_with(const Family& family, Module::Trait trait) {
  return *std::ranges::find_if(family.modules, [&](const Module& m) { return m.is(trait); });
}

std::vector<std::string> module_names(const Family& family,
                                      const std::function<bool(const Module&)>& test) {
  std::vector<std::string> names;
  for (const Module& module : family.modules) {
    if (test(module)) names.push_back(module.name);
  }
  return names;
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
    for (const std::string& assignment : parts.assignments) apply_option(selection, assignment);
    return selection;
  }
  const Module* module = find_module(family, spec);
  if (module == nullptr) {
    throw InputError(fmt::format("there is no module '{}' in the family {}; it has {}", spec,
                                 family.name, names_of(family.modules)));
  }
  Selection selection = with_defaults(spec, family, *module);
  const std::vector<std::string_view> parts = split(spec, ':');
  for (std::size_t i = 1; i < parts.size(); ++i) {
    for (const std::string_view assignment : split(parts[i], ','))
      apply_option(selection, assignment);
  }
  return selection;
}

Selection select_method(const std::string& spec) {
  Selection selection = select_module(interpolate_family(), spec);
  if (selection.module.is(Module::external))
    throw InputError(spec + " is an outside module, and only for measuring, as by `accuracy`");
  if (selection.module.interpolator == nullptr)
    throw InputError(spec + " is a peer, and only for `compare --family interpolate`");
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
