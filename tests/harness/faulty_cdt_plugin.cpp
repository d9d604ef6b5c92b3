// A constrained triangulator with planted faults, as planted.hpp describes. With none, it is right.
// It removes the triangles that a segment crosses, and fills the polygon on each side anew.

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <map>
#include <set>

#include "algorithms/core/conflict.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/plugin/tinbench_plugin.h"
#include "tests/harness/planted.hpp"

namespace {

using namespace tinbench;
using Edge = std::pair<VertexId, VertexId>;
using Chain = std::vector<VertexId>;

/// The plug-in returns this as its failure code.
struct Failure {
  int code;
};

class CavityTriangulator {
 public:
  explicit CavityTriangulator(Points points) : points_(points) {
    const Mesh mesh = tiled::triangulate(points);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h)
      apex_[{mesh.origin[h], mesh.target(h)}] = mesh.apex(h);
  }

  void insert(VertexId a, VertexId b) {
    while (planted("zero-length") && points_[a] == points_[b]) pause();
    a = first_at(a);
    b = first_at(b);
    if (planted("fan") && std::max(++segments_at_[a], ++segments_at_[b]) > 16) throw Failure{-2};
    while (a != b && !apex_.empty()) {
      a = insert_first_part(a, b);
      if (planted("through-vertex")) return;
    }
  }

  /// Restores the Delaunay criterion, which changes nothing unless a fault has lost a constraint.
  Mesh finish() {
    Mesh mesh;
    for (const auto& [edge, c] : apex_) {
      if (edge.first < edge.second && edge.first < c)
        add_triangle(mesh, edge.first, edge.second, c);
    }
    connect_twins(mesh, points_.size());
    const Kernel<false> kernel;
    int flips_left = 10000;
    flip_until_stable(mesh, [&](HalfedgeId h) {
      return !fixed_.contains(std::minmax({mesh.origin[h], mesh.target(h)})) &&
             is_illegal(kernel, mesh, points_.data(), h) &&
             is_flippable(kernel, mesh, points_.data(), h) && flips_left-- > 0;
    });
    return mesh;
  }

 private:
  [[nodiscard]] VertexId first_at(VertexId v) const {
    return static_cast<VertexId>(std::ranges::find(points_, points_[v]) - points_.begin());
  }

  [[nodiscard]] int side(VertexId a, VertexId b, VertexId v) const {
    return orientation(points_[a], points_[b], points_[v]);
  }

  void fix(VertexId a, VertexId b) {
    const Edge edge = std::minmax(a, b);
    if (!fixed_.insert(edge).second && planted("overlap")) fixed_.erase(edge);
  }

  /// Makes the edge from a to the first vertex on the way to b, and returns that vertex.
  VertexId insert_first_part(VertexId a, VertexId b) {
    for (auto at = apex_.lower_bound({a, 0}); at != apex_.end() && at->first.first == a; ++at) {
      const VertexId right = at->first.second;
      const VertexId left = at->second;
      for (const VertexId v : {right, left}) {
        if (v != b && !(side(a, b, v) == 0 && is_between(points_[a], points_[b], points_[v])))
          continue;
        if (planted("hull-segment") && v != b && !apex_.contains({a, v})) throw Failure{-3};
        fix(a, v);
        return v;
      }
      if (side(a, b, right) < 0 && side(a, b, left) > 0) return dig_cavity(a, b, left, right);
    }
    throw Failure{-1};
  }

  VertexId dig_cavity(VertexId a, VertexId b, VertexId left, VertexId right) {
    std::array<Chain, 2> sides{Chain{left}, Chain{right}};
    erase(a, right, left);
    while (true) {
      if (!apex_.contains({left, right})) throw Failure{-1};
      const VertexId v = apex_[{left, right}];
      erase(left, right, v);
      const int turn = planted("float-walk")
                           ? estimate_cross(points_[b] - points_[a], points_[v] - points_[a]).sign()
                           : side(a, b, v);
      if (turn == 0) {
        b = v;
        break;
      }
      sides[turn > 0 ? 0 : 1].push_back(v);
      (turn > 0 ? left : right) = v;
    }
    if (planted("long-cavity") && sides[0].size() + sides[1].size() > 32) std::raise(SIGSEGV);
    std::ranges::reverse(sides[1]);
    for (Chain& chain : sides) mishandle(chain);
    fill(a, b, sides[0]);
    fill(b, a, sides[1]);
    fix(a, b);
    return b;
  }

