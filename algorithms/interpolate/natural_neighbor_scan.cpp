// Each triangle adds its term to the nodes in its circumcircle. Where a circle reaches across a
// breakline or the boundary, the triangle at that edge spoils the sum of every node beyond it.
//
// All work is on four triangles at a time. Those with a small circle wait for three others with as
// many nodes, so that no lane idles and no loop has a surprising length. One with a large circle
// takes all the lanes, for four nodes at a time.

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/siblings.hpp"
#include "algorithms/interpolate/scan.hpp"
#include "algorithms/interpolate/sibson_smooth_sum.hpp"
#include "algorithms/interpolate/sibson_sum.hpp"

namespace tinbench {
namespace {

using sibson::ByCorner;
using sibson::FourTriangles;

/// The circumcircles of four triangles. Each true one lies within the radius of its centre here,
/// by the error bounds of circumcircle(); the radius is infinite if a triangle is too flat.
struct FourCircles {
  QuadPoint centre;
  Quad radius;

  FourCircles(const Terrain& terrain, const FourTriangles& triangles) {
    const QuadPoint a = sibson::corners_of(terrain, triangles, 0);
    const QuadPoint u = sibson::corners_of(terrain, triangles, 1) - a;
    const QuadPoint v = sibson::corners_of(terrain, triangles, 2) - a;
    const Quad lift_u = dot(u, u);
    const Quad lift_v = dot(v, v);
    const Quad divisor = 2 * cross(u, v);
    const Quad divisor_error = 8 * roundoff * (lift_u + lift_v);
    const QuadMask is_sound = divisor > 4 * divisor_error;
    const Quad inverse = where(is_sound, 1 / divisor);
    const QuadPoint offset{(lift_u * v.y - lift_v * u.y) * inverse,
                           (lift_v * u.x - lift_u * v.x) * inverse};
    // No side is longer than the diameter, which bounds the numerators' error too.
    const Quad length = square_root(dot(offset, offset));
    const Quad slack =
        24 * length * divisor_error * inverse + 4 * roundoff * (abs(a.x) + abs(a.y) + 6 * length);
    centre = {a.x + offset.x, a.y + offset.y};
    radius = divisor > 64 * divisor_error ? length + slack : four(Box::infinity);
  }

  [[nodiscard]] QuadMask meet(const Box& box) const {
    const QuadPoint gap{max(max(box.low.x - centre.x, centre.x - box.high.x), Quad{}),
                        max(max(box.low.y - centre.y, centre.y - box.high.y), Quad{})};
    return dot(gap, gap) <= radius * radius;
  }
};

/// Four lines of a block, from the first that each of four circles may reach.
struct FourLines {
  static constexpr double whole = 0x1.8p52;  ///< A sum with this holds an integer in its low bits.

  QuadMask first;
  QuadMask hold_circle;      ///< Whether the circle reaches no later line.
  std::array<Quad, 4> gaps;  ///< Squared distances from the centres, and never too large.

  FourLines(const ScanBlock::Axis& axis, Quad centre, Quad radius) {
    const Quad size = four(axis.size());
    const double scale = 1 / axis.step();
    const Quad middle = (centre - axis[0]) * scale;
    const Quad slack = axis.slack() + 4 * roundoff * abs(middle);
    const Quad reach = radius * scale + slack;
    const Quad shifted = min(max(middle - reach + 0.4999, Quad{}), size) + whole;
    const Quad start = shifted - whole;
    first = as_mask(shifted) & 0xff;
    hold_circle = middle + reach < start + 4;
    for (int k = 0; k < 4; ++k) {
      const Quad gap = max(abs(start + k - middle) - slack, Quad{}) * axis.step();
      gaps[k] = as_quad(as_mask(gap * gap) | (start + k >= size));  // NaN past the end.
    }
  }
};

/// Decides conflicts by the angles at an edge.
class Conflicts {
  using Angle = EdgeAngle<Quad>;

