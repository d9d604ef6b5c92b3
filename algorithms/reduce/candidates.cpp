#include "algorithms/reduce/candidates.hpp"

#include <optional>

#include "algorithms/core/facet.hpp"
#include "algorithms/core/hilbert.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/reduce/chunked_list.hpp"
#include "algorithms/triangulate/grid_tin.hpp"

namespace tinbench::simplify {
namespace {

class LinkedPoints final : public Candidates {
 public:
  LinkedPoints(const Source& source, const Tin& tin, std::span<const VertexId> present,
               double tolerance)
      : tin_(tin),
        mesh_(tin.triangulation().mesh),
        tolerance_(tolerance),
        point_count_(source.points.size()),
        items_(mesh_.triangle_count()) {
    std::vector<bool> is_present(source.points.size());
    for (const VertexId v : present) is_present[v] = true;
    HalfedgeId last = none;
    for_each_fetched(in_hilbert_order(source), source.points, source.heights, [&](VertexId v) {
      if (is_present[v]) return;
      const Point p = source.points[v];
      if (last == none || !holds(last, p))
        last = tin.locate(p, last == none ? none : mesh_.origin[last]).edge;
      if (mesh_.is_ghost(last / 3)) last = mesh_.twin[last];
      items_[last / 3].add({p, source.heights[v], v});
    });
  }

  void inserted(VertexId point, std::span<const HalfedgeId> fan) override {
    // An insertion leaves every triangle that it changed in the new vertex's fan.
    items_.resize(mesh_.triangle_count());
    if (moving_.size() < fan.size()) moving_.resize(fan.size());
    rays_.clear();
    for (std::size_t k = 0; k < fan.size(); ++k) {
      std::swap(moving_[k], items_[fan[k] / 3]);
      rays_.push_back(tin_.points()[mesh_.target(fan[k])]);
    }
    rays_.push_back(tin_.points()[mesh_.apex(fan.back())]);
    const Point centre = tin_.points()[mesh_.origin[fan[0]]];
    std::size_t sector = 0;
    for (List& list : std::span(moving_).first(fan.size())) {
      list.drain([&](const Item& item) {
        if (item.id == point) return;
        while (is_right_of(centre, rays_[sector], item.p))
          sector = (sector > 0 ? sector : fan.size()) - 1;
        while (is_right_of(centre, item.p, rays_[sector + 1])) sector = (sector + 1) % fan.size();
        items_[fan[sector] / 3].add(item);
      });
    }
    ++insertions_;
  }

  [[nodiscard]] Candidate worst_in(TriangleId t) const override {
    const VertexId* v = &mesh_.origin[3 * t];
    const std::array corners{tin_.points()[v[0]], tin_.points()[v[1]], tin_.points()[v[2]]};
    const std::array heights{tin_.heights()[v[0]], tin_.heights()[v[1]], tin_.heights()[v[2]]};
    const Candidate worst = worst_among(items_[t], corners, heights, [](Point) { return true; });
    // Along a wavy road the worst point is always near one end of a long triangle, which would
    // take quadratic time. So one that is too full is cut near its middle.
    if (items_[t].size() < long_list) return worst;
    const Box box = bounding_box(corners);
    const bool is_sliver = squared_length(box.high - box.low) >
                           20 * cross(corners[1] - corners[0], corners[2] - corners[0]);
    // An insertion adds two triangles, so a sliver may hold the mean, and others four times that.
    if (2 * insertions_ * items_[t].size() < (is_sliver ? 1 : 4) * point_count_) return worst;
    const Point reach = 0.0625 * (box.high - box.low);
    const Box middle{box.centre() - reach, box.centre() + reach};
    const Candidate central =
        worst_among(items_[t], corners, heights, [&](Point p) { return middle.holds(p); });
    return central.deviation > std::max(tolerance_, worst.deviation / 2)
               ? Candidate{worst.deviation, central.point}
               : worst;
  }

 private:
  static constexpr std::size_t long_list = 1024;

  struct Item {
    Point p;
    double height;
    VertexId id;
  };
  using List = ChunkedList<Item>;

