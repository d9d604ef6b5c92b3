#include "harness/verify/examine.hpp"

#include <fmt/core.h>

#include "harness/families/common/verdicts.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/peers.hpp"

namespace tinbench {
namespace {

std::span<const double> values_in(const Outcome& outcome) {
  return outcome.answer->items<double>("values");
}

/// The first outcome of a prefix of the problem's script that fails, if any does. Without
/// `in_full`, or if the script is long, only a few are tried.
std::optional<Outcome> failing_prefix(Worker& worker, const Problem& problem, bool in_full) {
  const Arrays arrays = problem.arrays();
  const auto script = std::ranges::find(arrays, ArrayRef::Role::script, &ArrayRef::role);
  if (script == arrays.end()) return std::nullopt;
  const std::size_t length = script->size();
  const std::size_t stride = in_full && length <= 200 ? 1 : length / 3 + 1;
  for (std::size_t count = stride; count < length; count += stride) {
    Problem prefix = problem;
    prefix.array(script->name).value().resize(count);
    worker.load(prefix);
    Outcome outcome = worker.run(Worker::Mode::probe);
    if (!outcome.failed()) continue;
    outcome.prefix = std::move(prefix);
    return outcome;
  }
  return std::nullopt;
}

}  // namespace

void check_relation(const Relation& relation, std::span<const double> values,
                    const Contract& contract, Violations& violations) {
  const double slack = promised_precision(relation.problem.items<double>("heights"), contract);
  Clock untimed;
  oracle::Hull hull(oracle::cgal_delaunay(relation.problem.points(), untimed),
                    relation.problem.points());
  const char* cause = relation.rule == Rule::order
                          ? " with the points in another order"
                          : (relation.rule == Rule::offset ? " nearer to the origin" : "");
  for (std::size_t i = 0; i < values.size() && i < relation.expected.size(); ++i) {
    const double wanted = relation.expected[relation.order.empty() ? i : relation.order[i]];
    const Point p = relation.places[i];
    // On the hull, rounding may decide whether there is a value.
    if (std::isnan(wanted) || std::abs(values[i] - wanted) <= slack ||
        (std::isnan(values[i]) && !hull.surely_holds(p)))
      continue;
    const bool is_at_point = relation.rule == Rule::samples;
    add_violation(
        violations, relation.rule,
        is_at_point ? std::vector{static_cast<VertexId>(i)} : std::vector<VertexId>(),
        fmt::format("at ({}, {}) it gives {}, not {}{}", p.x, p.y, values[i], wanted, cause), p);
  }
}

Outcome examine(Worker& worker, const Problem& of_case, Worker::Mode mode) {
  const Selection& module = worker.selection();
  const auto run = [&](const Problem& input, Worker::Mode how) {
    worker.load(input);
    return worker.run(how);
  };
  const Problem posed = module.family->completed(of_case);
  Outcome outcome = run(posed, mode);
  if (outcome.ok()) {
    const bool in_full = mode == Worker::Mode::check && !module.module.is(Module::subprocess);
    if (std::optional<Outcome> earlier = failing_prefix(worker, posed, in_full))
      return std::move(*earlier);
  }
  const Contract& contract = module.settings.contract;
  if (!outcome.ok() || !module.family->interface.relations || !contract.promises_properties())
    return outcome;

  outcome.violations = judge_any_heights(posed.items<double>("heights"), contract,
                                         values_in(outcome), values_in(outcome).size())
                           .violations;
  for (Relation& relation : module.family->interface.relations(posed, module.settings)) {
    Outcome further =
        run(relation.reference ? *relation.reference : relation.problem, Worker::Mode::probe);
    if (further.ok() && relation.reference) {
      relation.expected.assign(values_in(further).begin(), values_in(further).end());
      further = run(relation.problem, Worker::Mode::probe);
    }
    const bool was_right = outcome.violations.empty();
    if (further.ok()) check_relation(relation, values_in(further), contract, outcome.violations);
    if (was_right && !outcome.violations.empty()) outcome.relation = relation;
    if (!further.failed()) continue;
    further.relation = relation;
    further.detail = fmt::format("{}, in the test '{}'", further.detail, name_of(relation.rule));
    return further;
  }
  outcome.detail.clear();
  if (!outcome.violations.empty()) {
    outcome.status = reports::Status::wrong;
    outcome.detail = describe(outcome.violations.front());
  }
  return outcome;
}

}  // namespace tinbench
