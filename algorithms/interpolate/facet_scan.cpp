// Each triangle sets the nodes that are surely inside it. A node on an edge is left to a query.

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/interpolate/scan.hpp"

namespace tinbench {
namespace {

class FacetScanner : public Scanner {
 public:
  explicit FacetScanner(const Terrain& terrain) : terrain_(terrain), flood_(terrain.mesh()) {}

  void scan(const ScanBlock& block, std::span<double> heights) override {
    // Where points outnumber the wanted nodes, a walk passes fewer triangles than a scan.
    const double area = block.xs.step() * block.ys.step() * block.xs.size() * block.ys.size();
    const double dense = 2 * block.wanted_count() * terrain_.spacing() * terrain_.spacing();
    if (area > dense) return;  // Fallback: the points are dense.
    flood_.reset();
    // Where the terrain is in pieces, each gets its turn from the ends of the rows.
    for (int row = 0; row < block.ys.size(); ++row) {
      const std::uint64_t wanted = block.wanted[row];
      for (const int column : {std::countr_zero(wanted), 63 - std::countl_zero(wanted)}) {
        if (wanted == 0 || !std::isnan(heights[row * ScanBlock::side + column])) continue;
        const HalfedgeId start = terrain_.locate({block.xs[column], block.ys[row]}, hint_).edge;
        if (start != none) flood_.start_at(start);
        with_best_instructions([&] { spread(block, heights); });
      }
    }
  }

 private:
  void spread(const ScanBlock& block, std::span<double> heights) {
    const Box whole = block.box();
    for (auto next = flood_.take(1); !next.empty(); next = flood_.take(1)) {
      const TriangleId t = next[0];
      const VertexId* corners = &terrain_.mesh().origin[3 * t];
      const std::array points{terrain_.points()[corners[0]], terrain_.points()[corners[1]],
                              terrain_.points()[corners[2]]};
      Box box;
      for (const Point p : points) box.add(p);
      if (!box.meets(whole)) continue;
      const ScanBlock::Range rows = block.ys.between(box.low.y, box.high.y);
      const ScanBlock::Range columns = block.xs.between(box.low.x, box.high.x);
      const bool is_small = (rows.end - rows.begin) * (columns.end - columns.begin) <= 8;
      if (!is_small && misses(points, whole)) continue;
      flood_.push_neighbours(t);
      const std::size_t count =
          is_small ? list_box(points, rows, columns, block) : list_rows(points, rows, block);
      if (count > 0) fill(t, std::span(inside_).first(count), block, heights);
    }
  }

  /// Whether an edge has the whole box on its outer side.
  static bool misses(const std::array<Point, 3>& points, const Box& box) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Point along = points[(k + 1) % 3] - points[k];
      const Point innermost{along.y > 0 ? box.low.x : box.high.x,
                            along.x > 0 ? box.high.y : box.low.y};
      if (cross(along, innermost - points[k]) < 0) return true;
    }
    return false;
  }

  static bool surely_holds(const std::array<Point, 3>& points, Point p) {
    const auto is_left = [p](Point from, Point to) {
      const Estimate side = estimate_cross(from - p, to - p);
      return static_cast<unsigned>(side.value > side.error);
    };
    return (is_left(points[0], points[1]) & is_left(points[1], points[2]) &
            is_left(points[2], points[0])) != 0;
  }

  std::size_t list_row(const std::array<Point, 3>& points, int row, ScanBlock::Range columns,
                       const ScanBlock& block, std::size_t count) {
    for (int column = columns.begin; column < columns.end; ++column) {
      inside_[count] = static_cast<std::uint16_t>(row * ScanBlock::side + column);
      count += static_cast<std::size_t>(surely_holds(points, {block.xs[column], block.ys[row]}));
    }
    return count;
  }

  std::size_t list_box(const std::array<Point, 3>& points, ScanBlock::Range rows,
                       ScanBlock::Range columns, const ScanBlock& block) {
    std::size_t count = 0;
    for (int row = rows.begin; row < rows.end; ++row)
      count = list_row(points, row, columns, block, count);
    return count;
  }

  /// Tries only the columns between the triangle's sides in each row.
  std::size_t list_rows(const std::array<Point, 3>& points, ScanBlock::Range rows,
                        const ScanBlock& block) {
    auto [low, middle, high] = points;
    if (middle.y < low.y) std::swap(low, middle);
    if (high.y < middle.y) std::swap(middle, high);
    if (middle.y < low.y) std::swap(low, middle);
    const auto slope = [](Point from, Point to) {
      return to.y > from.y ? (to.x - from.x) / (to.y - from.y) : 0;
    };
    const double of_long_side = slope(low, high);
    const std::array of_short_sides{slope(low, middle), slope(middle, high)};
    std::size_t count = 0;
    for (int row = rows.begin; row < rows.end; ++row) {
      const double y = block.ys[row];
      const double one = low.x + (y - low.y) * of_long_side;
      const double other = middle.x + (y - middle.y) * of_short_sides[y > middle.y ? 1 : 0];
      count = list_row(points, row, block.xs.between(std::min(one, other), std::max(one, other)),
                       block, count);
    }
    return count;
  }

  void fill(TriangleId t, std::span<const std::uint16_t> nodes, const ScanBlock& block,
            std::span<double> heights) const {
    const Mesh& mesh = terrain_.mesh();
    const HalfedgeId first = terrain_.first_edge(3 * t);
    const auto [a, b, c] = std::array{mesh.origin[first], mesh.target(first), mesh.apex(first)};
    const std::array points{terrain_.points()[a], terrain_.points()[b], terrain_.points()[c]};
    const std::array levels{terrain_.heights()[a], terrain_.heights()[b], terrain_.heights()[c]};
    for (const std::uint16_t node : nodes) {
      heights[node] = facet_sample(points, levels, block.position_of(node)).value;
    }
  }

  const Terrain& terrain_;
  Flood flood_;
  HalfedgeId hint_ = 0;
  std::array<std::uint16_t, ScanBlock::side * ScanBlock::side + 1> inside_{};
};

}  // namespace

std::unique_ptr<Scanner> facet_scanner(const Terrain& terrain) {
  return std::make_unique<FacetScanner>(terrain);
}

}  // namespace tinbench
