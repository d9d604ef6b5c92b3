#include "algorithms/core/kd_tree.hpp"
#include <bit>
#include <mutex>

#include "algorithms/core/lanes.hpp"
#include "algorithms/core/oriented_box.hpp"
#include "algorithms/core/tuning.hpp"

namespace tinbench {

namespace {

/// Returns the size of the lower part. The median of a sample is usually near enough, and then one
/// pass does.
std::size_t split_near_middle(std::span<Site> sites, Axis axis) {
  const std::size_t half = sites.size() / 2;
  if (sites.size() > 40) {
    const double Point::*along = axis == Axis::x ? &Point::x : &Point::y;
    std::array<double, 255> sample;  // NOLINT(*-member-init)
    const std::size_t count = sites.size() > 4096 ? sample.size() : (sites.size() > 256 ? 31 : 9);
    for (std::size_t i = 0; i < count; ++i)
      sample[i] = sites[(2 * i + 1) * sites.size() / (2 * count)].point.*along;
    std::nth_element(sample.begin(), sample.begin() + count / 2, sample.begin() + count);
    const std::size_t below = partition_below(sites, along, sample[count / 2]);
    if (8 * below >= 3 * sites.size() && 8 * below <= 5 * sites.size()) return below;
    below < half ? split_at(sites.subspan(below), half - below, axis)
                 : split_at(sites.first(below), half, axis);
  } else if (half > 0) {
    split_at(sites, half, axis);
  }
  return half;
}

}  // namespace

Buffer<Site> numbered(Points points) {
  Buffer<Site> sites(points.size());
  for (VertexId i = 0; i < points.size(); ++i) sites[i] = {points[i], i};
  return sites;
}

struct KdTree::Outlines {
  std::once_flag once;
  std::vector<OrientedBox> boxes;  ///< By node.
};

KdTree::KdTree(Points points) : KdTree(numbered(points)) {}

KdTree::KdTree(Buffer<Site> sites)
    : sites_(std::move(sites)), outlines_(std::make_shared<Outlines>()) {
  constexpr std::size_t leaf_size = 12;
  nodes_.resize(2 * std::bit_ceil(sites_.size() / leaf_size + 1));
  nodes_[1].end = static_cast<std::uint32_t>(sites_.size());
  const auto sites_of = [&](const Node& node) {
    return std::span(sites_).subspan(node.begin, node.end - node.begin);
  };
  // Depth first, so that the lower levels work in cache. A sample shows which side is the longer.
  const auto split = [&](const auto& self, std::size_t i) -> void {
    Node& node = nodes_[i];
    const std::span<Site> own = sites_of(node);
    const bool is_leaf = 2 * i >= nodes_.size();
    Pair low = both(Box::infinity);
    Pair high = -low;
    for (std::size_t k = 0, step = is_leaf ? 1 : own.size() / 16 + 1; k < own.size(); k += step) {
      low = min(low, load_pair(own[k].point));
      high = max(high, load_pair(own[k].point));
    }
    if (!is_leaf) {
      node.axis = high[0] - low[0] >= high[1] - low[1] ? Axis::x : Axis::y;
      const auto half = static_cast<std::uint32_t>(split_near_middle(own, node.axis));
      Node* halves = &nodes_[2 * i];
      halves[0].begin = node.begin;
      halves[0].end = halves[1].begin = node.begin + half;
      halves[1].end = node.end;
      self(self, 2 * i);
      self(self, 2 * i + 1);
      low = min(load_pair(halves[0].box.low), load_pair(halves[1].box.low));
      high = max(load_pair(halves[0].box.high), load_pair(halves[1].box.high));
      node.cut = node.axis == Axis::x ? halves[1].box.low.x : halves[1].box.low.y;
    }
    node.box = {{low[0], low[1]}, {high[0], high[1]}};
  };
  split(split, 1);
}

const KdTree::Outlines& KdTree::outlines() const {
  std::call_once(outlines_->once, [&] {
    for (const Node& node : nodes_)
      outlines_->boxes.emplace_back(std::span(sites_).subspan(node.begin, node.end - node.begin),
                                    node.box.width() >= node.box.height() ? Axis::x : Axis::y);
  });
  return *outlines_;
}

/// Visits the leaves within a squared distance of p, which may shrink; the nearer child first.
template <class Visit>
void KdTree::search_from_afar(Point p, const double& limit, const Visit& visit) const {
  const std::vector<OrientedBox>& boxes = outlines().boxes;
  const auto reach = [&](std::size_t node) {
    return std::pair(
        std::max(squared_distance(nodes_[node].box, p), boxes[node].squared_distance(p)), node);
  };
  std::array<std::pair<double, std::size_t>, 32> pending;
  std::size_t size = 0;
  for (pending[size++] = reach(1); size > 0;) {
    const auto [distance, node] = pending[--size];
    if (distance > limit) continue;
    if (node >= nodes_.size() / 2) {
      for (std::uint32_t i = nodes_[node].begin; i < nodes_[node].end; ++i) visit(sites_[i]);
    } else {
      std::tie(pending[size + 1], pending[size]) =
          std::minmax({reach(2 * node), reach(2 * node + 1)});
      size += 2;
    }
  }
}

template <class Less>
void KdTree::collect(Point p, std::size_t count, double radius, std::vector<Neighbour>& found,
                     VertexId skip, const Less& less) const {
  found.clear();
  if (count == 0) return;
  Neighbour limit{radius * radius, none};
  const auto offer = [&](const Site& site) {
    const Neighbour candidate{squared_length(site.point - p), site.id};
    if (!less(candidate, limit) || site.id == skip) return;
    if (found.size() == count) {
      std::ranges::pop_heap(found, less);
      found.pop_back();
    }
    found.push_back(candidate);
    std::ranges::push_heap(found, less);
    if (found.size() == count) limit = found.front();
  };
  const std::size_t most_nodes = tuning.search_nodes > 0
                                     ? tuning.search_nodes + 2 * std::min(count, sites_.size())
                                     : nodes_.size();
  std::size_t entered = 0;
  search(
      p,
      [&](const Box& box) {
        return squared_distance(box, p) <= limit.squared_distance && ++entered <= most_nodes;
      },
      offer);
  if (entered > most_nodes) {  // Fallback: many boxes are about equally near.
    found.clear();
    limit.id = none;
    search_from_afar(p, limit.squared_distance, offer);
  }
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
