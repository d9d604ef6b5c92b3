#include "terrain/out_of_core/tiles.hpp"

#include <unordered_map>

#include "algorithms/core/quantile.hpp"
#include "terrain/out_of_core/streamed_tin.hpp"

namespace tinbench::terrain {
namespace {

void tidy(Places& places) {
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
}

/// Adds the corners of a triangle that lie outside the box. A list sheds its repeats before it
/// grows.
void add_corners(Places& halo, const Box& box, const streaming::Triangles& done,
                 std::size_t first) {
  for (const VertexId v : done.corners.subspan(first, 3)) {
    if (box.holds(done.points[v])) continue;
    if (halo.size() == halo.capacity()) {
      tidy(halo);
      halo.reserve(2 * halo.size() + 16);
    }
    halo.push_back(done.ids[v]);
  }
}

Box box_around(const Circle& circle) {
  return Box{circle.centre, circle.centre}.grown(circle.radius + 2 * circle.slack);
}

bool encloses(const Box& outer, const Box& inner) {
  return outer.holds(inner.low) && outer.holds(inner.high);
}

/// The distance between points in a middling cell.
double usual_spacing(const PointStore& store) {
  std::vector<double> spacings;
  for (const PointStore::Cell& cell : store.cells())
    spacings.push_back(
        std::sqrt(cell.box.width() * cell.box.height() / static_cast<double>(cell.count)));
  return median(spacings);
}

/// A disc that holds the neighbours of every query within `spread` of its centre.
struct Need {
  Circle disc;
  double spread;

