#include "algorithms/reduce/adjust.hpp"

#include <numeric>
#include <queue>
#include <set>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/hilbert.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench::simplify {
namespace {

/// Calls visit(point, triangle) for each point on the mesh.
template <class Visit>
void for_each_placed(const Mesh& mesh, const Cloud& cloud, const Visit& visit) {
  if (mesh.origin.empty()) return;
  const Terrain terrain(cloud.points, cloud.heights, mesh, {}, false);
  std::vector<VertexId> order(cloud.points.size());
  std::iota(order.begin(), order.end(), 0);
  HilbertSorter().sort(cloud.points, order);
  HalfedgeId hint = 0;
  for_each_fetched(order, cloud.points, cloud.heights, [&](VertexId v) {
    if (const HalfedgeId h = terrain.locate(cloud.points[v], hint).edge; h != none) visit(v, h / 3);
  });
}

double weight_of(const Cloud& cloud, VertexId v) {
  return cloud.weights.empty() ? 1 : cloud.weights[v];
}

double height_at(Corners t, Points points, const std::array<double, 3>& heights, VertexId v) {
  return facet_sample({points[t.a], points[t.b], points[t.c]}, heights, points[v]).value;
}

double residual(Corners t, std::span<const double> surface, const Cloud& cloud, VertexId v) {
  return cloud.heights[v] -
         height_at(t, cloud.points, {surface[t.a], surface[t.b], surface[t.c]}, v);
}

/// One row of the least-squares problem.
struct Observation {
  std::array<VertexId, 3> unknowns;
  std::array<double, 3> shares;
  double residual;
  double weight;

  [[nodiscard]] double of(const std::vector<double>& values) const {
    return shares[0] * values[unknowns[0]] + shares[1] * values[unknowns[1]] +
           shares[2] * values[unknowns[2]];
  }
};

/// Improves `moves` by Jacobi-preconditioned conjugate gradients on the normal equations.
void solve(const std::vector<Observation>& rows, const std::vector<double>& weights,
           std::vector<double>& moves, int iterations) {
  const std::size_t size = moves.size();
  const auto spread = [&](std::vector<double>& sums, const auto& value) {
    sums.assign(size, 0);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double weighted = weights[i] * value(rows[i]);
      for (std::size_t k = 0; k < 3; ++k) sums[rows[i].unknowns[k]] += weighted * rows[i].shares[k];
    }
  };
  std::vector<double> diagonal(size, std::numeric_limits<double>::min());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k)
      diagonal[rows[i].unknowns[k]] += weights[i] * rows[i].shares[k] * rows[i].shares[k];
  }
  std::vector<double> rest;
  std::vector<double> direction(size);
  std::vector<double> image;
  spread(rest, [&](const Observation& row) { return row.residual - row.of(moves); });
  for (double first = 0, last = Box::infinity; iterations-- > 0;) {
    double norm = 0;
    for (std::size_t v = 0; v < size; ++v) norm += rest[v] * rest[v] / diagonal[v];
    first = std::max(first, norm);
    if (norm <= 1e-22 * first) return;
    for (std::size_t v = 0; v < size; ++v)
      direction[v] = rest[v] / diagonal[v] + norm / last * direction[v];
    last = norm;
    spread(image, [&](const Observation& row) { return row.of(direction); });
    const double step =
        norm / std::inner_product(direction.begin(), direction.end(), image.begin(), 0.0);
    for (std::size_t v = 0; v < size; ++v) {
      moves[v] += step * direction[v];
      rest[v] -= step * image[v];
    }
  }
}

}  // namespace

Fit measure_fit(const Mesh& mesh, std::span<const double> surface, const Cloud& cloud) {
  Fit fit;
  double total = 0;
  for_each_placed(mesh, cloud, [&](VertexId v, TriangleId t) {
    const double size = std::abs(residual(corners(mesh, 3 * t), surface, cloud, v));
    total += weight_of(cloud, v);
    fit.rms += weight_of(cloud, v) * size * size;
    fit.asd += weight_of(cloud, v) * size;
    fit.max = std::max(fit.max, size);
  });
  return total > 0 ? Fit{std::sqrt(fit.rms / total), fit.asd / total, fit.max} : fit;
}

