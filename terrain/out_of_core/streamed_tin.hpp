#pragma once

#include "algorithms/triangulate/streaming.hpp"
#include "datasets/loading.hpp"
#include "datasets/store/point_store.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/out_of_core/memory_budget.hpp"

namespace tinbench::terrain {

/// How streamed triangles identify vertices: by position in the store, or by number in input order.
enum class Ids { places, numbers };

/// Streams the Delaunay triangles of a store, with a progress bar that says `doing`.
void stream_triangles(const PointStore& store, Ids ids, const streaming::Options& options,
                      const std::string& doing,
                      const std::function<void(const streaming::Triangles&)>& take);

/// Triangulates the sources out of core into a mesh file, with the same vertices and triangles as
/// in memory. Working files lie beside the output. Throws NotApplicable, before it writes, for what
/// cannot be streamed.
void stream_to_file(const std::vector<std::string>& sources, const LoadOptions& load,
                    MemoryBudget budget, streaming::Options options, const std::string& output,
                    bool binary, const SurfaceOptions& surface);

}  // namespace tinbench::terrain
