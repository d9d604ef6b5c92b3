#include "algorithms/core/kd_tree.hpp"
#include "algorithms/measure/volume.hpp"

namespace tinbench {

std::vector<std::vector<Point>> join_zero_line(std::span<const std::array<Point, 2>> pieces) {
  std::vector<Point> starts;
  for (const auto& piece : pieces) starts.push_back(piece[0]);
  const KdTree tree(starts);
  std::vector<VertexId> onward(pieces.size(), none);
  std::vector<bool> follows(pieces.size());
  std::vector<KdTree::Neighbour> near;
  for (VertexId i = 0; i < pieces.size(); ++i) {
    // Two triangles work out their shared crossing each by itself, so the ends differ by rounding.
    const auto [from, to] = pieces[i];
    const double gap =
        1e-7 * std::sqrt(squared_length(to - from)) + 1e-12 * (std::abs(to.x) + std::abs(to.y));
    tree.nearest(to, 8, gap, near, i);
    const auto free = std::ranges::find_if(near, [&](const auto& n) { return !follows[n.id]; });
    if (free == near.end()) continue;
    onward[i] = free->id;
    follows[free->id] = true;
  }

  std::vector<std::vector<Point>> lines;
  std::vector<bool> used(pieces.size());
  for (const bool rings : {false, true}) {
    for (VertexId first = 0; first < pieces.size(); ++first) {
      if (used[first] || follows[first] != rings) continue;
      std::vector<Point>& line = lines.emplace_back(1, starts[first]);
      for (VertexId i = first; i != none && !used[i]; i = onward[i]) {
        used[i] = true;
        line.push_back(onward[i] != none ? starts[onward[i]] : pieces[i][1]);
      }
    }
  }
  return lines;
}

}  // namespace tinbench
