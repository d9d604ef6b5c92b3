// Each batch is triangulated together with the front. That mesh has every unfinished triangle, and
// also false ones over the ground that is already final. The frontier's edges are Delaunay in any
// subset that has their ends, so they are all there, and fence the false triangles in.

#include "algorithms/triangulate/streaming.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/partition.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench::streaming {

Triangulator::Triangulator(std::span<const Box> cells, std::function<void(const Triangles&)> take,
                           const Options& options)
    : boxes_(cells), cell_count_(cells.size()), take_(std::move(take)), options_(options) {
  check_thread_count(options.threads);
}

void Triangulator::add_cell(Points points, std::span<const std::uint64_t> ids) {
  if (next_cell_ == cell_count_) throw InputError("there are more cells than boxes");
  if (ids.size() != points.size()) throw InputError("there must be one id per point");
  check_points(points);
  if (!std::ranges::all_of(points, [&](Point p) { return boxes_[next_cell_].holds(p); }))
    throw InputError("a point lies outside the box of its cell, " + std::to_string(next_cell_));
  points_.insert(points_.end(), points.begin(), points.end());
  ids_.insert(ids_.end(), ids.begin(), ids.end());
  peak_points_ = std::max(peak_points_, points_.size());
  // Waiting for as many new points as old ones keeps the work linear when the front is large.
  if (++next_cell_ == cell_count_ ||
      points_.size() - front_size_ >= std::max(options_.batch, front_size_))
    advance();
}

void Triangulator::advance() {
  const Mesh mesh = tiled::triangulate(points_, {.threads = options_.threads});
  if (mesh.origin.empty()) {  // Fallback: the points so far are collinear.
    front_size_ = points_.size();
    return;
  }
  Buffer<std::uint8_t> given = mark_given(mesh);
  give_final(mesh, given);
  keep_front(mesh, given);
}

/// For each triangle, whether it covers ground that earlier batches finished.
Buffer<std::uint8_t> Triangulator::mark_given(const Mesh& mesh) const {
  Buffer<std::uint8_t> given(mesh.triangle_count(), 0);
  std::vector<bool> fence(mesh.halfedge_count());
  std::vector<TriangleId> pending;
  const auto reach = [&](HalfedgeId h) {
    if (std::exchange(given[h / 3], 1) == 0) pending.push_back(h / 3);
  };
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.origin[h] >= front_size_ ||
        !std::ranges::binary_search(frontier_, Segment{mesh.origin[h], mesh.target(h)}))
      continue;
    fence[h] = true;
    reach(h);
  }
  while (!pending.empty()) {
    const TriangleId t = pending.back();
    pending.pop_back();
    for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
      if (!fence[h]) reach(mesh.twin[h]);
    }
  }
  return given;
}

void Triangulator::give_final(const Mesh& mesh, std::span<std::uint8_t> given) const {
  constexpr std::size_t run = 16384;
  constexpr std::uint8_t newly = 2;
  parallel_for(options_.threads, (given.size() + run - 1) / run,
               [&](std::size_t part, std::size_t /*worker*/) {
                 for (std::size_t t = part * run; t < std::min(given.size(), (part + 1) * run);
                      ++t) {
                   if (given[t] != 0) continue;
                   const auto [a, b, c] = corners(mesh, static_cast<HalfedgeId>(3 * t));
                   const Circle circle = circumcircle(points_[a], points_[b], points_[c]);
                   if (!boxes_.find(
                           next_cell_, [&](const Box& box) { return may_meet(circle, box); },
                           [](std::size_t /*cell*/) { return true; }))
                     given[t] = newly;
                 }
               });
  std::vector<VertexId> out;
  for (std::size_t begin = 0; begin < given.size(); begin += run) {
    out.clear();
    for (std::size_t t = begin; t < std::min(given.size(), begin + run); ++t) {
      for (std::size_t k = 0; k < 3 && given[t] == newly; ++k)
        out.push_back(mesh.origin[3 * t + k]);
    }
    if (!out.empty()) take_({out, points_, ids_});
  }
}

void Triangulator::keep_front(const Mesh& mesh, std::span<const std::uint8_t> given) {
  Buffer<VertexId> numbers(points_.size(), none);
  frontier_.clear();
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    const bool open = given[h / 3] == 0;
    const HalfedgeId g = mesh.twin[h];
    if (!open && g != none) continue;
    numbers[mesh.origin[h]] = 0;
    if (!open) frontier_.push_back({mesh.origin[h], mesh.target(h)});
    if (open && g != none && given[g / 3] != 0)
      frontier_.push_back({mesh.target(h), mesh.origin[h]});
  }
  front_size_ = 0;
  for (std::size_t v = 0; v < numbers.size(); ++v) {
    if (numbers[v] == none) continue;
    points_[front_size_] = points_[v];
    ids_[front_size_] = ids_[v];
    numbers[v] = static_cast<VertexId>(front_size_++);
  }
  points_.resize(front_size_);
  ids_.resize(front_size_);
  for (Segment& edge : frontier_) edge = {numbers[edge.a], numbers[edge.b]};
  std::ranges::sort(frontier_);
}

Mesh triangulate(Points points, const Options& options, std::size_t* peak_points) {
  check_points(points);
  const Partition partition(points.size(),
                            points.size() / std::max<std::size_t>(options.batch / 4, 4) + 1,
                            [&](std::uint64_t i) { return points[i]; });
  std::vector<Box> boxes(partition.size());
  std::vector<std::vector<std::uint64_t>> members(partition.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t cell = partition.cell_of(points[i]);
    boxes[cell].add(points[i]);
    members[cell].push_back(i);
  }

  Mesh mesh;
  mesh.origin.reserve(6 * points.size());
  Triangulator stream(
      boxes,
      [&](const Triangles& done) {
        for (const VertexId v : done.corners)
          mesh.origin.push_back(static_cast<VertexId>(done.ids[v]));
      },
      options);
  std::vector<Point> cell;
  for (std::vector<std::uint64_t>& ids : members) {
    cell.clear();
    for (const std::uint64_t i : ids) cell.push_back(points[i]);
    stream.add_cell(cell, std::exchange(ids, {}));
  }
  if (peak_points != nullptr) *peak_points = stream.peak_points();
  connect_twins(mesh, points.size());
  return mesh;
}

}  // namespace tinbench::streaming
