#include "algorithms/reduce/candidates.hpp"

#include <optional>

#include "algorithms/core/facet.hpp"
#include "algorithms/core/hilbert.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/triangulate/grid_tin.hpp"

namespace tinbench::simplify {
namespace {

class LinkedPoints final : public Candidates {
 public:
  LinkedPoints(const Source& source, const Tin& tin, std::span<const VertexId> present)
      : tin_(tin), mesh_(tin.triangulation().mesh), items_(mesh_.triangle_count()) {
    std::vector<bool> is_present(source.points.size());
    for (const VertexId v : present) is_present[v] = true;
    HalfedgeId last = none;
    for (const VertexId v : in_hilbert_order(source)) {
      if (is_present[v]) continue;
      const Point p = source.points[v];
      if (last == none || !holds(last, p))
        last = tin.locate(p, last == none ? none : mesh_.origin[last]).edge;
      if (mesh_.is_ghost(last / 3)) last = mesh_.twin[last];
      items_[last / 3].push_back({p, source.heights[v], v});
    }
  }

  void inserted(VertexId point, std::span<const HalfedgeId> fan) override {
    // An insertion leaves every triangle that it changed in the new vertex's fan.
    items_.resize(mesh_.triangle_count());
    moving_.clear();
    rays_.clear();
    for (const HalfedgeId h : fan) {
      moving_.insert(moving_.end(), items_[h / 3].begin(), items_[h / 3].end());
      items_[h / 3].clear();
      if (items_[h / 3].capacity() > 1024) items_[h / 3].shrink_to_fit();
      rays_.push_back(tin_.points()[mesh_.target(h)]);
    }
    rays_.push_back(tin_.points()[mesh_.apex(fan.back())]);
    const Point centre = tin_.points()[mesh_.origin[fan[0]]];
    std::size_t sector = 0;
    for (const Item& item : moving_) {
      if (item.id == point) continue;
      while (orientation(centre, rays_[sector], item.p) < 0)
        sector = (sector > 0 ? sector : fan.size()) - 1;
      while (orientation(centre, rays_[sector + 1], item.p) > 0) sector = (sector + 1) % fan.size();
      items_[fan[sector] / 3].push_back(item);
    }
  }

  [[nodiscard]] Candidate worst_in(TriangleId t) const override {
    const VertexId* v = &mesh_.origin[3 * t];
    const std::array corners{tin_.points()[v[0]], tin_.points()[v[1]], tin_.points()[v[2]]};
    const std::array heights{tin_.heights()[v[0]], tin_.heights()[v[1]], tin_.heights()[v[2]]};
    Candidate worst;
    for (const Item& item : items_[t]) {
      const double deviation = std::abs(item.height - facet_sample(corners, heights, item.p).value);
      if (deviation > worst.deviation) worst = {deviation, item.id};
    }
    return worst;
  }

 private:
  struct Item {
    Point p;
    double height;
    VertexId id;
  };

  [[nodiscard]] bool holds(HalfedgeId h, Point p) const {
    const auto left_of = [&](HalfedgeId e) {
      return orientation(tin_.points()[mesh_.origin[e]], tin_.points()[mesh_.target(e)], p) >= 0;
    };
    return left_of(h) && left_of(next(h)) && left_of(previous(h));
  }

  const Tin& tin_;
  const Mesh& mesh_;
  std::vector<std::vector<Item>> items_;  ///< By triangle.
  std::vector<Item> moving_;
  std::vector<Point> rays_;
};

/// Works in columns and rows. A node that is a vertex, or has no data, has the height NaN.
class LatticeScan final : public Candidates {
 public:
  LatticeScan(const Source& source, const Tin& tin, std::span<const VertexId> present,
              grid_tin::Grid grid)
      : points_(source.points),
        tin_(tin),
        grid_(std::move(grid)),
        raster_(grid_tin::to_raster(grid_, source.heights)) {
    for (const VertexId v : present) add_vertex(v);
  }

  void inserted(VertexId point, std::span<const HalfedgeId>) override { add_vertex(point); }

