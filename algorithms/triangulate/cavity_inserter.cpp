#include "algorithms/triangulate/cavity_inserter.hpp"

#include <limits>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/triangulate/cavity_batch.hpp"
#include "algorithms/triangulate/cavity_builder.hpp"

namespace tinbench {
namespace {

template <class Builder>
[[gnu::noinline]] void insert_in_order(Builder& builder, VertexId begin, VertexId end) {
  with_best_instructions([&] {
    for (VertexId v = begin; v < end; ++v) builder.insert(v);
  });
}

/// Follows the rounds of Order::brio, the last of which ends at `end`.
template <class Builder>
void insert_rounds(Builder& builder, CavityBatch& batch, const std::vector<VertexId>& repeats,
                   VertexId end) {
  const VertexId begin = std::max<VertexId>(end / round_growth, 3);
  // Fallback: a small round.
  if (end - begin < CavityBatch::fewest_runs * tuning.batch_run)
    return insert_in_order(builder, 3, end);
  insert_rounds(builder, batch, repeats, begin);
  for (const CavityBatch::Run& run : batch.insert_round(begin, end, repeats)) {
    builder.start_at(3 * run.triangle);
    insert_in_order(builder, run.begin, run.end);
  }
}

}  // namespace

std::uint32_t CavityInserter::triangulate(Sites& sites, Mesh& mesh, TriangleId first,
                                          Counters* counters, Pace pace) {
  if (!move_triangle_to_front(sites)) return 0;
  const VertexId size = sites.size();
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  sites.points.push_back({nan, nan});
  sites.ids.push_back(ghost);
  scratch_.frontier.resize(2 * std::size_t{size} + 6);
  scratch_.slots.resize(size + 5);
  scratch_.rim.resize(size + 5);
  scratch_.fan.resize(size + 1);
  const std::uint32_t count = with_kernel(counters, [&](auto kernel) {
    CavityBuilder builder(kernel, sites, mesh, first, scratch_);
    if (pace == Pace::in_batches && size <= tuning.batch_vertices) {  // Fallback: a large tile.
      CavityBatch batch(sites.points, mesh, first, scratch_.packed, counters);
      insert_rounds(builder, batch, scratch_.repeats, size);
    } else if (pace == Pace::along_hull) {
      with_best_instructions([&] {
        for (VertexId v = 3; v < size; ++v) builder.insert_near_hull(v);
      });
    } else {
      insert_in_order(builder, 3, size);
    }
    return builder.finish();
  });
  sites.points.pop_back();
  sites.ids.pop_back();
  return count;
}

}  // namespace tinbench
