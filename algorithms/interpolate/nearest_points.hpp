#pragma once

#include <array>
#include <vector>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

/// Finds what KdTree::nearest_by_position() does, for several queries at once. If they are close,
/// as on a row of a grid, they share one search of the tree, and choose among its points in vector
/// lanes. One object serves one thread.
class NearestPoints {
 public:
  static constexpr std::size_t group_size = 8;

  /// `tree` is that of `points`.
  NearestPoints(const KdTree& tree, Points points, std::size_t count, double radius = Box::infinity)
      : tree_(tree), points_(points), count_(count), radius_(radius) {}

  /// Requires: from 1 to group_size queries.
  void find(Points group);

  /// The neighbours of one of those queries.
  std::vector<KdTree::Neighbour>& of(std::size_t query) { return found_[query]; }

  /// Calls visit(indices) after find(), for groups of the queries that are on a terrain; with a
  /// null one, of all.
  template <class Visit>
  void for_each_group(Points queries, const Terrain* terrain, const Visit& visit) {
    const std::vector<std::size_t> inside = queries_on(terrain, queries);
    std::array<Point, group_size> group{};
    for (std::size_t first = 0; first < inside.size(); first += group_size) {
      const auto some =
          std::span(inside).subspan(first, std::min(group_size, inside.size() - first));
      for (std::size_t i = 0; i < some.size(); ++i) group[i] = queries[some[i]];
      find(Points(group).first(some.size()));
      visit(some);
    }
  }

 private:
  static constexpr std::size_t most_candidates = 256;
  static constexpr std::size_t most_neighbours = 48;

  /// For each rank, and each query: a squared distance in units of reach_, rounded down, with the
  /// index of its candidate in the low bits.
  using Ranks = std::array<std::array<float, group_size>, most_neighbours + 1>;

  static std::vector<std::size_t> queries_on(const Terrain* terrain, Points queries);
  [[nodiscard]] bool collect_candidates(const Box& box);
  template <std::size_t Width>
  void rank_candidates(Points group, Point centre, Ranks& ranks) const;
  [[nodiscard]] bool choose(Point p, std::size_t query, const Ranks& ranks);

  const KdTree& tree_;
  Points points_;
  std::size_t count_;
  double radius_;
  double reach_ = 0;  ///< A guess at how far the furthest neighbour is, from the last groups.
  Buffer<Site> candidates_;
  std::size_t candidate_count_ = 0;
  std::array<std::vector<KdTree::Neighbour>, group_size> found_;
};

}  // namespace tinbench
