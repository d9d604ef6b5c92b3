// Writes LandXML in the order and spelling of the 1.2 schema.

#include <array>
#include <ctime>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"';
    safe += special ? fmt::format("&#{};", static_cast<int>(c))
                    : std::string(1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  }
  return safe;
}

/// The one of the schema's spellings that names this unit, or nothing.
std::string_view spelling_among(const Unit& unit,
                                std::initializer_list<std::string_view> spellings) {
  for (const std::string_view spelling : spellings) {
    const Unit named = unit_named(spelling);
    if (spelling == "feet" ? is_nearly_same_unit(unit, named) : is_same_unit(unit, named))
      return spelling;
  }
  return "";
}

void write_units(const Crs& crs, const std::string& path, OutputFile& out, WriteNotes& notes) {
  const std::string_view metric =
      spelling_among(crs.horizontal, {"meter", "millimeter", "centimeter", "kilometer"});
  const std::string_view imperial =
      spelling_among(crs.horizontal, {"foot", "USSurveyFoot", "inch", "mile"});
  const Unit& height = crs.vertical.name.empty() ? crs.horizontal : crs.vertical;
  const std::string_view vertical = spelling_among(height, {"meter", "kilometer", "feet", "miles"});
  if (crs.horizontal.name.empty())
    notes.push_back(path + ": LandXML must state a unit, and says metres; --units states another");
  if ((metric.empty() && imperial.empty()) ||
      (vertical.empty() && !is_same_unit(height, crs.horizontal)))
    notes.push_back(fmt::format("{}: warning: LandXML cannot state the units {} and {}", path,
                                crs.horizontal.name, height.name));
  out.print(
      R"(<Units><{} linearUnit="{}" {}{}/></Units>)"
      "\n",
      imperial.empty() ? "Metric" : "Imperial",
      imperial.empty() ? (metric.empty() ? "meter" : metric) : imperial,
      vertical.empty() ? "" : fmt::format(R"(elevationUnit="{}" )", vertical),
      imperial.empty()
          ? R"(areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA")"
          : R"(areaUnit="squareFoot" volumeUnit="cubicFeet" temperatureUnit="fahrenheit" pressureUnit="inHG")");
  // The WKT can tell the two feet apart, which elevationUnit cannot.
  const std::string wkt =
      crs.wkt.empty() && is_same_unit(height, crs.horizontal) ? "" : full_wkt(crs);
  if (wkt.empty() && crs.vertical_datum.empty()) return;
  out.write("<CoordinateSystem");
  for (const auto& [name, value] :
       {std::pair("name", crs.name),
        {"ogcWktCode", wkt},
        {"epsgCode", crs.code.starts_with("EPSG:") ? crs.code.substr(5) : ""},
        {"verticalCoordinateSystemName", crs.vertical_datum}}) {
    if (!value.empty()) out.print(R"( {}="{}")", name, escaped(value));
  }
  out.write("/>\n");
}

void write_list(const Path& path, OutputFile& out) {
  const int dimension = path.heights.empty() ? 2 : 3;
  out.print("<PntList{}D>", dimension);
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    out.print("{}{} {}", i > 0 ? " " : "", path.points[i].y, path.points[i].x);
    if (dimension == 3) out.print(" {}", path.heights[i]);
  }
  out.print("</PntList{}D>", dimension);
}

std::string text_attribute(const Shape& shape, const std::string& key) {
  const auto found = shape.attributes.find(key);
  const auto* value =
      found != shape.attributes.end() ? std::get_if<std::string>(&found->second) : nullptr;
  return value != nullptr ? escaped(*value) : "";
}

