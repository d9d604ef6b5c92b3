#pragma once

#include <array>
#include <numeric>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"
#include "oracles/exact.hpp"

namespace tinbench::oracle {

/// A bounding-volume hierarchy over the triangles of a mesh. Requires: valid indices.
class TriangleTree {
 public:
  TriangleTree(const Mesh& mesh, Points points)
      : mesh_(mesh), points_(points), order_(mesh.triangle_count()), boxes_(order_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    arrange(0, order_.size());
  }

  [[nodiscard]] std::array<Point, 3> corners(TriangleId t) const {
    const VertexId* v = &mesh_.origin[3 * std::size_t{t}];
    return {points_[v[0]], points_[v[1]], points_[v[2]]};
  }

  /// Calls visit(t) for at least the triangles that come within `margin` of the segment from a to
  /// b.
  template <class Visit>
  void visit_along(Point a, Point b, double margin, const Visit& visit) const {
    const Box span = bounding_box(std::array{a, b});
    const auto meets = [&](const Box& tight) {
      const Box box = tight.grown(margin);
      if (!box.meets(span)) return false;
      int sides = 0;
      for (const Point corner :
           {box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}})
        sides += turn(a, b, corner);
      return std::abs(sides) < 4;
    };
    search(0, order_.size(), meets, visit);
  }

 private:
  /// The middle triangle of a range splits the rest, and has the box of them all.
  void arrange(std::size_t begin, std::size_t end) {
    if (begin == end) return;
    const std::span range = std::span(order_).subspan(begin, end - begin);
    Box& box = boxes_[begin + range.size() / 2];
    for (const TriangleId t : range) {
      for (const Point p : corners(t)) box.add(p);
    }
    const auto axis = box.width() > box.height() ? &Point::x : &Point::y;
    std::ranges::nth_element(range, range.begin() + std::ssize(range) / 2, {}, [&](TriangleId t) {
      const auto [a, b, c] = corners(t);
      return a.*axis + b.*axis + c.*axis;
    });
    arrange(begin, begin + range.size() / 2);
    arrange(begin + range.size() / 2 + 1, end);
  }

  template <class Meets, class Visit>
  void search(std::size_t begin, std::size_t end, const Meets& meets, const Visit& visit) const {
    const std::size_t middle = begin + (end - begin) / 2;
    if (begin == end || !meets(boxes_[middle])) return;
    visit(order_[middle]);
    search(begin, middle, meets, visit);
    search(middle + 1, end, meets, visit);
  }

  const Mesh& mesh_;
  Points points_;
  std::vector<TriangleId> order_;
  std::vector<Box> boxes_;
};

}  // namespace tinbench::oracle
