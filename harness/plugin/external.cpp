#include "harness/plugin/external.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/peers.hpp"
#include "harness/plugin/vertex_list.hpp"

namespace tinbench {
namespace {

bool has_only(std::string_view text, std::string_view marks) {
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           marks.find(c) != std::string_view::npos;
  });
}

void fill_in(const std::string& name, const std::string& value, std::string& command) {
  const std::string mark = "{" + name + "}";
  if (command.find(mark) == std::string::npos)
    throw InputError(fmt::format("{}={} has no effect: the command has no {}", name, value, mark));
  for (std::size_t at = 0; (at = command.find(mark, at)) != std::string::npos;)
    command.replace(at, mark.size(), value);
}

Module adapter_for(const Family& family, const ExternalSpec& spec) {
  if (spec.kind == "cmd") return command_module(family, spec.target, spec.stays_alive);
  if (spec.kind == "python")
    return python_module(
        family,
        {.name = spec.target, .interpreters = python_interpreters(), .keywords = spec.parameters});
  return spec.kind == "peer" ? peer_module(family, find_peer(spec.target))
                             : plugin_module(family, spec.target);
}

}  // namespace

bool is_external(std::string_view spec) {
  return std::ranges::any_of(std::array{"plugin:", "cmd:", "python:", "peer:"},
                             [&](const char* kind) { return spec.starts_with(kind); });
}

ExternalSpec::ExternalSpec(const Family& family, std::string_view spec)
    : kind(spec.substr(0, spec.find(':'))) {
  std::vector<std::string_view> pieces = split(spec.substr(kind.size() + 1), ':');
  if (kind == "peer") std::ranges::rotate(pieces, pieces.begin() + 1);
  auto piece = pieces.begin();
  for (; piece + 1 != pieces.end(); ++piece) {
    const std::string_view name = piece->substr(0, piece->find('='));
    const bool is_option =
        name == "threads" || std::ranges::count(family.interface.options, name, &Option::name) > 0;
    if (kind == "cmd" && *piece == "alive") {
      stays_alive = true;
    } else if (piece->starts_with("contract=")) {
      std::string terms(piece->substr(name.size() + 1));
      std::ranges::replace(terms, '+', ',');
      contract |= parse_contract(terms);
    } else if (kind == "peer" || (is_option && name != *piece)) {
      assignments.emplace_back(*piece);
    } else if (name != *piece && is_parameter(name, piece->substr(name.size() + 1))) {
      parameters[std::string(name)] = piece->substr(name.size() + 1);
    } else {
      break;
    }
  }
  target = join(std::vector<std::string>(piece, pieces.end()), ":");
  options_end = spec.size() - target.size() - 1;
  for (const auto& [name, value] : parameters) {
    if (kind == "cmd") fill_in(name, value, target);
  }
}

Module external_module(const Family& family, const ExternalSpec& spec) {
  Module module = adapter_for(family, spec);
  module.name = spec.kind;
  module.traits |= Module::external | Module::delaunay;
  module.options = family.interface.options;
  module.judge = family.interface.judge;
  module.run = [run = std::move(module.run), &family](const Problem& problem, Trial& trial) {
    if (family.is(Family::uses_heights) && problem.points().empty())
      throw NotApplicable("there are no points");
    Answer answer = run(problem, trial);
    if (!answer.added().empty()) match_vertices(answer, problem.points(), trial.metrics);
    return answer;
  };
  if (family.interface.wrap) module.run = family.interface.wrap(std::move(module.run));
  return module;
}

int fit_to_family(const Family& family, std::string_view spec) {
  const ExternalSpec parts(family, spec);
  if (parts.kind == "peer") return find_peer(parts.target).serves(family) ? 0 : -1;
  if (parts.kind != "cmd") return 0;
  // {in} says nothing, and any command may name {segments}. Each other input that it names counts
  // for more than one that it leaves out.
  const std::vector<std::string> own = placeholders_of(family.interface);
  int named = 0;
  int unnamed = 0;
  for (std::size_t i = 1; i < family.interface.inputs.size(); ++i) {
    if (own[i] != "{segments}" && !family.interface.inputs[i].is_optional)
      ++(parts.target.find(own[i]) != std::string::npos ? named : unnamed);
  }
  return std::max(0, 4 * named - unnamed);
}

bool is_parameter(std::string_view name, std::string_view value) {
  return has_only(name, "_-") && has_only(value, "_-+.");
}

std::string counter_key(std::string_view name) {
  std::string key = "count.";
  for (const char c : name.substr(0, 60)) key += has_only({&c, 1}, "_-") ? c : '_';
  return key;
}

Answer stand_in_answer(const Problem& problem, const Trial& trial) {
  Answer answer = trial.stand_in();
  if (answer.mesh() != nullptr) answer.mesh()->twin.clear();
  if (answer.added().empty()) return answer;
  std::vector<Point> vertices(problem.points().begin(), problem.points().end());
  std::ranges::copy(answer.added(), std::back_inserter(vertices));
  answer.array(Answer::added_array).value().assign(vertices);
  return answer;
}

}  // namespace tinbench
