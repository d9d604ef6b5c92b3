#include "algorithms/core/median_split.hpp"
#include "algorithms/locate/answer_queries.hpp"

namespace tinbench::locate {
namespace {

class Quadtree {
 public:
  Quadtree(const Mesh& mesh, Points points) : nodes_(1) {
    constexpr TriangleId sampled = 4;
    Buffer<Site> corners;  // Their ids are half-edges.
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3 * sampled) {
      corners.push_back({points[mesh.origin[h]], h});
    }
    if (!corners.empty()) build(0, corners);
  }

  [[nodiscard]] HalfedgeId near(Point p) const {
    const Node* node = nodes_.data();
    while (node->children != 0) {
      node =
          &nodes_[node->children + (p.x > node->centre.x ? 1 : 0) + (p.y > node->centre.y ? 2 : 0)];
    }
    return node->start;
  }

 private:
  struct Node {
    Point centre{0, 0};
    std::uint32_t children = 0;  ///< The first of four, or 0 in a leaf.
    HalfedgeId start = 0;
  };

  /// Each node halves the bounding box of its own points, which bounds the depth by the exponent
  /// range of the coordinates.
  void build(std::size_t node, std::span<Site> corners) {
    constexpr std::size_t leaf_size = 8;
    nodes_[node].start = corners[corners.size() / 2].id;
    if (corners.size() <= leaf_size) return;
    Box box;
    for (const Site& corner : corners) box.add(corner.point);
    const Point centre = box.centre();
    const auto split = [&](auto begin, auto end, double Point::*along) {
      return std::partition(begin, end,
                            [&](const Site& s) { return s.point.*along <= centre.*along; });
    };
    const auto middle = split(corners.begin(), corners.end(), &Point::y);
    const std::array ends{corners.begin(), split(corners.begin(), middle, &Point::x), middle,
                          split(middle, corners.end(), &Point::x), corners.end()};
    if (ends[1] == corners.end()) return;

    const auto children = static_cast<std::uint32_t>(nodes_.size());
    nodes_.resize(children + 4, {.start = nodes_[node].start});
    nodes_[node].centre = centre;
    nodes_[node].children = children;
    for (std::size_t k = 0; k < 4; ++k) {
      if (ends[k] != ends[k + 1]) build(children + k, {ends[k], ends[k + 1]});
    }
  }

  std::vector<Node> nodes_;
};

}  // namespace

Buffer<TriangleId> by_quadtree(const Problem& problem) {
  const Quadtree tree(problem.mesh, problem.points);
  return jump_and_walk(problem, [&](HalfedgeId /*last*/, Point p) { return tree.near(p); });
}

}  // namespace tinbench::locate