 public:
  Conflicts(const Terrain& terrain, const FourTriangles& triangles, const sibson::Terms& terms) {
    const Mesh& mesh = terrain.mesh();
    ByCorner<Quad> xs;
    ByCorner<Quad> ys;
    for (std::size_t k = 0; k < 3; ++k) {
      const auto apex = [&](int lane) -> const Point& {
        static constexpr Point behind_wall{no_value, no_value};
        const HalfedgeId h = 3 * triangles[lane] + static_cast<HalfedgeId>(k);
        if (terrain.is_wall(h)) [[unlikely]]
          return behind_wall;
        return terrain.points()[mesh.origin[Siblings(mesh.twin[h]).previous]];
      };
      const QuadPoint apexes = QuadPoint::of(apex(0), apex(1), apex(2), apex(3));
      xs[k] = apexes.x;
      ys[k] = apexes.y;
    }
    xs = terms.in_order(xs);
    ys = terms.in_order(ys);
    for (std::size_t k = 0; k < 3; ++k) {
      const QuadPoint apex{xs[k], ys[k]};
      angles_[k] = angle_between(terms.corners[k] - apex, terms.corners[(k + 1) % 3] - apex);
    }
    angles_[3] =
        angle_between(terms.corners[0] - terms.corners[2], terms.corners[1] - terms.corners[2]);
  }

  void spread(int lane) {
    for (Angle& angle : angles_) {
      for (Quad* part : {&angle.sine, &angle.cosine, &angle.error}) *part = four((*part)[lane]);
    }
  }

  /// Adds the terms at four queries. One that is not surely in its circle gets NaN.
  template <class Terms>
  void add(const Terms& terms, const QuadPoint& queries,
           const std::array<typename Terms::Total*, 4>& sums) const {
    const sibson::Terms::View view = terms.seen_from(queries);
    const auto power = [&](const Angle& angle, std::size_t k) {
      return view.cross[k] * angle.cosine - view.dot[k] * angle.sine;
    };
    QuadMask unsure = power(angles_[3], 0) <= angles_[3].error * view.reach;
    ByCorner<QuadMask> rim;
    for (std::size_t k = 0; k < 3; ++k) {
      // Behind a wall this is NaN, which makes it a rim edge for sure.
      const Quad outside = power(angles_[k], k);
      rim[k] = ~(outside <= 0);
      unsure |= abs(outside) <= angles_[k].error * view.reach;
    }
    terms.add_to(sums, view, rim, unsure);
  }

 private:
  static Angle angle_between(const QuadPoint& to_start, const QuadPoint& to_end) {
    return Angle::of(cross(to_start, to_end), dot(to_start, to_end));
  }

  std::array<Angle, 4> angles_;  ///< Beyond each edge, and at the first edge's own apex.
};

template <class Terms>
class NaturalNeighborScanner : public Scanner {
 public:
  explicit NaturalNeighborScanner(const typename Terms::Source& source)
      : source_(source), terrain_(*Terms::terrain_of(&source)), flood_(terrain_.mesh()) {}

  void scan(const ScanBlock& block, std::span<double> heights) override {
    block_ = &block;
    if (!is_worth_scanning()) return;  // Fallback: the points are dense.
    patience_ *= static_cast<double>(tuning.scan_patience) / 100;
    std::fill_n(sums_.begin(), block.ys.size() * ScanBlock::side, typename Terms::Total());
    flood_.reset();
    for (int row = 0; row < block.ys.size(); ++row) {
      for (std::uint64_t left = block.wanted[row]; left != 0; left &= left - 1) {
        const unsigned node = row * ScanBlock::side + std::countr_zero(left);
        // Fallback: patience runs out.
        if (sums_[node].is_empty() && !spread_from(block.position_of(node))) return;
        heights[node] = sums_[node].height();
      }
    }
  }

 private:
  static constexpr unsigned spare_node = ScanBlock::side * ScanBlock::side;
  static constexpr std::size_t most_in_window = 16;

  /// Triangles that wait for their turn.
  struct Batch {
    FourTriangles triangles{};
    std::array<unsigned, 4> corners{};  ///< The first node of each window of four by four.
    std::array<unsigned, 4> nodes{};  ///< A bit for each node of the window that is in the circle.
    unsigned size = 0;
  };

  /// Where points far outnumber the nodes, queries are quicker, unless their cavities are large.
  bool is_worth_scanning() {
    constexpr double triangles_for_a_query = 10;
    const ScanBlock& block = *block_;
    patience_ = triangles_for_a_query * block.wanted_count();
    const double area = block.xs.step() * block.ys.step() * block.xs.size() * block.ys.size();
    if (2 * area < patience_ * terrain_.spacing() * terrain_.spacing()) return true;
    const int row =
        static_cast<int>(std::ranges::max_element(block.wanted, {}, std::popcount<std::uint64_t>) -
                         block.wanted.begin());
    const Point p = block.position_of(row * ScanBlock::side + std::countr_zero(block.wanted[row]));
    const Terrain::Location at = terrain_.locate(p, hint_);
    std::vector<sibson::InConflict> cavity;
    if (at.edge != none) sibson::height_by_walk(terrain_, at, p, cavity);
    patience_ *= static_cast<double>(cavity.size()) / 32;
    return cavity.size() > 32;
  }

