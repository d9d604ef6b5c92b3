// Polygons from datasets, and to files.
#include <fmt/format.h>

#include <numeric>

#include "algorithms/edit/regions.hpp"
#include "algorithms/edit/tin.hpp"
#include "harness/families/common/segments.hpp"
#include "harness/families/polygon/family.hpp"
#include "oracles/ring_flaws.hpp"

namespace tinbench::family::polygon {
namespace {

std::vector<VertexId> starts_of_runs(std::span<const std::uint32_t> numbers) {
  std::vector<VertexId> starts;
  for (VertexId v = 0; v < numbers.size(); ++v) {
    if (v == 0 || numbers[v] != numbers[v - 1]) starts.push_back(v);
  }
  return starts;
}

void add_shapes(const Dataset& data, Problem& problem) {
  std::size_t open = 0;
  for (const Shape& shape : data.shapes) {
    Rings rings;
    for (const Path& path : shape.paths) {
      const bool closes = path.points.size() > 1 && path.points.front() == path.points.back();
      if (closes || (shape.kind == Shape::Kind::polygon && !path.points.empty())) {
        rings.emplace_back(path.points.begin(), path.points.end() - (closes ? 1 : 0));
      } else {
        ++open;
      }
    }
    problem.as<Input>().add_polygon(rings);
  }
  if (open > 0) problem.note(fmt::format("{} lines that do not close are left out", open));
  if (!data.points_from_shapes && !data.points.empty())
    problem.note(
        fmt::format("its {} points are on no polygon, and are left out", data.points.size()));
}

void add_enclosed(const Dataset& data, Problem& problem) {
  Tin tin = constrained_tin({data.points, data.segments});
  Mesh mesh = tin.mesh();
  if (!mesh.origin.empty())
    keep_triangles(mesh, enclosed_triangles(mesh, tin.points(), tin.segments(), data.holes));
  for (const std::vector<std::vector<VertexId>>& part : outline(mesh, tin.points())) {
    Rings rings;
    for (const std::vector<VertexId>& ring : part) {
      rings.emplace_back();
      for (std::size_t i = 0; i + 1 < ring.size(); ++i)
        rings.back().push_back(tin.points()[ring[i]]);
    }
    problem.as<Input>().add_polygon(rings);
  }
  if (const std::size_t used = problem.points().size(); used < tin.vertex_count())
    problem.note(
        fmt::format("the polygon is what its segments enclose, and has {} of its {} points", used,
                    tin.vertex_count()));
}

bool crosses_itself(Points ring) try {
  Tin tin(ring);
  for (VertexId v = 1; v <= ring.size(); ++v)
    tin.insert_segment(v - 1, v < ring.size() ? v : 0,
                       {.crossings = SegmentOptions::Crossings::refuse});
  return false;
} catch (const CrossingError&) {
  return true;
}

void add_ring_through(Ring ring, Problem& problem) {
  if (crosses_itself(ring)) {
    problem.note(
        "in their own order its points make a ring that crosses itself, so they are joined in "
        "order of angle");
    const Point middle = bounding_box(ring).centre();
    std::ranges::sort(ring, {}, [&](Point p) {
      return std::pair(std::atan2(p.y - middle.y, p.x - middle.x), squared_length(p - middle));
    });
  }
  problem.as<Input>().add_polygon({ring});
}

}  // namespace

void Input::add_polygon(const Rings& rings) {
  const std::uint32_t number = polygon_of.empty() ? 0 : polygon_of.back() + 1;
  for (const Ring& ring : rings) {
    points.insert(points.end(), ring.begin(), ring.end());
    ring_of.resize(points.size(), ring_of.empty() ? 0 : ring_of.back() + 1);
  }
  polygon_of.resize(points.size(), number);
}

std::vector<VertexId> Input::ring_starts() const { return starts_of_runs(ring_of); }

std::vector<Input> Input::polygons() const {
  std::vector<Input> all;
  for (std::size_t v = 0; v < points.size(); ++v) {
    if (v == 0 || polygon_of[v] != polygon_of[v - 1]) all.emplace_back();
    all.back().points.push_back(points[v]);
    all.back().ring_of.push_back(ring_of[v]);
    all.back().polygon_of.push_back(0);
  }
  return all;
}

unsigned flaws_of(const Input& input) {
  unsigned flaws = 0;
  for (const Input& one : input.polygons())
    flaws |= oracle::flaws_of_rings(one.points, one.ring_starts());
  return flaws;
}

void take_polygons(const Dataset& data, Problem& problem) {
  problem.as<Input>() = {};
  if (!data.shapes.empty()) {
    add_shapes(data, problem);
  } else if (!data.segments.empty()) {
    add_enclosed(data, problem);
  } else {
    add_ring_through(data.points, problem);
  }
}

std::string write_rings(const Input& input) {
  std::vector<std::string> polygons;
  for (const Input& one : input.polygons()) {
    std::string text;
    for (std::size_t v = 0; v < one.points.size(); ++v) {
      const char* before = v == 0 ? "" : (one.ring_of[v] != one.ring_of[v - 1] ? "],\n [" : ", ");
      text += fmt::format("{}[{}, {}]", before, one.points[v].x, one.points[v].y);
    }
    polygons.push_back("[[" + text + "]]");
  }
  return polygons.size() == 1 ? polygons[0] + "\n"
                              : fmt::format("[{}]\n", fmt::join(polygons, ",\n"));
}

}  // namespace tinbench::family::polygon
