#include "algorithms/measure/volume.hpp"

#include <numeric>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/hilbert.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/measure/outline_walk.hpp"

namespace tinbench {
namespace {

using overlay::Corner;
using overlay::Piece;
using overlay::Triangle;
using overlay::triangle_of;

/// Whether the segment passes through the inside of the triangle.
bool pierces(Point a, Point b, const Triangle& t) {
  unsigned sides = 0;
  unsigned apart = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const Point along = t[k == 2 ? 0 : k + 1].p - t[k].p;
    apart |= std::max(cross(along, a - t[k].p), cross(along, b - t[k].p)) <= 0 ? 1U : 0U;
    const double side = cross(b - a, t[k].p - a);
    sides |= (side > 0 ? 1U : 0U) | (side < 0 ? 2U : 0U);
  }
  return apart == 0 && sides == 3;
}

/// Finds the triangles of a terrain that overlap another's. One object serves one thread.
class Overlaps {
 public:
  explicit Overlaps(const Terrain* terrain)
      : terrain_(terrain),
        seen_by_(terrain != nullptr ? terrain->mesh().triangle_count() : 0, none) {}

  void forget() { hint_ = 0; }

  /// The triangle with the very corners of triangle t of `surface`, as its half-edge from the
  /// first; or none.
  HalfedgeId same_triangle(const Terrain& surface, TriangleId t) {
    const Triangle own = triangle_of(surface, t, {0, 0});
    HalfedgeId h =
        terrain_
            ->locate(own[0].p + (1.0 / 3) * ((own[1].p - own[0].p) + (own[2].p - own[0].p)), hint_)
            .edge;
    const auto corner = [&](HalfedgeId e) {
      return terrain_->points()[terrain_->mesh().origin[e]];
    };
    for (int turn = 0; h != none && turn < 3; ++turn, h = next(h)) {
      if (corner(h) == own[0].p && corner(next(h)) == own[1].p && corner(previous(h)) == own[2].p)
        return h;
    }
    return none;
  }

  /// `window` is triangle t of `surface`, measured from `origin`.
  [[gnu::noinline]] const std::vector<TriangleId>& find(const Terrain& surface, TriangleId t,
                                                        const Triangle& window, Point origin) {
    found_.clear();
    const auto add = [&](TriangleId other) {
      if (std::exchange(seen_by_[other], t) != t) found_.push_back(other);
    };
    const Point middle = origin + (1.0 / 3) * (window[1].p + window[2].p);
    const Terrain::Location start = terrain_->locate(middle, hint_);
    // Spreading across edges finds them all, unless a concave boundary cuts the window, or it is so
    // thin that its middle was rounded out of it.
    bool whole = start.edge != none && !start.on_border;
    for (std::uint32_t k = 0; k < 3; ++k)
      whole = whole && orientation(window[k].p, window[next(k)].p, middle - origin) > 0;
    if (whole) add(start.edge / 3);
    for (std::size_t i = 0; whole && i < found_.size(); ++i) {
      const TriangleId here = found_[i];
      const Triangle other = triangle_of(*terrain_, here, origin);
      for (std::uint32_t k = 0; k < 3; ++k) {
        const HalfedgeId beyond = terrain_->mesh().twin[3 * here + k];
        if (beyond != none && seen_by_[beyond / 3] == t) continue;
        if (!pierces(other[k].p, other[k == 2 ? 0 : k + 1].p, window)) continue;
        whole = whole && (beyond != none || terrain_->is_convex());
        if (whole && beyond != none) add(beyond / 3);
      }
    }
    const Box box = surface.box_of(t);
    // Fallback: a search of the buckets.
    if (!whole && box.meets(terrain_->bounds())) terrain_->for_triangles_near(box, add);
    return found_;
  }

