#include "harness/families/common/relations.hpp"

#include <numeric>

#include "algorithms/core/hash.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/peers.hpp"

namespace tinbench {
namespace {

/// The same positions on a tilted plane. It must be reproduced within the hull.
Relation on_a_plane(const Problem& problem, const Settings& settings, const PlacesOf& places_of) {
  const Points points = problem.points();
  const Box box = bounding_box(points);
  const double size = std::max({box.width(), box.height(), min_coordinate});
  const auto plane = [&](Point p) { return 1 + dot(p - box.low, {3, -2}) / size; };
  Relation relation{Rule::planes, problem, places_of(problem, settings)};
  std::ranges::transform(points, relation.problem.array("heights").value().as<double>().begin(),
                         plane);
  Clock untimed;
  oracle::Hull hull(oracle::cgal_delaunay(points, untimed), points);
  for (const Point p : relation.places)
    relation.expected.push_back(hull.nearly_holds(p) ? plane(p) : no_value);
  return relation;
}

Relation in_another_order(const Problem& problem, const Settings& settings,
                          const PlacesOf& places_of) {
  std::vector<VertexId> order(problem.points().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [](VertexId v) { return hash(v); });
  if (std::ranges::is_sorted(order)) std::ranges::reverse(order);
  const Problem shuffled = with_points(problem, order);
  return {Rule::order, shuffled, places_of(shuffled, settings), {}, problem, order};
}

/// The data about 8,000 times its size from the origin, as a tile is in UTM; and the same shifted
/// back, which is exact.
Relation far_and_near(const Problem& problem, const Settings& settings, const PlacesOf& places_of) {
  const Box box = bounding_box(problem.points());
  const double size = std::max({box.width(), box.height(), min_coordinate});
  const Point shift = std::ldexp(1, std::ilogb(size) + 13) * Point{1, 1.5};
  const auto move = [](Problem& moved, const auto& by) {
    for (const ArrayRef& array : moved.arrays()) {
      if (array.role == ArrayRef::Role::positions || array.role == ArrayRef::Role::places)
        std::ranges::transform(array.as<Point>(), array.as<Point>().begin(), by);
    }
  };
  Relation relation{Rule::offset, problem};
  move(relation.problem, [&](Point p) { return p - box.low + shift; });
  merge_repeats(relation.problem);
  move(relation.reference.emplace(relation.problem), [&](Point p) { return p - shift; });
  relation.places = places_of(relation.problem, settings);
  return relation;
}

}  // namespace

std::vector<Relation> relations_at(const Problem& problem, const Settings& settings,
                                   const PlacesOf& places_of, bool follows_points) {
  const Contract& contract = settings.contract;
  std::vector<Relation> relations;
  if (problem.points().empty()) return relations;
  if (contract.reproduces_planes) relations.push_back(on_a_plane(problem, settings, places_of));
  if (contract.order_independent) {
    relations.push_back(in_another_order(problem, settings, places_of));
    if (!follows_points) relations.back().order.clear();
  }
  // Rounding to float32 or to integers would undo the shift's exactness.
  if (contract.offset_independent && !contract.float32 && !contract.int32)
    relations.push_back(far_and_near(problem, settings, places_of));
  return relations;
}

}  // namespace tinbench