  /// The nearest of any points bound the nearest of all.
  void narrow(const KdTree& tree, std::size_t size, std::size_t neighbours,
              std::vector<KdTree::Neighbour>& found) {
    if (size < neighbours) return;
    tree.nearest(disc.centre, neighbours, disc.radius, found);
    if (found.size() == neighbours)
      disc.radius =
          std::min(disc.radius, (1 + 1e-9) * std::sqrt(found.back().squared_distance) + 2 * spread);
  }
};

}  // namespace

Tiles::Tiles(const PointStore& store, const GridGeometry& geometry, std::size_t capacity,
             double margin)
    : store_(store), cells_(store.boxes()), geometry_(geometry), margin_(margin) {
  cut({0, 0, geometry.columns, geometry.rows}, capacity);
}

Box Tiles::box_of(Window w) const {
  return Box{geometry_.node(w.column, w.row),
             geometry_.node(w.column + w.columns - 1, w.row + w.rows - 1)}
      .grown(margin_);
}

void Tiles::cut(Window window, std::size_t capacity) {
  const Box box = box_of(window);
  std::size_t points = 0;
  cells_.for_each([&](const Box& cell) { return cell.meets(box); },
                  [&](std::size_t i) { points += store_.cells()[i].count; });
  if (window.size() <= 1 || std::max(points, window.size()) <= capacity) {
    windows_.push_back(window);
    boxes_.push_back(box);
    return;
  }
  Window second = window;
  if (window.columns >= window.rows) {
    second.column += window.columns /= 2;
    second.columns -= window.columns;
  } else {
    second.row += window.rows /= 2;
    second.rows -= window.rows;
  }
  cut(window, capacity);
  cut(second, capacity);
}

std::vector<Places> Tiles::find_halos(const Support& support,
                                      const streaming::Options& options) const {
  const BoxTree tiles(boxes_);
  std::vector<Places> halos(boxes_.size());
  Box core;  // Of the last tile met: the part that no other overlaps. Most circles lie in it.
  stream_triangles(store_, Ids::places, options, "finding each tile's points",
                   [&](const streaming::Triangles& done) {
                     for (std::size_t h = 0; h < done.corners.size(); h += 3) {
                       const Circle circle = circumcircle(done.points[done.corners[h]],
                                                          done.points[done.corners[h + 1]],
                                                          done.points[done.corners[h + 2]]);
                       if (encloses(core, box_around(circle))) continue;
                       tiles.for_each([&](const Box& box) { return may_meet(circle, box); },
                                      [&](std::size_t tile) {
                                        add_corners(halos[tile], boxes_[tile], done, h);
                                        core = boxes_[tile].grown(-2 * margin_);
                                      });
                     }
                   });
  std::ranges::for_each(halos, tidy);
  for (int ring = 0; ring < support.stars; ++ring) add_stars(halos, options);
  return halos;
}

/// The triangles at a point inside a tile meet it, so only those at its halo are missing.
void Tiles::add_stars(std::vector<Places>& halos, const streaming::Options& options) const {
  std::unordered_multimap<std::uint64_t, std::size_t> tiles_of;
  for (std::size_t tile = 0; tile < halos.size(); ++tile) {
    for (const std::uint64_t place : halos[tile]) tiles_of.emplace(place, tile);
  }
  stream_triangles(store_, Ids::places, options, "finding their neighbours",
                   [&](const streaming::Triangles& done) {
                     for (std::size_t h = 0; h < done.corners.size(); ++h) {
                       for (auto [at, end] = tiles_of.equal_range(done.ids[done.corners[h]]);
                            at != end; ++at)
                         add_corners(halos[at->second], boxes_[at->second], done, h / 3 * 3);
                     }
                   });
  std::ranges::for_each(halos, tidy);
}

Dataset Tiles::gather(std::size_t tile, Places halo, const Support& support) const {
  const Box& box = boxes_[tile];
  Dataset data;
  cells_.for_each([&](const Box& cell) { return cell.meets(box); },
                  [&](std::size_t i) {
                    for (const PointStore::Record& record : store_.read(store_.cells()[i])) {
                      if (box.holds(record.p)) data.add(record.p, record.height);
                    }
                  });
  const auto add = [&](const Places& places) {
    for (const std::uint64_t place : places) {
      const PointStore::Record record = store_.at(place);
      data.add(record.p, record.height);
    }
  };
  add(halo);
  if (support.neighbours == 0 || store_.size() == 0) return data;
  Places beyond = nearest_beyond(windows_[tile], data.points, support);
  std::erase_if(beyond,
                [&](std::uint64_t place) { return std::ranges::binary_search(halo, place); });
  add(beyond);
  return data;
}

/// Nodes are taken in squares some four points wide. Across a lake their discs are large, but
/// support only that far into the shore.
Places Tiles::nearest_beyond(Window window, Points known, const Support& support) const {
  const Box inside = box_of(window);
  const auto side =
      static_cast<std::size_t>(std::clamp(4 * usual_spacing(store_) / geometry_.step.x, 1.0, 64.0));
  std::vector<KdTree::Neighbour> found;
  std::vector<Need> needs;
  Box wanted;
  const KdTree known_tree(known);
  for (std::size_t row = 0; row < window.rows; row += side) {
    for (std::size_t column = 0; column < window.columns; column += side) {
      const Box square =
          box_of({window.column + column, window.row + row, std::min(side, window.columns - column),
                  std::min(side, window.rows - row)});
      const double spread = std::hypot(square.width(), square.height()) / 2 + 1e-3 * margin_;
      Need need{{square.centre(), (1 + 1e-9) * support.radius + spread, 0}, spread};
      need.narrow(known_tree, known.size(), support.neighbours, found);
      const Box around = box_around(need.disc);
      if (encloses(inside, around)) continue;
      needs.push_back(need);
      wanted.add(around.low);
      wanted.add(around.high);
    }
  }

  // Near cells come first, since they narrow the discs most.
  std::vector<std::pair<double, std::size_t>> order;
  cells_.for_each([&](const Box& cell) { return cell.low.x <= cell.high.x && cell.meets(wanted); },
                  [&](std::size_t i) {
                    if (!encloses(inside, cells_[i]))
                      order.emplace_back(squared_distance(cells_[i], inside.centre()), i);
                  });
  std::ranges::sort(order);
  Places places;
  for (const auto& [distance, i] : order) {
    const PointStore::Cell& cell = store_.cells()[i];
    const auto meets = [&](const Need& need) { return may_meet(need.disc, cell.box); };
    if (std::ranges::none_of(needs, meets)) continue;
    std::vector<Point> points;
    for (const PointStore::Record& record : store_.read(cell)) points.push_back(record.p);
    const KdTree tree(points);
    std::vector<bool> taken(points.size());
    for (Need& need : needs) {
      if (!meets(need)) continue;
      need.narrow(tree, points.size(), support.neighbours, found);
      tree.search(
          need.disc.centre, [&](const Box& box) { return may_meet(need.disc, box); },
          [&](const Site& site) { taken[site.id] = true; });
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (taken[k] && !inside.holds(points[k])) places.push_back(cell.first + k);
    }
  }
  return places;
}

}  // namespace tinbench::terrain