 private:
  const Terrain* terrain_;
  std::vector<TriangleId> seen_by_;
  std::vector<TriangleId> found_;
  HalfedgeId hint_ = 0;
};

inline void add_prism(Volume& sum, double area, double integral) {
  if (integral == 0) return;
  const double is_above = (1 + std::copysign(1.0, integral)) / 2;
  sum.above += is_above * integral;
  sum.below += (is_above - 1) * integral;
  sum.area_above += is_above * area;
  sum.area_below += (1 - is_above) * area;
}

/// Adds a piece whose heights are differences.
void add_piece(Volume& sum, const Piece& piece, Point origin, bool zero_line) {
  const auto [area, integral, low, high] = piece.integrate();
  if (!(area > 0)) return;
  sum.area += area;
  // Of a piece that changes sign, the lesser part is summed, and the other is what remains.
  Piece::Sums lesser;
  if (low < 0 && high > 0) {
    lesser = piece.integrate_where(-std::copysign(1.0, integral));
    add_prism(sum, lesser.area, lesser.integral);
  }
  add_prism(sum, area - lesser.area, integral - lesser.integral);
  if (!zero_line) return;
  // Counter-clockwise, the piece's boundary falls through zero where the line starts.
  std::array<std::optional<Point>, 2> ends;
  for (std::size_t i = 0; i < piece.size; ++i) {
    const Corner a = piece.corners[i];
    const Corner b = piece.corners[(i + 1) % piece.size];
    if ((a.z < 0) != (b.z < 0))
      ends[a.z < 0 ? 1 : 0] = origin + (a.p + a.z / (a.z - b.z) * (b.p - a.p));
  }
  if (ends[0] != ends[1]) sum.zero_line.push_back({*ends[0], *ends[1]});
}

constexpr std::array figures{&Volume::above, &Volume::below, &Volume::area, &Volume::area_above,
                             &Volume::area_below};

void add_to(Volume& sum, const Volume& part) {
  for (const auto figure : figures) sum.*figure += part.*figure;
  for (const auto& piece : part.zero_line) sum.zero_line.push_back(piece);
}

/// Measures the triangles of a surface one by one. One object serves one thread.
class Overlay {
 public:
  Overlay(const Terrain& surface, const VolumeOptions& options)
      : surface_(surface), options_(options), base_(options.base), within_(options.within) {
    if (options.base != nullptr) walk_.emplace(surface, *options.base, options.level);
  }

  /// The triangles from `begin` to `end`, with a result that no earlier call affects.
  Volume measure(TriangleId begin, TriangleId end) {
    base_.forget();
    within_.forget();
    untried_ = 0;
    if (walk_) walk_->start(begin, end);
    Volume sum;
    for (const TriangleId i : order_of(begin, end)) add_to(sum, measure(begin + i));
    return sum;
  }

 private:
  /// From 0. Along a Hilbert curve, what a triangle needs of another TIN is still in the cache.
  std::vector<TriangleId> order_of(TriangleId begin, TriangleId end) {
    std::vector<TriangleId> order(end - begin);
    std::iota(order.begin(), order.end(), 0);
    if (!walk_) return order;
    std::vector<Point> corners(order.size());
    for (const TriangleId i : order) {
      const Triangle t = triangle_of(surface_, begin + i, {0, 0});
      corners[i] = t[0].p + t[1].p + t[2].p;
    }
    sorter_.sort(corners, order);
    return order;
  }

  Volume measure(TriangleId t) {
    Volume sum;
    const Point origin = surface_.points()[surface_.mesh().origin[3 * t]];
    Triangle top = triangle_of(surface_, t, origin);
    for (Corner& corner : top) corner.z -= options_.level;
    const std::vector<TriangleId>* windows =
        options_.within != nullptr ? &within_.find(surface_, t, top, origin) : nullptr;
    const auto add_within = [&](const Piece& piece) {
      if (windows == nullptr) return add_piece(sum, piece, origin, options_.zero_line);
      for (const TriangleId window : *windows) {
        Piece inside;
        piece.cut_into(inside, triangle_of(*options_.within, window, origin));
        add_piece(sum, inside, origin, options_.zero_line);
      }
    };
    if (!walk_ || subtract_same_triangle(t, top)) {
      add_within(Piece(top));
    } else if (tuning.overlay_walk == 0 ||
               !walk_->cut(t, add_within)) {  // Fallback: the base's boundary.
      sum = {};
      clip(t, top, origin, add_within);
    }
    return sum;
  }

  /// Two surveys of the same marks, or two rasters on one grid, share their triangles. After a
  /// triangle that is not shared, the next few are not tried.
  [[gnu::noinline]] bool subtract_same_triangle(TriangleId t, Triangle& top) {
    if (tuning.overlay_walk == 0 || untried_-- > 0) return false;
    HalfedgeId h = base_.same_triangle(surface_, t);
    untried_ = h == none ? 15 : 0;
    if (h == none) return false;  // Fallback: the base has other triangles here.
    for (Corner& corner : top)
      corner.z -= options_.base->heights()[options_.base->mesh().origin[std::exchange(h, next(h))]];
    return true;
  }

