#include "algorithms/triangulate/cavity_batch.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/cavity_lanes.hpp"

namespace tinbench {

CavityBatch::CavityBatch(Points points, Mesh& mesh, TriangleId first,
                         Buffer<PackedTriangle>& triangles, Counters* counters)
    : points_(points.data()),
      coarse_(points),
      ghost_(static_cast<VertexId>(points.size() - 1)),
      mesh_(mesh),
      first_(first),
      counters_(counters) {
  static_assert(Tuning().batch_vertices == most_vertices);
  triangles.clear();
  triangles.resize(2 * std::size_t{ghost_} - 1);
  triangles.back() = {};
  triangles_ = triangles;
}

const std::vector<CavityBatch::Run>& CavityBatch::insert_round(VertexId begin, VertexId end,
                                                               std::span<const VertexId> repeats) {
  pack_triangles(mesh_, first_, triangles_.first(2 * begin - 2));
  for (const VertexId v : repeats) triangles_[2 * v - 2] = triangles_[2 * v - 1] = {};

  std::size_t count = std::min<std::size_t>((end - begin) / tuning.batch_run, most_runs);
  if (count > 8) count -= count % 8;
  std::array<Run, most_runs> runs{};
  for (std::size_t i = 0; i < count; ++i) {
    // The round before went the other way along the curve, and its triangles stay near their sites.
    const TriangleId last = 2 * begin - 3;
    auto near = static_cast<TriangleId>(last - (last - last / round_growth) * i / count);
    while (triangles_[near].sides[0].apex == triangles_[near].sides[1].apex) --near;
    runs[i] = {static_cast<VertexId>(begin + (end - begin) * i / count),
               static_cast<VertexId>(begin + (end - begin) * (i + 1) / count), near};
  }
  left_out_.clear();
  if (!has_avx512() || !insert_with_avx512(runs.data(), count)) {
    with_widest_shuffles([&](auto width) {
      CavityLanes<decltype(width)::template lanes<float>>(*this).insert(runs.data(), count);
    });
  }
  unpack_triangles(triangles_.first(2 * end - 2), mesh_, first_);
  return left_out_;
}

[[gnu::noinline]] void CavityBatch::leave_out(const Run& run) {
  if (run.begin == run.end) return;
  std::fill_n(&triangles_[2 * run.begin - 2], 2 * (run.end - run.begin), PackedTriangle{});
  left_out_.push_back({run.begin, run.end, first_ + run.triangle});
}

[[gnu::noinline]] bool CavityBatch::conflicts(VertexId site, TriangleId t) const {
  const auto& sides = triangles_[t].sides;
  return with_kernel(counters_, [&](auto kernel) {
    return in_conflict(kernel, points_, {sides[0].apex, sides[1].apex, sides[2].apex},
                       points_[site], ghost_);
  });
}

[[gnu::noinline]] bool CavityBatch::leave_ghost(TriangleId& t) const {
  for (const PackedTriangle::Side side : triangles_[t].sides) {
    if (side.apex != ghost_) continue;
    t = side.neighbour;
    return true;
  }
  return false;
}

}  // namespace tinbench
