#include "algorithms/voronoi/voronoi.hpp"

#include <map>
#include <numbers>
#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/lanes.hpp"
#include "algorithms/core/siblings.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench {
namespace {

/// Works relative to each site, so that large offsets cost no digits.
class CellMaker {
 public:
  /// The cell of a site goes to the place of its id.
  CellMaker(const Sites& sites, const Box& frame)
      : points_(sites.points), ids_(sites.ids), frame_(frame) {
    const Points points = points_;
    cells_.corners.reserve(6 * points.size() + 8);
    cells_.ranges.assign(points.size(), {0, 0});
    cells_.areas.assign(points.size(), 0);
  }

  VoronoiCells of_mesh(const Mesh& mesh) && {
    Buffer<HalfedgeId> leaving(points_.size(), none);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) leaving[mesh.origin[h]] = h;
    with_best_instructions([&] {
      for (const HalfedgeId h : leaving) {
        if (h != none) add_cell_at(mesh, h);
      }
    });
    return std::move(cells_);
  }

  VoronoiCells of_collinear_points() && {
    const Sites sites = sorted_distinct_sites(points_);
    for (VertexId i = 0; i < sites.size(); ++i) {
      degree_ = 0;
      if (i > 0) add_neighbour(sites.ids[i - 1], sites.points[i]);
      if (i + 1 < sites.size()) add_neighbour(sites.ids[i + 1], sites.points[i]);
      cut_from_frame(sites.points[i]);
      keep(sites.ids[i], cell_);
    }
    return std::move(cells_);
  }

 private:
  void add_neighbour(VertexId v, Point site) {
    if (2 * degree_ + 2 > neighbours_.size()) [[unlikely]]
      neighbours_.resize(4 * degree_ + 32);
    neighbours_[degree_++] = points_[v] - site;
  }

  void add_cell_at(const Mesh& mesh, HalfedgeId first) {
    const VertexId v = mesh.origin[first];
    const Point site = points_[v];
    const VertexId coming = ids_[std::min<std::size_t>(v + 16, ids_.size() - 1)];
    __builtin_prefetch(&cells_.ranges[coming], 1);
    __builtin_prefetch(&cells_.areas[coming], 1);
    degree_ = 0;
    HalfedgeId h = first;
    do {
      const std::size_t back = Siblings(h).previous;
      add_neighbour(mesh.origin[back], site);
      h = mesh.twin[back];
    } while (h != first && h != none);
    // Fallback: the hull, the frame, or a sliver.
    if (h == first && tuning.circumcentres != 0 && join_circumcentres(site))
      return keep(v, std::span(corners_).first(size_));

    // The hull stopped the turn, so the other neighbours lie the other way.
    for (HalfedgeId back = first; h == none; back = next(mesh.twin[back])) {
      add_neighbour(mesh.target(back), site);
      if (mesh.twin[back] == none) break;
    }
    std::sort(neighbours_.begin(), neighbours_.begin() + static_cast<std::ptrdiff_t>(degree_));
    cut_from_frame(site);
    keep(v, cell_);
  }

  /// False if a corner is outside the frame, or comes from a sliver.
  bool join_circumcentres(Point site) {
    // Starting at the leftmost makes the result independent of how the mesh is numbered.
    std::size_t start = 0;
    for (std::size_t i = 0; i < degree_; ++i) {
      neighbours_[degree_ + i] = neighbours_[i];
      const unsigned less = bits(load_pair(neighbours_[i]) < load_pair(neighbours_[start]));
      const bool is_tie = neighbours_[i].x == neighbours_[start].x;
      start += (i - start) * (less >> static_cast<unsigned>(is_tie) & 1);
    }
    if (corners_.size() < degree_) corners_.resize(2 * degree_);
    const Pair low = as_pair(frame_.low - site);
    const Pair high = as_pair(frame_.high - site);
    const auto squared = [](Pair v) { return v * v + swapped(v * v); };
    PairMask is_sound = ~PairMask{};
    Pair last = both(Box::infinity);
    size_ = 0;
    for (const Point* u = &neighbours_[start]; u != &neighbours_[start] + degree_; ++u) {
      const Pair from = load_pair(u[0]);
      const Pair to = load_pair(u[1]);
      const Pair products = from * swapped(to);
      const Pair area = products - swapped(products);  // Twice the area, and its negative.
      const Pair centre = swapped(squared(from) * to - squared(to) * from) / (area + area);
      is_sound &=
          (centre > low) & (centre < high) & (abs(area) > 1e-4 * (squared(from) + squared(to)));
      // Cocircular neighbours share a corner.
      corners_[size_] = {centre[0], centre[1]};
      size_ += bits(squared(centre - last) > 1e-24 * squared(centre)) & 1;
      last = centre;
    }
    const Point gap = corners_[0] - corners_[size_ - std::min<std::size_t>(size_, 1)];
    if (size_ > 0 && squared_length(gap) <= 1e-24 * squared_length(corners_[0])) --size_;
    return bits(is_sound) == 3;
  }