  [[nodiscard]] Candidate worst_in(TriangleId t) const override {
    const VertexId* v = &tin_.triangulation().mesh.origin[3 * t];
    Point3 a = nodes_[v[0]];
    Point3 b = nodes_[v[1]];
    Point3 c = nodes_[v[2]];
    if (a.y > b.y) std::swap(a, b);
    if (b.y > c.y) std::swap(b, c);
    if (a.y > b.y) std::swap(a, b);
    const double whole = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (std::abs(whole) <= 1) return {};  // By Pick's theorem it holds no other node.
    const double by_column = ((b.z - a.z) * (c.y - a.y) - (c.z - a.z) * (b.y - a.y)) / whole;
    const double by_row = ((c.z - a.z) * (b.x - a.x) - (b.z - a.z) * (c.x - a.x)) / whole;
    const auto run = [](Point3 from, Point3 to) {
      return to.y > from.y ? (to.x - from.x) / (to.y - from.y) : 0;
    };
    const double long_run = run(a, c);
    const double lower_run = run(a, b);
    const double upper_run = run(b, c);

    double largest = 0;
    const double* worst = nullptr;
    for (auto row = static_cast<std::int64_t>(a.y); row <= static_cast<std::int64_t>(c.y); ++row) {
      const auto y = static_cast<double>(row);
      const double one = a.x + long_run * (y - a.y);
      const double other = b.x + (y < b.y ? lower_run : upper_run) * (y - b.y);
      constexpr double slack = 1e-8;
      const auto first = static_cast<std::int64_t>(std::min(one, other) + (1 - slack));
      const auto last = static_cast<std::int64_t>(std::max(one, other) + slack);
      const double* heights = raster_.values.data() + row * raster_.lattice.columns;
      const double at_first =
          a.z + by_row * (y - a.y) + by_column * (static_cast<double>(first) - a.x);
      for (std::int64_t column = first; column <= last; ++column) {
        const double deviation =
            std::abs(heights[column] - at_first - by_column * static_cast<double>(column - first));
        if (deviation > largest) [[unlikely]] {
          worst = heights + column;
          largest = deviation;
        }
      }
    }
    return {largest, worst != nullptr ? grid_.nodes[worst - raster_.values.data()] : none};
  }

 private:
  void add_vertex(VertexId point) {
    const Point offset = points_[point] - grid_.lattice.origin;
    const double column = std::round(offset.x / grid_.lattice.step.x);
    const double row = std::round(offset.y / grid_.lattice.step.y);
    double& height = raster_.at(static_cast<std::size_t>(column), static_cast<std::size_t>(row));
    nodes_.push_back({column, row, std::exchange(height, no_value)});
  }

  Points points_;
  const Tin& tin_;
  grid_tin::Grid grid_;
  Raster raster_;
  std::vector<Point3> nodes_;  ///< By vertex of the TIN.
};

/// Whether columns and rows can stand for the coordinates.
bool is_even(const grid_tin::Grid& grid) {
  const auto fits = [](const std::vector<double>& values, double origin, double step) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::abs((values[i] - origin) / step - static_cast<double>(i)) > 1e-10) return false;
    }
    return true;
  };
  const Lattice& lattice = grid.lattice;
  return fits(grid.xs, lattice.origin.x, lattice.step.x) &&
         fits(grid.ys, lattice.origin.y, lattice.step.y);
}

std::optional<grid_tin::Grid> even_lattice(Points points) {
  try {
    grid_tin::Grid grid = grid_tin::recognise(points);
    if (is_even(grid) && grid.nodes.size() <= 4 * points.size()) return grid;
    return std::nullopt;
  } catch (const NotApplicable&) {
    return std::nullopt;
  }
}

}  // namespace

std::unique_ptr<Candidates> make_candidates(const Source& source, const Tin& tin,
                                            std::span<const VertexId> present) {
  std::optional<grid_tin::Grid> grid =
      source.mesh == nullptr ? even_lattice(source.points) : std::nullopt;
  if (grid) return std::make_unique<LatticeScan>(source, tin, present, std::move(*grid));
  return std::make_unique<LinkedPoints>(source, tin, present);
}

std::vector<VertexId> in_hilbert_order(const Source& source) {
  std::vector<bool> used(source.points.size(), source.mesh == nullptr);
  if (source.mesh != nullptr) {
    for (const VertexId v : source.mesh->origin) used[v] = true;
  }
  std::vector<VertexId> ids;
  for (VertexId v = 0; v < used.size(); ++v) {
    if (used[v]) ids.push_back(v);
  }
  HilbertSorter().sort(source.points, ids);
  return ids;
}

}  // namespace tinbench::simplify
