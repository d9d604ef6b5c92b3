#include <fmt/core.h>

#include <bit>

#include "oracles/other_triangulations.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

/// Each point's column or row: ranks of the distinct values, with a gap wherever a line is missing.
std::vector<std::uint64_t> line_numbers(Points points, double Point::*along) {
  std::vector<double> values;
  for (const Point& p : points) values.push_back(p.*along);
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  double step = Box::infinity;
  for (std::size_t i = 1; i < values.size(); ++i) step = std::min(step, values[i] - values[i - 1]);
  std::vector<std::uint64_t> of_value{1};
  for (std::size_t i = 1; i < values.size(); ++i) {
    of_value.push_back(of_value.back() + (values[i] - values[i - 1] < 1.5 * step ? 1 : 2));
  }
  std::vector<std::uint64_t> numbers;
  for (const Point& p : points)
    numbers.push_back(of_value[std::ranges::lower_bound(values, p.*along) - values.begin()]);
  return numbers;
}

}  // namespace

Violations verify_grid_tin(const Mesh& mesh, Points points) {
  Violations violations =
      verify(mesh, points, {.edges = VerifyOptions::Edges::any, .partial = true});
  if (!violations.empty()) return violations;
  const std::vector<std::uint64_t> columns = line_numbers(points, &Point::x);
  const std::vector<std::uint64_t> rows = line_numbers(points, &Point::y);

  // Two halves of a cell that overlapped would share a side, which verify() has ruled out. So it
  // is enough that every triangle is half a cell, and that there are as many as can be.
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    const VertexId a = mesh.origin[h];
    const VertexId b = mesh.origin[h + 1];
    const VertexId c = mesh.origin[h + 2];
    const auto spread = [&](const std::vector<std::uint64_t>& line) {
      return std::max({line[a], line[b], line[c]}) - std::min({line[a], line[b], line[c]});
    };
    if (spread(columns) != 1 || spread(rows) != 1) {
      add_violation(violations, Rule::criterion, {a, b, c},
                    fmt::format("triangle ({}, {}, {}) is not half a cell", a, b, c));
    }
  }
  std::vector<std::uint64_t> nodes;
  for (std::size_t i = 0; i < points.size(); ++i) nodes.push_back(rows[i] << 32 | columns[i]);
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  std::vector<std::uint64_t> cells;
  for (const std::uint64_t offset : {0UL, 1UL, 1UL << 32, (1UL << 32) + 1}) {
    for (const std::uint64_t node : nodes) cells.push_back(node - offset);
    std::ranges::inplace_merge(cells, cells.end() - std::ssize(nodes));
  }
  std::size_t expected = 0;
  for (std::size_t i = 2; i < cells.size(); ++i) expected += cells[i] == cells[i - 2] ? 1 : 0;
  if (mesh.triangle_count() != expected) {
    add_violation(
        violations, Rule::triangle_count, {},
        fmt::format("the cells hold {} triangles, not {}", expected, mesh.triangle_count()));
  }
  return violations;
}

}  // namespace tinbench::oracle