void write_boundaries(const Dataset& mesh, OutputFile& out) {
  if (std::ranges::count(mesh.shapes, Shape::Kind::polygon, &Shape::kind) == 0) return;
  out.write("<Boundaries>\n");
  for (const Shape& shape : mesh.shapes) {
    const std::string type = text_attribute(shape, "boundary");
    for (std::size_t i = 0; shape.kind == Shape::Kind::polygon && i < shape.paths.size(); ++i) {
      out.print(R"(<Boundary bndType="{}" edgeTrim="true">)",
                i > 0 ? "void" : (type == "void" || type == "island" ? type : "outer"));
      write_list(shape.paths[i], out);
      out.write("</Boundary>\n");
    }
  }
  out.write("</Boundaries>\n");
}

void write_breaklines(const Dataset& mesh, OutputFile& out) {
  const auto segments = mesh.shapes.empty() ? std::span(mesh.segments) : std::span<const Segment>();
  if (segments.empty() && std::ranges::count(mesh.shapes, Shape::Kind::line, &Shape::kind) == 0)
    return;
  const auto write_line = [&](const Path& path, const std::string& name) {
    out.print(R"(<Breakline brkType="standard" name="{}">)", name);
    write_list(path, out);
    out.write("</Breakline>\n");
  };
  out.write("<Breaklines>\n");
  for (const Shape& shape : mesh.shapes) {
    if (shape.kind == Shape::Kind::line) write_line(shape.paths[0], text_attribute(shape, "name"));
  }
  for (const auto [a, b] : segments)
    write_line({{mesh.points[a], mesh.points[b]}, {mesh.heights[a], mesh.heights[b]}}, "");
  out.write("</Breaklines>\n");
}

/// The schema's Definition needs faces, so points without them are source data.
void write_surface(const Dataset& mesh, OutputFile& out) {
  const bool has_faces = mesh.triangle_count() > 0;
  if (!has_faces || !mesh.shapes.empty() || !mesh.segments.empty()) {
    out.write("<SourceData>\n");
    write_boundaries(mesh, out);
    write_breaklines(mesh, out);
    if (!has_faces && !mesh.points.empty() && !mesh.points_from_shapes) {
      out.write("<DataPoints>");
      write_list({mesh.points, mesh.heights}, out);
      out.write("</DataPoints>\n");
    }
    out.write("</SourceData>\n");
  }
  if (!has_faces) return;
  out.write("<Definition surfType=\"TIN\">\n<Pnts>\n");
  for (std::size_t i = 0; i < mesh.points.size(); ++i)
    out.print("<P id=\"{}\">{} {} {}</P>\n", i + 1, mesh.points[i].y, mesh.points[i].x,
              mesh.heights[i]);
  out.write("</Pnts>\n<Faces>\n");
  write_triangle_rows(mesh, out, "<F>", 1, "</F>");
  out.write("</Faces>\n</Definition>\n");
}

}  // namespace

WriteNotes write_landxml(const Dataset& mesh, const std::string& path,
                         const WriteOptions& options) {
  if (mesh.crs.geographic) {
    const std::optional<Crs> zone = utm_zone_for(mesh);
    if (!zone)
      throw_input_error(path,
                        "LandXML has no degrees, and the data fits no UTM zone; project it first");
    Dataset projected = mesh;
    Transform(mesh.crs, *zone).apply(projected);
    projected.crs = *zone;
    WriteNotes notes = write_landxml(projected, path, options);
    notes.push_back(
        fmt::format("{}: LandXML has no degrees, so it is projected to {}", path, describe(*zone)));
    return notes;
  }
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  std::array<char, 64> stamp{};
  std::strftime(stamp.data(), stamp.size(), R"(date="%F" time="%T")", gmtime_r(&now, &date));
  OutputFile out(path);
  WriteNotes notes;
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<LandXML xmlns=\"http://www.landxml.org/schema/LandXML-1.2\" version=\"1.2\" {}>\n",
      stamp.data());
  write_units(mesh.crs, path, out, notes);
  out.write("<Surfaces>\n<Surface name=\"TIN\">\n");
  write_surface(mesh, out);
  out.write("</Surface>\n</Surfaces>\n</LandXML>\n");
  out.commit();
  return notes;
}

}  // namespace tinbench