void adjust_heights(const Mesh& mesh, std::span<double> surface, const Cloud& cloud, Norm norm,
                    std::span<const VertexId> held) {
  std::vector<VertexId> vertices;
  std::vector<VertexId> unknown_of(cloud.points.size(), none);
  for (const VertexId v : mesh.origin) {
    if (unknown_of[v] != none) continue;
    unknown_of[v] = static_cast<VertexId>(vertices.size());
    vertices.push_back(v);
  }
  std::vector<bool> is_held(cloud.points.size());
  for (const VertexId v : held) is_held[v] = true;
  std::vector<Observation> rows;
  std::vector<double> weights;
  for_each_placed(mesh, cloud, [&](VertexId v, TriangleId t) {
    const Corners triangle = corners(mesh, 3 * t);
    Observation row{{}, {}, residual(triangle, surface, cloud, v), weight_of(cloud, v)};
    for (std::uint32_t k = 0; k < 3; ++k) {
      std::array<double, 3> unit{};
      unit[k] = is_held[mesh.origin[3 * t + k]] ? 0 : 1;
      row.unknowns[k] = unknown_of[mesh.origin[3 * t + k]];
      row.shares[k] = height_at(triangle, cloud.points, unit, v);
    }
    rows.push_back(row);
    weights.push_back(row.weight);
  });

  std::vector<double> moves(vertices.size());
  solve(rows, weights, moves, 500);
  const auto deviation_after = [&](const std::vector<double>& changes) {
    double sum = 0;
    for (const Observation& row : rows)
      sum += row.weight * std::abs(row.residual - row.of(changes));
    return sum;
  };
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double last = Box::infinity; norm == Norm::asd;) {
    const double sum = deviation_after(moves);
    if (sum == 0 || !(sum < (1 - 1e-5) * std::exchange(last, sum))) break;
    for (std::size_t i = 0; i < rows.size(); ++i)
      weights[i] = rows[i].weight /
                   std::max(std::abs(rows[i].residual - rows[i].of(moves)), 1e-4 * sum / total);
    solve(rows, weights, moves, 10);
  }
  // Reweighting only nears the optimum, which the heights may be at already.
  if (norm == Norm::asd &&
      deviation_after(moves) >= deviation_after(std::vector<double>(moves.size())))
    return;
  for (std::size_t i = 0; i < vertices.size(); ++i) surface[vertices[i]] += moves[i];
}

std::size_t adjust_diagonals(Mesh& mesh, std::span<const double> surface, const Cloud& cloud,
                             Norm norm, std::span<const Segment> breaklines) {
  std::set<std::pair<VertexId, VertexId>> fixed;
  for (const auto [a, b] : breaklines) fixed.insert(std::minmax(a, b));
  std::vector<std::vector<VertexId>> members(mesh.triangle_count());
  for_each_placed(mesh, cloud, [&](VertexId v, TriangleId t) { members[t].push_back(v); });
  const auto is_left = [&](VertexId from, VertexId to, VertexId v) {
    return orientation(cloud.points[from], cloud.points[to], cloud.points[v]) >= 0;
  };
  const auto gain_of = [&](HalfedgeId h) {
    const HalfedgeId g = mesh.twin[h];
    if (g == none || fixed.contains(std::minmax(mesh.origin[h], mesh.origin[g])) ||
        !is_flippable(Kernel<false>(), mesh, cloud.points.data(), h))
      return 0.0;
    const auto cost = [&](Corners t, VertexId v) {
      const double size = std::abs(residual(t, surface, cloud, v));
      return weight_of(cloud, v) * (norm == Norm::rms ? size * size : size);
    };
    const auto [a, b, c] = corners(mesh, h);
    const VertexId d = mesh.apex(g);
    double before = 0;
    double after = 0;
    for (const HalfedgeId side : {h, g}) {
      for (const VertexId v : members[side / 3]) {
        before += cost(corners(mesh, side), v);
        after += cost(is_left(c, d, v) ? Corners{c, d, b} : Corners{d, c, a}, v);
      }
    }
    // Gains within rounding could go round in circles.
    const double noise = 1e-12 * (std::abs(surface[a]) + std::abs(surface[b]));
    return std::max(0.0,
                    before * (1 - 1e-6) - after -
                        (norm == Norm::rms ? noise * noise : noise) *
                            static_cast<double>(members[h / 3].size() + members[g / 3].size()));
  };

  std::priority_queue<std::pair<double, HalfedgeId>> heap;
  const auto review = [&](HalfedgeId h) {
    if (const double gain = gain_of(h); gain > 0) heap.emplace(gain, h);
  };
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (h < mesh.twin[h]) review(h);
  }
  std::size_t flips = 0;
  while (!heap.empty()) {
    const auto [gain, h] = heap.top();
    heap.pop();
    if (gain != gain_of(h)) continue;
    const HalfedgeId g = mesh.twin[h];
    std::vector<VertexId> moving = std::exchange(members[h / 3], {});
    moving.insert(moving.end(), members[g / 3].begin(), members[g / 3].end());
    members[g / 3].clear();
    flip(mesh, h);
    ++flips;
    for (const VertexId v : moving)
      members[(is_left(mesh.apex(h), mesh.origin[h], v) ? h : g) / 3].push_back(v);
    for (const HalfedgeId side : {h, next(h), g, next(g)}) review(side);
  }
  return flips;
}

}  // namespace tinbench::simplify
