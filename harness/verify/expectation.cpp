#include "harness/verify/expectation.hpp"

#include <set>

#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/common/verdicts.hpp"
#include "oracles/verify.hpp"

namespace tinbench {
namespace {

template <class Indices>
std::vector<double> coordinates_of(const Indices& indices, Points points) {
  std::vector<double> numbers;
  for (const VertexId v : indices) numbers.insert(numbers.end(), {points[v].x, points[v].y});
  return numbers;
}

/// The answer of one of our modules; nothing if it declines.
std::optional<Answer> model_answer(const Selection& module, const Problem& posed) try {
  const std::string& like = module.settings.contract.like;
  return module.as_posed_to(like.empty() ? default_spec : like).run_here(posed);
} catch (const std::runtime_error&) {
  return std::nullopt;
}

}  // namespace

std::vector<double> numbers_in(const Port& port, std::span<const std::byte> rows) {
  const auto all = [&]<class Item>(Item) {
    const std::span items(reinterpret_cast<const Item*>(rows.data()), rows.size() / sizeof(Item));
    return std::vector<double>(items.begin(), items.end());
  };
  return port.type == Port::Type::indices ? all(VertexId()) : all(0.0);
}

std::vector<Fact> expect_of_mesh(const Selection& module, const Problem& posed,
                                 const Outcome& outcome, std::span<const Segment> segments) {
  const Contract& contract = module.settings.contract;
  const Points given = posed.points();
  const std::optional<Answer> model = model_answer(module, posed);
  const bool simplifies = module.family->is(Family::uses_heights);
  const bool is_exact = contract.allowances.tolerance == 0;
  const bool covers_all = model && is_exact && !contract.trimmed &&
                          !contract.allowances.partial_hull && posed.items<Point>("holes").empty();
  std::vector<double> boundary;
  std::set<VertexId> used;
  if (covers_all) {
    const Mesh& mesh = *model->mesh();
    const std::vector<Point> all = all_vertices(given, model->added());
    Violations none_expected;
    const Buffer<HalfedgeId> twin = match_edges(mesh, all.size(), none_expected);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (twin[h] == none)
        std::ranges::copy(coordinates_of(std::array{mesh.origin[h], mesh.target(h)}, all),
                          std::back_inserter(boundary));
      if (mesh.origin[h] < given.size() && !simplifies && !contract.dropped_vertices)
        used.insert(mesh.origin[h]);
    }
  }
  std::vector<double> wrong;
  const bool was_wrong =
      outcome.answer && std::ranges::all_of(outcome.answer->mesh()->origin, [&](VertexId v) {
        return v < given.size() + outcome.answer->added().size();
      });
  if (was_wrong)
    wrong = coordinates_of(outcome.answer->mesh()->origin,
                           all_vertices(given, outcome.answer->added()));

  const Box box = given.empty() ? Box{{0, 0}, {0, 0}} : bounding_box(given);
  const double size = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  const double extent = std::max(box.width(), box.height());
  const Box within = box.grown(0x1p-48 * size);
  const auto* ends = reinterpret_cast<const VertexId*>(segments.data());
  const auto* xy = reinterpret_cast<const double*>(given.data());
  return {
      {"positions", std::vector(xy, xy + 2 * given.size()), "", 2},
      {"box", std::vector{within.low.x, within.low.y, within.high.x, within.high.y},
       "Around the points.", 4},
      {"rounding", std::min(0x1p-22 * size + 1e-5 * extent, extent / 4),
       "How far the library's copy of a point may be from it."},
      {"reach", std::max(0x1p-38 * size, contract.allowances.tolerance * extent),
       "How far a vertex on a segment may be from it."},
      {"segments", coordinates_of(std::span(ends, 2 * segments.size()), given),
       "No edge may cross these.", 4},
      {"covers_all", covers_all},
      {"boundary", boundary, "Of the region to be covered.", 4},
      {"vertices_wanted", coordinates_of(used, given), "", 2},
      {"is_delaunay", is_exact && !contract.any_edges && !simplifies},
      {"allows_any_turn", contract.any_turn},
      {"allows_t_junctions", contract.t_junctions},
      {"was_wrong", was_wrong},
      {"wrong_answer", wrong, "The triangles that it gave.", 6},
  };
}

std::vector<Fact> expect_of_values(const Selection& module, const Problem& posed,
                                   const Outcome& outcome) {
  const Contract& contract = module.settings.contract;
  const Interface& interface = module.family->interface;
  const OutputPort& port = interface.outputs[0];
  const Problem& problem = outcome.relation ? outcome.relation->problem : posed;
  const std::optional<Answer> model = model_answer(module, problem);
  const std::vector<double> modelled =
      model ? numbers_in(port, port.bytes_in(*model)) : std::vector<double>();
  const std::span heights = problem.items<double>("heights");

  std::vector<double> expected;
  std::vector<double> order;
  double slack = promised_precision(heights, contract);
  if (outcome.relation) {
    if (!outcome.relation->reference) expected = outcome.relation->expected;
    order.assign(outcome.relation->order.begin(), outcome.relation->order.end());
  } else if (port.type == Port::Type::reals && (!interface.relations || !contract.like.empty()) &&
             !contract.approximate && contract.allowances.tolerance == 0) {
    expected = modelled;
    for (const double value : expected) slack = std::fmax(slack, 1e-6 * std::abs(value));
  }
  const bool has_range = contract.within_range && !heights.empty();
  const bool was_wrong = outcome.answer && !outcome.relation;
  const OutputPort& given = was_wrong && !interface.outputs.back().bytes_in(*outcome.answer).empty()
                                ? interface.outputs.back()
                                : port;
  return {
      {"output", std::string(port.name)},
      {"value_count", static_cast<double>(modelled.size())},
      {"values_are_optional", port.is_optional},
      {"expected", expected, "Anything goes where one is NaN.", port.columns},
      {"order", order, "Where each value is in the answer to the reference."},
      {"slack", slack},
      {"lowest", has_range ? std::ranges::min(heights) - slack : -Box::infinity},
      {"highest", has_range ? std::ranges::max(heights) + slack : Box::infinity},
      {"was_wrong", was_wrong},
      {"wrong_output", std::string(given.name)},
      {"wrong_answer",
       was_wrong ? numbers_in(given, given.bytes_in(*outcome.answer)) : std::vector<double>(),
       "What it gave.", given.columns},
  };
}

}  // namespace tinbench