  [[gnu::noinline]] void cut_from_frame(Point site) {
    const Point low = frame_.low - site;
    const Point high = frame_.high - site;
    // Fallback: each cut of a plain list takes as long as the list.
    if (degree_ > tuning.cell_sides) return cut_in_order(low, high);
    cell_ = {low, {high.x, low.y}, high, {low.x, high.y}};
    for (const Point towards : std::span(neighbours_).first(degree_))
      clip(cell_, scratch_, [&](Point p) { return squared_length(towards) / 2 - dot(p, towards); });
  }

  /// Keeps the sides in a search tree, by the angle of their normals, with the corner at which each
  /// starts. That finds the corner which is furthest beyond a bisector.
  void cut_in_order(Point low, Point high) {
    constexpr double quarter = std::numbers::pi / 2;
    std::map<double, Point> sides{
        {-quarter, low}, {0, {high.x, low.y}}, {quarter, high}, {2 * quarter, {low.x, high.y}}};
    const auto wrapped = [&](auto side) { return side == sides.end() ? sides.begin() : side; };
    const auto before = [&](auto side) {
      return std::prev(side == sides.begin() ? sides.end() : side);
    };
    cell_.clear();
    for (const Point towards : std::span(neighbours_).first(degree_)) {
      const auto excess = [&](auto side) {
        return dot(side->second, towards) - squared_length(towards) / 2;
      };
      const double angle = std::atan2(towards.y + 0.0, towards.x);
      auto first = wrapped(sides.lower_bound(angle));
      if (!(excess(first) > 0)) continue;
      auto last = first;
      std::size_t cut = 1;
      for (; cut < sides.size() && excess(before(first)) > 0; ++cut) first = before(first);
      for (; cut < sides.size() && excess(wrapped(std::next(last))) > 0; ++cut)
        last = wrapped(std::next(last));
      if (cut == sides.size()) return;
      const auto crossing = [&](auto inside, auto outside) {
        return inside->second + excess(inside) / (excess(inside) - excess(outside)) *
                                    (outside->second - inside->second);
      };
      const Point entry = crossing(before(first), first);
      last->second = crossing(wrapped(std::next(last)), last);
      while (first != last) first = wrapped(sides.erase(first));
      sides[angle] = entry;
    }
    for (const auto& [angle, corner] : sides) {
      if (cell_.empty() || (corner != cell_.back() && corner != cell_.front()))
        cell_.push_back(corner);
    }
  }

  void keep(VertexId v, Points cell) {
    if (cell.size() < 3) return;
    const Point site = points_[v];
    const std::size_t first = cells_.corners.size();
    cells_.corners.resize(first + cell.size());
    double twice_area = 0;
    Point last{0, 0};
    for (std::size_t i = 0; i < cell.size(); ++i) {
      cells_.corners[first + i] = site + cell[i];
      twice_area += cross(last, cell[i] - cell[0]);
      last = cell[i] - cell[0];
    }
    cells_.ranges[ids_[v]] = {first, cell.size()};
    cells_.areas[ids_[v]] = twice_area / 2;
  }

  Points points_;
  std::span<const VertexId> ids_;
  Box frame_;
  VoronoiCells cells_;
  std::vector<Point> neighbours_;  ///< The first degree_ are the site's, counter-clockwise.
  std::size_t degree_ = 0;
  std::vector<Point> corners_;  ///< The first size_ are the circumcentres around it.
  std::size_t size_ = 0;
  std::vector<Point> cell_;
  std::vector<Point> scratch_;
};

}  // namespace

VoronoiCells voronoi_cells(Points points, const Box& frame) {
  const auto [mesh, sites, uses_all] = tiled::triangulate_sorted(points);
  CellMaker maker(sites, frame);
  return mesh.origin.empty() ? std::move(maker).of_collinear_points()
                             : std::move(maker).of_mesh(mesh);
}

}  // namespace tinbench