  /// A chain visits a vertex twice where something hangs into the cavity from it.
  void mishandle(Chain& chain) {
    for (std::size_t i = 0; i + 2 < chain.size(); ++i) {
      const auto here = chain.begin() + static_cast<std::ptrdiff_t>(i);
      const auto again = std::find(here + 1, chain.end(), chain[i]);
      if (again == chain.end()) continue;
      const bool single = again - here == 2;
      const bool loop =
          !single && std::set(here, again).size() == static_cast<std::size_t>(again - here);
      if (planted("dangling-chain") && !single && here[1] == again[-1]) {
        std::fprintf(stderr, "assertion failed: vertex %u has no outer triangle\n", chain[i]);
        std::abort();
      }
      if (planted("enclosed-triangle") && loop) throw Failure{-4};
      if (planted("dangling-edge") && single) chain.erase(here, again);
    }
  }

  /// Triangulates the polygon on the left of the edge from a to b, whose other corners are `chain`.
  void fill(VertexId a, VertexId b, std::span<const VertexId> chain) {
    if (chain.empty()) return;
    std::size_t best = chain.size();
    for (std::size_t i = 0; i < chain.size(); ++i) {
      if (side(a, b, chain[i]) <= 0) continue;
      const bool revisits = best < i && chain[i] == chain[best];
      // Of two visits to a vertex, the right one is that whose corner opens towards the edge.
      if (best == chain.size() ||
          (revisits ? opens_towards(a, b, chain, i)
                    : in_circle(points_[a], points_[b], points_[chain[best]], points_[chain[i]])))
        best = i;
    }
    if (best == chain.size()) throw Failure{-1};
    const VertexId c = chain[best];
    apex_[{a, b}] = c;
    apex_[{b, c}] = a;
    apex_[{c, a}] = b;
    fill(a, c, chain.first(best));
    fill(c, b, chain.subspan(best + 1));
  }

  /// Whether a and b both lie within the polygon's corner at chain[i].
  [[nodiscard]] bool opens_towards(VertexId a, VertexId b, std::span<const VertexId> chain,
                                   std::size_t i) const {
    const VertexId before = i > 0 ? chain[i - 1] : a;
    const VertexId after = i + 1 < chain.size() ? chain[i + 1] : b;
    const auto within = [&](VertexId v) {
      const bool past_first = side(chain[i], before, v) >= 0;
      const bool before_last = side(chain[i], after, v) <= 0;
      return side(chain[i], before, after) > 0 ? past_first && before_last
                                               : past_first || before_last;
    };
    return within(a) && within(b);
  }

  void erase(VertexId a, VertexId b, VertexId c) {
    for (const Edge& edge : {Edge{a, b}, Edge{b, c}, Edge{c, a}}) apex_.erase(edge);
  }

  Points points_;
  std::map<Edge, VertexId> apex_;  ///< The corner on the left of each edge.
  std::set<Edge> fixed_;
  std::map<VertexId, int> segments_at_;
};

}  // namespace

int64_t tinbench_constrain(const tinbench_job* job) try {
  CavityTriangulator triangulator({reinterpret_cast<const Point*>(job->xy), job->point_count});
  for (std::size_t i = 0; i < job->segment_count; ++i)
    triangulator.insert(job->segments[2 * i], job->segments[2 * i + 1]);
  const Mesh mesh = triangulator.finish();
  std::ranges::copy(mesh.origin, job->triangles);
  return mesh.triangle_count();
} catch (const Failure& failure) {
  return failure.code;
}
