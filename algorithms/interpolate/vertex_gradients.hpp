#pragma once

#include <atomic>
#include <bit>
#include <optional>
#include <shared_mutex>
#include <unordered_map>
#include <vector>

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

/// The least-squares gradient at a vertex, from its neighbours up to any breakline on either side.
/// Around a whole vertex the weights are Laplace's over the squared distance, so as in Sibson's
/// method, a sphere-like quadratic gets its true gradient. Safe from many threads.
class VertexGradients {
 public:
  /// If it `remembers`, a whole vertex is fitted only once, and so is a large fan between walls.
  VertexGradients(const Terrain& terrain, bool remembers);

  [[nodiscard]] const Terrain& terrain() const { return terrain_; }

  /// At the origin of `corner`, on its side. NaN if the neighbours are all but in one line.
  [[nodiscard]] Point at(HalfedgeId corner) const {
    if (known_.empty()) return fit(corner);
    const Known& known = known_[terrain_.mesh().origin[corner]];
    const std::uint64_t x = known.x.load(std::memory_order_acquire);
    if (x == 0) return fit(corner);
    return {std::bit_cast<double>(~x), known.y.load(std::memory_order_relaxed)};
  }

 private:
  struct Known {
    std::atomic<std::uint64_t> x;  ///< With its bits inverted, so that 0 is no number.
    std::atomic<double> y;
  };

  [[nodiscard, gnu::noinline]] Point fit(HalfedgeId corner) const;
  [[nodiscard]] Point fit_from_wall(HalfedgeId first) const;
  [[nodiscard]] std::optional<Point> recall(HalfedgeId corner) const;

  const Terrain& terrain_;
  mutable Buffer<Known> known_;
  mutable std::shared_mutex fans_lock_;
  mutable std::unordered_map<HalfedgeId, Point> in_large_fans_;  ///< By corner.
};

}  // namespace tinbench
