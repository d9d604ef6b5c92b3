#include "algorithms/core/conflict.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/terrain.hpp"
#include "algorithms/polygon/polygon.hpp"
#include "algorithms/triangulate/triangulate.hpp"
#include "harness/contract.hpp"
#include "harness/triangulators.hpp"
#include "harness/verify/sketch.hpp"
#include "oracles/verify.hpp"
#include "python/bindings/arrays.hpp"

namespace tinbench::python {
namespace {

nb::tuple triangulate_array(const PointArray& points, const std::string& spec, int threads) {
  Mesh mesh =
      without_gil([&] { return triangulate_points(span_of<Point>(points), spec, threads); });
  return nb::make_tuple(to_array<std::int32_t>(std::move(mesh.origin), 3),
                        to_array<std::uint32_t>(std::move(mesh.twin), 3));
}

/// As triangulate_array(), then the points that are added where segments cross.
nb::tuple constrain_array(const PointArray& points, const SegmentArray& segments,
                          const PointArray& holes, int threads) {
  std::vector<Point> added;
  Mesh mesh = without_gil([&] {
    check_points(span_of<Point>(holes));
    Tin tin(span_of<Point>(points), {}, threads);
    for (const auto [a, b] : span_of<Segment>(segments)) tin.insert_segment(a, b);
    std::ranges::copy(tin.points().subspan(points.shape(0)), std::back_inserter(added));
    return mesh_outside_holes(std::move(tin), span_of<Point>(holes));
  });
  return nb::make_tuple(to_array<std::int32_t>(std::move(mesh.origin), 3),
                        to_array<std::uint32_t>(std::move(mesh.twin), 3),
                        to_array<double>(std::move(added), 2));
}

nb::tuple polygon_array(const PointArray& points, const IndexArray& ring_starts) {
  PolygonMesh found = without_gil(
      [&] { return triangulate_polygon(span_of<Point>(points), span_of<VertexId>(ring_starts)); });
  return nb::make_tuple(to_array<std::int32_t>(std::move(found.mesh.origin), 3),
                        to_array<std::uint32_t>(std::move(found.mesh.twin), 3),
                        to_array<double>(std::move(found.added), 2));
}

/// Holds its own copy of a triangulation, which the caller's arrays can then no longer harm.
class Locator {
 public:
  Locator(const PointArray& points, const TriangleArray& triangles)
      : points_(copy_of<std::vector<Point>>(points)),
        terrain_(points_, std::vector<double>(points_.size()), checked_mesh(triangles), {}, false) {
    points_ = std::vector<Point>();
  }

  [[nodiscard]] nb::object find(const PointArray& queries) const {
    return to_array<std::int32_t>(without_gil([&] {
      std::vector<std::int32_t> found;
      HalfedgeId hint = 0;
      const auto usable = [](double value) { return std::abs(value) < min_coordinate ? 0 : value; };
      for (const Point p : span_of<Point>(queries)) {
        const HalfedgeId edge = terrain_.locate({usable(p.x), usable(p.y)}, hint).edge;
        found.push_back(edge == none ? -1 : static_cast<std::int32_t>(edge / 3));
      }
      return found;
    }));
  }

 private:
  [[nodiscard]] Mesh checked_mesh(const TriangleArray& triangles) const {
    check_points(points_);
    Mesh mesh{copy_of<Buffer<VertexId>>(triangles)};
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
      const auto [a, b, c] = corners(mesh, h);
      if (std::max({a, b, c}) >= points_.size() ||
          orientation(points_[a], points_[b], points_[c]) <= 0)
        throw InputError("the arrays have been changed since they were triangulated");
    }
    connect_twins(mesh, points_.size());
    return mesh;
  }

  std::vector<Point> points_;  ///< Only while it is built.
  Terrain terrain_;
};

using Finding = std::tuple<std::string, std::vector<VertexId>, std::string>;

/// The findings, a picture if there are few points, and what the contract excused.
std::tuple<std::vector<Finding>, std::string, std::string> verify_arrays(
    const PointArray& point_array, const TriangleArray& triangles, const SegmentArray& segments,
    bool delaunay, bool partial, const std::string& terms) {
  constexpr std::size_t most_drawn = 200;
  const Contract contract = parse_contract(terms);
  Dataset data{.name = "the points", .points = copy_of<std::vector<Point>>(point_array)};
  check_points(data.points);
  conform_input(data, {.float32 = contract.float32, .int32 = contract.int32});
  const Points points = data.points;
  std::map<std::string, double> allowed;
  Mesh mesh{copy_of<Buffer<VertexId>>(triangles)};
  reverse_if_clockwise(mesh, points);
  using Edges = VerifyOptions::Edges;
  const Violations violations = verify_under(
      contract, mesh, points,
      {delaunay ? Edges::delaunay : Edges::any, span_of<Segment>(segments), partial}, allowed);
  std::vector<Finding> findings;
  for (const Violation& v : violations) findings.emplace_back(name_of(v.rule), v.points, v.detail);
  const bool drawn = !violations.empty() && points.size() <= most_drawn;
  return {findings,
          drawn ? draw_failure(sketch_of(points, span_of<Segment>(segments), mesh, violations,
                                         describe(violations[0])))
                : "",
          describe_allowed(allowed)};
}

}  // namespace

void bind_triangulation(nb::module_& module) {
  using Released = nb::call_guard<nb::gil_scoped_release>;
  module.def("triangulate", triangulate_array);
  module.def("constrain", constrain_array);
  module.def("polygon", polygon_array);
  module.def("verify", verify_arrays, Released());
  nb::class_<Locator>(module, "Locator")
      .def(nb::init<const PointArray&, const TriangleArray&>(), Released())
      .def("find", &Locator::find);
}

}  // namespace tinbench::python