  static bool is_right_of(Point a, Point b, Point p) {
    const Estimate turn = estimate_cross(b - a, p - a);
    return turn.has_certain_sign() ? turn.value < 0 : orientation(a, b, p) < 0;
  }

  template <class Filter>
  static Candidate worst_among(const List& items, const std::array<Point, 3>& corners,
                               const std::array<double, 3>& heights, const Filter& is_wanted) {
    Candidate worst;
    if (items.size() == 0) return worst;
    // The plane's gradient rules out most points, with room for its rounding in a sliver.
    const Point gradient = facet_sample(corners, heights, corners[0]).gradient;
    const Box box = bounding_box(corners);
    const double rise = std::abs(heights[1] - heights[0]) + std::abs(heights[2] - heights[0]);
    const double thinness = squared_length(box.high - box.low) /
                            std::abs(precise_cross(corners[0], corners[1], corners[2]));
    const double slack = 1e-12 * (rise * thinness + std::abs(heights[0]));
    items.for_each([&](const Item& item) {
      const double rough = item.height - heights[0] - dot(gradient, item.p - corners[0]);
      if (std::abs(rough) + slack < worst.deviation || !is_wanted(item.p)) return;
      const double deviation = std::abs(item.height - facet_sample(corners, heights, item.p).value);
      if (deviation > worst.deviation) worst = {deviation, item.id};
    });
    return worst;
  }

  [[nodiscard]] bool holds(HalfedgeId h, Point p) const {
    const auto left_of = [&](HalfedgeId e) {
      return orientation(tin_.points()[mesh_.origin[e]], tin_.points()[mesh_.target(e)], p) >= 0;
    };
    return left_of(h) && left_of(next(h)) && left_of(previous(h));
  }

  const Tin& tin_;
  const Mesh& mesh_;
  double tolerance_;
  std::size_t point_count_;
  std::size_t insertions_ = 0;
  std::vector<List> items_;  ///< By triangle.
  std::vector<List> moving_;
  std::vector<Point> rays_;
};

/// Works in columns and rows. A node that is a vertex, or has no data, has the height NaN.
class LatticeScan final : public Candidates {
 public:
  LatticeScan(const Source& source, const Tin& tin, std::span<const VertexId> present,
              grid_tin::Grid grid, double tolerance)
      : points_(source.points),
        tolerance_(tolerance),
        tin_(tin),
        grid_(std::move(grid)),
        heights_(grid_.nodes.size()) {
    for (std::size_t i = 0; i < heights_.size(); ++i)
      heights_[i] = grid_.nodes[i] != none ? source.heights[grid_.nodes[i]] : no_value;
    for (std::size_t i = 0; i + run_size <= heights_.size(); i += run_size)
      runs_.push_back(chord_of(&heights_[i]));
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
    const double share = 1 / whole;
    const double by_column = ((b.z - a.z) * (c.y - a.y) - (c.z - a.z) * (b.y - a.y)) * share;
    const double by_row = ((c.z - a.z) * (b.x - a.x) - (b.z - a.z) * (c.x - a.x)) * share;
    const auto run = [](Point3 from, Point3 to) {
      return to.y > from.y ? (to.x - from.x) / (to.y - from.y) : 0;
    };
    const double long_run = run(a, c);
    const double lower_run = run(a, b);
    const double upper_run = run(b, c);

    // Each row of a small triangle is a cache miss, so they are all asked for at once.
    const auto columns = static_cast<std::int64_t>(grid_.lattice.columns);
    const auto middle =
        static_cast<std::int64_t>(a.y * static_cast<double>(columns) + (a.x + b.x + c.x) / 3);
    for (std::int64_t row = 0;
         row <= std::min<std::int64_t>(static_cast<std::int64_t>(c.y - a.y), 16); ++row)
      __builtin_prefetch(&heights_[middle + row * columns]);

    Worst worst{tolerance_};
    const auto scan = [&](std::int64_t row) {
      const auto y = static_cast<double>(row);
      const double one = a.x + long_run * (y - a.y);
      const double other = b.x + (y < b.y ? lower_run : upper_run) * (y - b.y);
      constexpr double slack = 1e-8;
      const auto first = static_cast<std::int64_t>(std::min(one, other) + (1 - slack));
      const auto last = static_cast<std::int64_t>(std::max(one, other) + slack);
      const std::int64_t start = row * columns;
      scan_row(start + first, start + last + 1,
               a.z + by_row * (y - a.y) + by_column * (static_cast<double>(first) - a.x), by_column,
               worst);
    };
    // A first look at the middle gives a deviation that most runs cannot beat. A row that holds one
    // corner alone has nothing to offer.
    if (std::abs(whole) > 1000) scan(static_cast<std::int64_t>((a.y + b.y + c.y) / 3));
    const auto top = static_cast<std::int64_t>(c.y) - (c.y > b.y ? 1 : 0);
    for (auto row = static_cast<std::int64_t>(a.y) + (a.y < b.y ? 1 : 0); row <= top; ++row)
      scan(row);
    return worst.node >= 0 ? Candidate{worst.deviation, grid_.nodes[worst.node]} : Candidate();
  }

