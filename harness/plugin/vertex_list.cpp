#include "harness/plugin/vertex_list.hpp"

#include <fmt/core.h>

#include <numeric>

#include "algorithms/core/kd_tree.hpp"

namespace tinbench {
namespace {

/// For each used vertex, the first input point at its position, or none.
std::vector<VertexId> match_exactly(Points vertices, const std::vector<bool>& used, Points input) {
  Buffer<Site> sorted = numbered(input);
  std::ranges::stable_sort(sorted, std::less<>(), &Site::point);
  std::vector<VertexId> matches(vertices.size(), none);
  for (std::size_t v = 0; v < vertices.size(); ++v) {
    if (!used[v]) continue;
    const auto found = std::ranges::lower_bound(sorted, vertices[v], std::less<>(), &Site::point);
    if (found != sorted.end() && found->point == vertices[v]) matches[v] = found->id;
  }
  return matches;
}

/// Matches further vertices to the input points that are not listed exactly, and returns how many.
std::size_t match_rounded(Points vertices, const std::vector<bool>& used, Points input,
                          std::vector<VertexId>& matches) {
  std::vector<VertexId> open;
  std::vector<Point> taken;
  for (VertexId v = 0; v < vertices.size(); ++v) {
    if (is_valid_point(vertices[v])) taken.push_back(vertices[v]);
    if (matches[v] == none && used[v] && is_valid_point(vertices[v])) open.push_back(v);
  }
  if (open.empty() || input.empty()) return 0;
  std::sort(taken.begin(), taken.end());
  std::vector<bool> is_free(input.size());
  for (std::size_t i = 0; i < input.size(); ++i)
    is_free[i] = !std::binary_search(taken.begin(), taken.end(), input[i]);

  // As far as single precision, or six digits of the extent, can move a point.
  const Box box = bounding_box(input);
  const double size = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  const double extent = std::max(box.width(), box.height());
  const double reach = std::min(0x1p-22 * size + 1e-5 * extent, extent / 4);
  const KdTree tree(input);
  std::vector<KdTree::Neighbour> nearest;
  std::size_t count = 0;
  for (const VertexId v : open) {
    tree.nearest(vertices[v], 1, reach, nearest);
    if (nearest.empty() || !is_free[nearest[0].id]) continue;
    is_free[matches[v] = nearest[0].id] = false;
    ++count;
  }
  return count;
}

}  // namespace

std::string hint_on_numbering(std::span<const VertexId> corners, std::size_t points) {
  if (corners.empty()) return "";
  const auto [low, high] = std::ranges::minmax(corners);
  return low > 0 && high == points ? "; its indices seem to start at 1, but must start at 0" : "";
}

void match_vertices(Answer& answer, Points input, std::map<std::string, double>& metrics) {
  const std::vector<Point> vertices(answer.added().begin(), answer.added().end());
  std::vector<Point> added;
  Mesh& mesh = *answer.mesh();
  const Buffer<VertexId> corners = std::exchange(mesh.origin, {});
  std::vector<bool> used(vertices.size());
  for (const VertexId v : corners) {
    if (v >= vertices.size())
      throw MalformedOutput(fmt::format("a triangle names vertex {}, but it lists {}{}",
                                        static_cast<std::int32_t>(v), vertices.size(),
                                        hint_on_numbering(corners, vertices.size())));
    used[v] = true;
  }
  std::vector<VertexId> matches = match_exactly(vertices, used, input);
  if (const std::size_t moved = match_rounded(vertices, used, input, matches); moved > 0)
    metrics["result.rounded_vertices"] = static_cast<double>(moved);

  const Box box = bounding_box(input);
  const Box reach = box.grown(0x1p-48 * std::max({-box.low.x, -box.low.y, box.high.x, box.high.y}));
  std::size_t beyond = 0;
  for (std::size_t v = 0; v < vertices.size(); ++v) {
    if (!used[v] || matches[v] != none) continue;
    if (is_valid_point(vertices[v]) && reach.holds(vertices[v])) {
      matches[v] = static_cast<VertexId>(input.size() + added.size());
      added.push_back(vertices[v]);
    } else {
      ++beyond;
    }
  }
  if (beyond > 0) metrics["result.frame_vertices"] = static_cast<double>(beyond);
  for (std::size_t h = 0; h < corners.size(); h += 3) {
    const std::array triangle{matches[corners[h]], matches[corners[h + 1]],
                              matches[corners[h + 2]]};
    if (std::ranges::count(triangle, none) == 0)
      mesh.origin.insert(mesh.origin.end(), triangle.begin(), triangle.end());
  }
  answer.array(Answer::added_array).value().assign(added);
}

}  // namespace tinbench
