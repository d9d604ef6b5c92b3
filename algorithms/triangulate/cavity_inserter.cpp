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

/// Cuts a round into runs, and takes one site from each run at a time. The sites follow a curve, so
/// those are far apart, and each is near the last one of its run.
template <class Builder>
void insert_round(Builder& builder, CavityBatch& batch, VertexId begin, VertexId end) {
  const std::size_t shortest_run = tuning.batch_run;
  constexpr std::size_t fewest_runs = 6;
  std::size_t runs = std::min<std::size_t>((end - begin) / shortest_run, CavityBatch::most_sites);
  if (runs < fewest_runs) return insert_in_order(builder, begin, end);  // Fallback: a small round.

  std::array<CavityBatch::Member, CavityBatch::most_sites> heads{};
  std::array<VertexId, CavityBatch::most_sites> ends{};
  for (std::size_t i = 0; i < runs; ++i) {
    const auto first = static_cast<VertexId>(begin + (end - begin) * i / runs);
    insert_in_order(builder, first, first + 1);
    heads[i] = {builder.start() / 3 * 3, static_cast<std::uint16_t>(first + 1),
                static_cast<std::uint16_t>(i)};
    ends[i] = static_cast<VertexId>(begin + (end - begin) * (i + 1) / runs);
  }
  const auto insert_alone = [&](CavityBatch::Member& head, VertexId until) {
    builder.start_at(head.triangle);
    insert_in_order(builder, head.vertex, until);
    head.triangle = builder.start() / 3 * 3;
  };
  // Where cavities are long, as between contours, most of them meet, and batches do not pay.
  for (std::ptrdiff_t credit = 2 * runs; runs >= fewest_runs;) {
    if (credit <= 0) break;  // Fallback: too many clashes.
    const auto [refused, clashed, delayed] = batch.insert(std::span(heads).first(runs));
    credit += runs - 2 * std::popcount(refused | clashed) - 1;
    for (std::uint64_t left = refused; left != 0; left &= left - 1) {
      CavityBatch::Member& head = heads[std::countr_zero(left)];
      insert_alone(head, head.vertex + 1);  // Fallback: the batch refused it.
    }
    for (std::size_t i = runs; i-- > 0;) {
      heads[i].vertex += ~(clashed | delayed) >> i & 1;
      if (heads[i].vertex < ends[i]) [[likely]]
        continue;
      ends[i] = ends[--runs];
      heads[i] = {heads[runs].triangle, heads[runs].vertex, static_cast<std::uint16_t>(i)};
    }
  }
  for (std::size_t i = 0; i < runs; ++i) insert_alone(heads[i], ends[i]);
}

/// Follows the rounds of Order::brio, the last of which ends at `end`.
template <class Builder>
void insert_rounds(Builder& builder, CavityBatch& batch, VertexId end) {
  const VertexId begin = std::max<VertexId>(end / round_growth, 3);
  if (begin > 3) insert_rounds(builder, batch, begin);
  insert_round(builder, batch, begin, end);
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
      CavityBatch batch(sites.points, mesh, first, counters);
      insert_rounds(builder, batch, size);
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