 private:
  static constexpr std::int64_t run_size = 16;

  /// The line between the ends of a run of nodes, and how far they stray from it; NaN with a gap.
  struct Chord {
    double first;
    double last;
    double stray;
  };

  struct Worst {
    double deviation = 0;
    std::int64_t node = -1;
  };

  static Chord chord_of(const double* heights) {
    Chord chord{heights[0], heights[run_size - 1], 0};
    const double slope = (chord.last - chord.first) / (run_size - 1);
    double sum = 0;
    for (int i = 0; i < run_size; ++i) {
      chord.stray = std::max(chord.stray, std::abs(heights[i] - chord.first - slope * i));
      sum += heights[i];
    }
    if (std::isnan(sum)) chord.stray = no_value;
    return chord;
  }

  /// Compares the nodes from `begin` to `end` with a line that starts at `height`.
  void scan_row(std::int64_t begin, std::int64_t end, double height, double slope,
                Worst& worst) const {
    const auto line = [&](std::int64_t node) {
      return height + slope * static_cast<double>(node - begin);
    };
    const auto scan = [&](std::int64_t from, std::int64_t to) {
      for (std::int64_t node = from; node < to; ++node) {
        const double deviation = std::abs(heights_[node] - line(node));
        worst.node += (node - worst.node) * static_cast<std::int64_t>(deviation > worst.deviation);
        worst.deviation = std::max(worst.deviation, deviation);
      }
    };
    if (end - begin < run_size / 2) return scan(begin, end);
    for (std::int64_t run = begin / run_size; run * run_size < end; ++run) {
      const std::int64_t first = run * run_size;
      if (run < std::ssize(runs_)) {
        const Chord& chord = runs_[run];
        const double bound =
            chord.stray + std::max(std::abs(chord.first - line(first)),
                                   std::abs(chord.last - line(first + run_size - 1)));
        if (bound <= worst.deviation) continue;
      }
      scan(std::max(begin, first), std::min(end, first + run_size));
    }
  }

  void add_vertex(VertexId point) {
    const Point offset = points_[point] - grid_.lattice.origin;
    const double column = std::trunc(offset.x / grid_.lattice.step.x + 0.5);
    const double row = std::trunc(offset.y / grid_.lattice.step.y + 0.5);
    double& height = heights_[static_cast<std::size_t>(row) * grid_.lattice.columns +
                              static_cast<std::size_t>(column)];
    nodes_.push_back({column, row, std::exchange(height, no_value)});
  }

  Points points_;
  double tolerance_;
  const Tin& tin_;
  grid_tin::Grid grid_;
  Buffer<double> heights_;
  std::vector<Chord> runs_;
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
                                            std::span<const VertexId> present, double tolerance) {
  std::optional<grid_tin::Grid> grid = source.mesh == nullptr && tuning.lattice_scan != 0
                                           ? even_lattice(source.points)
                                           : std::nullopt;
  // Fallback: scattered points.
  if (grid) return std::make_unique<LatticeScan>(source, tin, present, std::move(*grid), tolerance);
  return std::make_unique<LinkedPoints>(source, tin, present, tolerance);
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