  /// Adds the terms of all triangles whose circles meet the block, and that are joined to the one
  /// at p through such triangles. Returns false if it gives up, and then the sums are incomplete.
  bool spread_from(Point p) {
    const HalfedgeId start = terrain_.locate(p, hint_).edge;
    if (start == none) return true;  // Fallback: the node is off the terrain.
    flood_.start_at(start);
    with_best_instructions([&] {
      // Emptying the batches earns patience, so the flood may then go on.
      while (patience_ > 0 && !flood_.is_finished()) {
        while (patience_ > 0 && !flood_.is_finished()) sort_out(flood_.take(4));
        for (std::size_t count = 1; count <= most_in_window; ++count) {
          if (waiting_[count].size > 0) add_small(waiting_[count], count);
        }
        if (large_.size > 0) add_large();
      }
    });
    return flood_.is_finished();
  }

  /// Finds the circles of up to four triangles, floods on from those that meet the block, and puts
  /// each in its batch.
  void sort_out(std::span<const TriangleId> some) {
    const std::size_t last = some.size() - 1;
    const FourTriangles triangles{some[0], some[std::min<std::size_t>(1, last)],
                                  some[std::min<std::size_t>(2, last)], some[last]};
    const FourCircles circles(terrain_, triangles);
    const QuadMask meet = circles.meet(block_->box());
    const FourLines columns(block_->xs, circles.centre.x, circles.radius);
    const FourLines rows(block_->ys, circles.centre.y, circles.radius);
    const QuadMask is_small = columns.hold_circle & rows.hold_circle;
    const QuadMask corners = rows.first * ScanBlock::side + columns.first;
    QuadMask nodes{};
    for (int row = 3; row >= 0; --row) {
      const Quad room = circles.radius * circles.radius - rows.gaps[row];
      for (int column = 3; column >= 0; --column) nodes += nodes - (columns.gaps[column] <= room);
    }

    patience_ -= 4;
    for (const TriangleId t : triangles)
      __builtin_prefetch(&terrain_.heights()[terrain_.mesh().origin[3 * std::size_t{t}]]);
    for (int lane = 0; lane <= static_cast<int>(last); ++lane) {
      if (meet[lane] == 0) continue;
      flood_.push_neighbours(triangles[lane]);
      if (is_small[lane] == 0) {  // Fallback: a large circle.
        large_.triangles[large_.size++] = triangles[lane];
        if (large_.size == 4) add_large();
        continue;
      }
      const std::size_t count = std::popcount(static_cast<unsigned>(nodes[lane]));
      Batch& batch = waiting_[count];
      batch.triangles[batch.size] = triangles[lane];
      batch.corners[batch.size] = static_cast<unsigned>(corners[lane]);
      batch.nodes[batch.size] = static_cast<unsigned>(nodes[lane]);
      batch.size += static_cast<unsigned>(count > 0);
      if (batch.size == 4) add_small(batch, count);
    }
  }

  void add_at(const Terms& terms, const Conflicts& conflicts,
              const std::array<unsigned, 4>& nodes) {
    const auto [a, b, c, d] =
        std::array{block_->position_of(nodes[0]), block_->position_of(nodes[1]),
                   block_->position_of(nodes[2]), block_->position_of(nodes[3])};
    conflicts.add(terms, {Quad{a.x, b.x, c.x, d.x}, Quad{a.y, b.y, c.y, d.y}},
                  {&sums_[nodes[0]], &sums_[nodes[1]], &sums_[nodes[2]], &sums_[nodes[3]]});
  }

