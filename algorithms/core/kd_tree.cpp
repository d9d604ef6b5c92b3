#include "algorithms/core/kd_tree.hpp"

#include <bit>

namespace tinbench {

Buffer<Site> numbered(Points points) {
  Buffer<Site> sites(points.size());
  for (VertexId i = 0; i < points.size(); ++i) sites[i] = {points[i], i};
  return sites;
}

KdTree::KdTree(Points points) : KdTree(numbered(points)) {}

KdTree::KdTree(Buffer<Site> sites) : sites_(std::move(sites)) {
  constexpr std::size_t leaf_size = 12;
  nodes_.resize(2 * std::bit_ceil(sites_.size() / leaf_size + 1));
  nodes_[1].end = static_cast<std::uint32_t>(sites_.size());
  for (std::size_t i = 1; i < nodes_.size(); ++i) {
    Node& node = nodes_[i];
    const auto own = std::span(sites_).subspan(node.begin, node.end - node.begin);
    for (const Site& site : own) node.box.add(site.point);
    if (2 * i >= nodes_.size()) continue;

    const auto half = static_cast<std::uint32_t>(own.size() / 2);
    node.axis = node.box.width() >= node.box.height() ? Axis::x : Axis::y;
    split_at(own, half, node.axis);
    node.cut = Box::infinity;
    for (const Site& site : own.subspan(half)) {
      node.cut = std::min(node.cut, node.axis == Axis::x ? site.point.x : site.point.y);
    }
    nodes_[2 * i].begin = node.begin;
    nodes_[2 * i].end = nodes_[2 * i + 1].begin = node.begin + half;
    nodes_[2 * i + 1].end = node.end;
  }
}

template <class Less>
void KdTree::collect(Point p, std::size_t count, double radius, std::vector<Neighbour>& found,
                     VertexId skip, const Less& less) const {
  found.clear();
  if (count == 0) return;
  Neighbour limit{radius * radius, none};
  search(
      p, [&](const Box& box) { return squared_distance(box, p) <= limit.squared_distance; },
      [&](const Site& site) {
        const Neighbour candidate{squared_length(site.point - p), site.id};
        if (!less(candidate, limit) || site.id == skip) return;
        if (found.size() == count) {
          std::ranges::pop_heap(found, less);
          found.pop_back();
        }
        found.push_back(candidate);
        std::ranges::push_heap(found, less);
        if (found.size() == count) limit = found.front();
      });
  std::ranges::sort_heap(found, less);
}

void KdTree::nearest(Point p, std::size_t count, double radius, std::vector<Neighbour>& found,
                     VertexId skip) const {
  collect(p, count, radius, found, skip, std::less<>());
}

void KdTree::nearest_by_position(Points positions, Point p, std::size_t count, double radius,
                                 std::vector<Neighbour>& found) const {
  collect(p, count, radius, found, none, [positions](Neighbour a, Neighbour b) {
    if (a.squared_distance != b.squared_distance) return a.squared_distance < b.squared_distance;
    return b.id == none || positions[a.id] < positions[b.id];
  });
}

}  // namespace tinbench
