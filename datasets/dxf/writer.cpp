// Writes DXF of release 12, which every CAD program reads.

#include <filesystem>

#include "datasets/dxf/dxf.hpp"
#include "datasets/folders.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/output.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

void write_position(int code, Point p, std::optional<double> z, OutputFile& out) {
  out.print("{}\n{}\n{}\n{}\n", code, p.x, code + 10, p.y);
  if (z) out.print("{}\n{}\n", code + 20, *z);
}

void write_polyline(const Path& path, OutputFile& out) {
  const bool has_heights = !path.heights.empty();
  const bool is_closed = path.points.size() > 3 && path.points.front() == path.points.back() &&
                         (!has_heights || path.heights.front() == path.heights.back());
  out.print("0\nPOLYLINE\n8\nLINES\n66\n1\n10\n0\n20\n0\n30\n0\n70\n{}\n",
            (has_heights ? 8 : 0) + (is_closed ? 1 : 0));
  for (std::size_t i = 0; i + (is_closed ? 1 : 0) < path.points.size(); ++i) {
    out.print("0\nVERTEX\n8\nLINES\n70\n{}\n", has_heights ? 32 : 0);
    write_position(10, path.points[i], has_heights ? std::optional(path.heights[i]) : std::nullopt,
                   out);
  }
  out.write("0\nSEQEND\n8\nLINES\n");
}

/// The value of $INSUNITS; 0 says that the unit is unknown.
std::size_t unit_code(const Crs& crs) {
  for (std::size_t i = 0;
       i < dxf::unit_names.size() && !crs.geographic && !crs.horizontal.name.empty(); ++i) {
    if (!dxf::unit_names[i].empty() && is_same_unit(unit_named(dxf::unit_names[i]), crs.horizontal))
      return i + 1;
  }
  return 0;
}

void write_entities(const Dataset& data, OutputFile& out) {
  const auto write_vertex = [&](int code, VertexId v) {
    write_position(code, data.points[v],
                   data.has_heights ? std::optional(data.heights[v]) : std::nullopt, out);
  };
  for (std::size_t h = 0; h < data.corners().size(); h += 3) {
    out.write("0\n3DFACE\n8\nTIN\n");
    for (int k = 0; k < 4; ++k) write_vertex(10 + k, data.corners()[h + std::min(k, 2)]);
  }
  for (const Shape& shape : data.shapes) {
    for (const Path& path : shape.paths) write_polyline(path, out);
  }
  for (const auto [a, b] :
       data.shapes.empty() ? std::span(data.segments) : std::span<const Segment>()) {
    write_polyline(
        {{data.points[a], data.points[b]},
         data.has_heights ? std::vector{data.heights[a], data.heights[b]} : std::vector<double>()},
        out);
  }
  for (const VertexId v : lone_points(data)) {
    out.write("0\nPOINT\n8\nPOINTS\n");
    write_vertex(10, v);
  }
}

}  // namespace

void write_drawing(const Dataset& data, const std::string& path, const std::string& product) {
  OutputFile out(path);
  out.print("999\n{}\n", dxf::heights_are_stated);
  if (!product.empty()) out.print("999\n{}\n", product_mark(product));
  out.print(
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n{}"
      "\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n",
      unit_code(data.crs));
  write_entities(data, out);
  out.write("0\nENDSEC\n0\nEOF\n");
  out.commit();
  // GIS programs look for the CRS under the drawing's stem.
  const std::string beside = std::filesystem::path(path).replace_extension(".prj");
  if (!data.crs.wkt.empty() && !is_protected(beside)) write_file(beside, data.crs.wkt);
  const bool says_all = data.crs.vertical.name.empty() && data.crs.vertical_datum.empty();
  write_crs_sidecar(says_all ? Crs{} : data.crs, path);
}

WriteNotes write_dxf(const Dataset& data, const std::string& path,
                     const WriteOptions& /*options*/) {
  write_drawing(data, path);
  const auto polygons = std::ranges::count(data.shapes, Shape::Kind::polygon, &Shape::kind);
  if (polygons == 0) return {};
  return {fmt::format("{}: {} polygons are written as closed lines", path, polygons)};
}

}  // namespace tinbench