  void add_small(Batch& batch, std::size_t count) {
    for (unsigned lane = std::exchange(batch.size, 0); lane < 4; ++lane) {
      batch.triangles[lane] = batch.triangles[0];
      batch.corners[lane] = spare_node;
      batch.nodes[lane] = batch.nodes[0];
    }
    const Terms terms(source_, batch.triangles);
    const Conflicts conflicts(terrain_, batch.triangles, terms);
    static constexpr std::array<std::uint8_t, most_in_window> offsets{
        0, 1, 2, 3, 64, 65, 66, 67, 128, 129, 130, 131, 192, 193, 194, 195};
    patience_ += 4 * static_cast<double>(count);
    for (std::array left = batch.nodes; count > 0; --count) {
      std::array<unsigned, 4> nodes{};
      for (int lane = 0; lane < 4; ++lane) {
        nodes[lane] = batch.corners[lane] + offsets[__builtin_ctz(left[lane])];
        left[lane] &= left[lane] - 1;
      }
      add_at(terms, conflicts, nodes);
    }
  }

  void add_large() {
    const int size = static_cast<int>(std::exchange(large_.size, 0));
    std::fill(large_.triangles.begin() + size, large_.triangles.end(), large_.triangles[0]);
    const FourCircles circles(terrain_, large_.triangles);
    const Terms all_terms(source_, large_.triangles);
    const Conflicts all_conflicts(terrain_, large_.triangles, all_terms);
    for (int lane = 0; lane < size; ++lane) {
      std::size_t count = list_nodes(circles.centre.at(lane), circles.radius[lane]);
      // Fallback: a vast circle.
      if (circles.radius[lane] > static_cast<double>(tuning.vast_circle) * block_->xs.step())
        count = drop_nodes_outside(large_.triangles[lane], count);
      if (count == 0) continue;
      std::fill_n(&listed_[count], 3, spare_node);
      patience_ += 2 * static_cast<double>(count);
      Terms terms = all_terms;
      Conflicts conflicts = all_conflicts;
      terms.spread(lane);
      conflicts.spread(lane);
      for (std::size_t i = 0; i < count; i += 4)
        add_at(terms, conflicts, {listed_[i], listed_[i + 1], listed_[i + 2], listed_[i + 3]});
    }
  }

  /// Lists the wanted nodes in a circle, row by row.
  std::size_t list_nodes(Point centre, double radius) {
    const ScanBlock& block = *block_;
    const ScanBlock::Range rows = block.ys.between(centre.y - radius, centre.y + radius);
    std::size_t count = 0;
    for (int row = rows.begin; row < rows.end; ++row) {
      if (block.wanted[row] == 0) continue;
      const double rise = block.ys[row] - centre.y;
      const double half = std::sqrt(std::max((radius - rise) * (radius + rise), 0.0));
      const ScanBlock::Range columns = block.xs.between(centre.x - half, centre.x + half);
      for (std::uint64_t left = ScanBlock::bits_of(columns) & block.wanted[row]; left != 0;
           left &= left - 1)
        listed_[count++] =
            static_cast<std::uint16_t>(row * ScanBlock::side + __builtin_ctzll(left));
    }
    return count;
  }

  /// A vast circle is known only roughly, and a node that is not in it would be spoilt.
  [[gnu::noinline]] std::size_t drop_nodes_outside(TriangleId t, std::size_t count) {
    const VertexId* v = &terrain_.mesh().origin[3 * std::size_t{t}];
    const Points points = terrain_.points();
    const auto is_outside = [&](unsigned node) {
      return side_of_circle(points[v[0]], points[v[1]], points[v[2]], block_->position_of(node)) <
             0;
    };
    return count - std::ranges::remove_if(std::span(listed_).first(count), is_outside).size();
  }

  const typename Terms::Source& source_;
  const Terrain& terrain_;
  const ScanBlock* block_ = nullptr;
  Flood flood_;
  HalfedgeId hint_ = 0;
  double patience_ = 0;  ///< How many more triangles it may pass over, before queries are quicker.
  std::array<Batch, most_in_window + 1> waiting_;  ///< By their number of nodes.
  Batch large_;
  std::array<std::uint16_t, spare_node + 3> listed_{};
  alignas(64) std::array<typename Terms::Total, spare_node + 4 * ScanBlock::side> sums_;
};

}  // namespace

std::unique_ptr<Scanner> natural_neighbor_scanner(const Terrain& terrain) {
  return std::make_unique<NaturalNeighborScanner<sibson::Terms>>(terrain);
}

std::unique_ptr<Scanner> natural_neighbor_scanner(const VertexGradients& gradients) {
  return std::make_unique<NaturalNeighborScanner<sibson::SmoothTerms>>(gradients);
}

}  // namespace tinbench