  /// The slower way, for triangles at the base's boundary.
  template <class Take>
  [[gnu::noinline]] void clip(TriangleId t, const Triangle& top, Point origin, const Take& take) {
    const Point slope =
        facet_sample({top[0].p, top[1].p, top[2].p}, {top[0].z, top[1].z, top[2].z}, {0, 0})
            .gradient;
    if (!std::isfinite(slope.x + slope.y)) return;
    const auto [low, high] = std::minmax({top[0].z, top[1].z, top[2].z});
    for (const TriangleId under : base_.find(surface_, t, top, origin)) {
      Piece piece;
      Piece(triangle_of(*options_.base, under, origin)).cut_into(piece, top);
      for (Corner& c : std::span(piece.corners).first(piece.size)) {
        // In a sliver, a corner rounded to the outside could be given any height.
        const double height =
            c.p == top[1].p ? top[1].z : (c.p == top[2].p ? top[2].z : top[0].z + dot(slope, c.p));
        c.z = std::clamp(height, low, high) - c.z;
      }
      take(piece);
    }
  }

  const Terrain& surface_;
  const VolumeOptions& options_;
  Overlaps base_;
  Overlaps within_;
  HilbertSorter sorter_;
  int untried_ = 0;
  std::optional<overlay::OutlineWalk> walk_;
};

Volume measure_batch(Overlay& overlay, TriangleId begin, TriangleId end) {
  return with_best_instructions([&] { return overlay.measure(begin, end); });
}

Volume total(const std::vector<Volume>& parts) {
  Volume sum;
  for (const Volume& part : parts) add_to(sum, part);
  return sum;
}

}  // namespace

Volume overlay_volume(const Terrain& surface, const VolumeOptions& options) {
  check_thread_count(options.threads);
  const std::size_t batch = tuning.overlay_batch;
  const std::size_t count = surface.mesh().triangle_count();
  std::vector<Volume> parts((count + batch - 1) / batch);
  std::vector<std::optional<Overlay>> overlays(options.threads);
  parallel_for(options.threads, parts.size(), [&](std::size_t part, std::size_t worker) {
    if (!overlays[worker]) overlays[worker].emplace(surface, options);
    parts[part] = measure_batch(*overlays[worker], static_cast<TriangleId>(part * batch),
                                static_cast<TriangleId>(std::min(count, (part + 1) * batch)));
  });
  return total(parts);
}

double depth_at(const Terrain& surface, const VolumeOptions& options, Point p,
                std::array<HalfedgeId, 3>& hints) {
  const auto height = [&](const Terrain* terrain, HalfedgeId& hint) {
    if (terrain == nullptr) return 0.0;
    const Terrain::Location at = terrain->locate(p, hint);
    return at.edge == none ? no_value : terrain->facet(at, p).value;
  };
  if (std::isnan(height(options.within, hints[2]))) return no_value;
  return height(&surface, hints[0]) - height(options.base, hints[1]) - options.level;
}

Volume square_grid_volume(const Terrain& surface, double cell, const VolumeOptions& options) {
  if (surface.mesh().origin.empty()) return {};
  const Lattice lattice = lattice_from_corner(surface.bounds(), cell);
  std::vector<Volume> rows(lattice.rows);
  parallel_for(options.threads, rows.size(), [&](std::size_t row, std::size_t) {
    std::array<HalfedgeId, 3> hints{};
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const double depth = depth_at(surface, options, lattice.node(column, row), hints);
      if (std::isnan(depth)) continue;
      rows[row].area += cell * cell;
      add_prism(rows[row], cell * cell, depth * cell * cell);
    }
  });
  return total(rows);
}

Terrain footprint(std::span<const Polygon> polygons) {
  Tin tin;
  for (const Polygon& polygon : polygons) {
    for (const std::vector<Point>& ring : polygon.rings) {
      const std::vector<VertexId> ids = tin.insert(ring, {});
      for (std::size_t i = 0; i < ids.size(); ++i)
        tin.insert_segment(ids[i], ids[(i + 1) % ids.size()]);
    }
  }
  Mesh mesh = tin.mesh();
  const Regions regions = find_regions(mesh, tin.points(), edges_among(mesh, tin.segments()));
  const std::vector<std::uint32_t> owners = polygons_of(regions, polygons);
  std::vector<bool> kept;
  for (const std::uint32_t region : regions.of_triangle) kept.push_back(owners[region] != none);
  keep_triangles(mesh, kept);
  return {tin.points(), tin.heights(), std::move(mesh), {}, true};
}

}  // namespace tinbench
