#include "datasets/gis/vectors.hpp"

#include <cpl_string.h>

#include <array>
#include <filesystem>
#include <utility>

#include "datasets/dxf/dxf.hpp"
#include "datasets/folders.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/geojson_features.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "platform/step.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

void add_points(OGRGeometryH geometry, const Path& path) {
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    if (path.heights.empty()) {
      GDAL(OGR_G_AddPoint_2D)(geometry, path.points[i].x, path.points[i].y);
    } else {
      GDAL(OGR_G_AddPoint)(geometry, path.points[i].x, path.points[i].y, path.heights[i]);
    }
  }
}

OGRwkbGeometryType type_of(const Shape& shape) {
  const OGRwkbGeometryType flat =
      std::array{wkbPoint, wkbLineString, wkbPolygon}[static_cast<int>(shape.kind)];
  return shape.paths[0].heights.empty() ? flat : GDAL(OGR_GT_SetZ)(flat);
}

OGRGeometryH to_geometry(const Shape& shape) {
  OGRGeometryH geometry = GDAL(OGR_G_CreateGeometry)(type_of(shape));
  for (const Path& path : shape.paths) {
    OGRGeometryH part =
        shape.kind == Shape::Kind::polygon ? GDAL(OGR_G_CreateGeometry)(wkbLinearRing) : geometry;
    add_points(part, path);
    if (part != geometry) GDAL(OGR_G_AddGeometryDirectly)(geometry, part);
  }
  return geometry;
}

/// Returns each attribute's field number; formats may shorten the names.
std::map<std::string, int> create_fields(OGRLayerH layer, const ShapeSource& shapes) {
  std::map<std::string, int> fields;
  shapes([&](const Shape& shape) {
    for (const auto& [name, value] : shape.attributes) {
      if (!fields.emplace(name, fields.size()).second) continue;
      const gdal::Owned<OGRFieldDefnH> field(
          GDAL(OGR_Fld_Create)(name.c_str(),
                               std::holds_alternative<double>(value) ? OFTReal : OFTString),
          GDAL(OGR_Fld_Destroy));
      GDAL(OGR_L_CreateField)(layer, field.get(), 1);
    }
  });
  return fields;
}

void write_layer(GDALDatasetH target, const ShapeSource& shapes, const Crs& crs,
                 const std::string& path, const std::string& product) {
  const std::string_view driver = vector_driver(path);
  const std::string description = "DESCRIPTION=" + product_mark(product);
  std::vector<const char*> options;
  if (driver == "ESRI Shapefile") options.push_back("ENCODING=UTF-8");
  if (driver != "ESRI Shapefile" && !product.empty()) options.push_back(description.c_str());
  options.push_back(nullptr);
  std::optional<OGRwkbGeometryType> type;
  shapes([&](const Shape& shape) {
    if (!type) type = type_of(shape);
    if (type_of(shape) != *type)
      type = driver == "ESRI Shapefile" ? GDAL(OGR_GT_SetZ)(*type) : wkbUnknown;
  });
  // GeoJSON can name a system only by its code, and a Shapefile's .prj is in plan.
  const std::string wkt = driver == "GPKG" || crs.wkt.empty() ? full_wkt(crs) : crs.wkt;
  OGRLayerH layer = GDAL(GDALDatasetCreateLayer)(
      target, fs::path(path).stem().c_str(),
      gdal::to_reference({.wkt = driver == "GeoJSON" && crs.code.empty() ? "" : wkt}).get(),
      type.value_or(wkbUnknown), options.data());
  if (layer == nullptr) throw_input_error(path, "cannot write it: " + gdal::take_error());
  const auto fields = create_fields(layer, shapes);
  gdal::check(path, "write");
  GDAL(OGR_L_StartTransaction)(layer);
  shapes([&](const Shape& shape) {
    const gdal::Owned<OGRFeatureH> feature(GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer)),
                                           GDAL(OGR_F_Destroy));
    for (const auto& [name, value] : shape.attributes) {
      if (!fields.contains(name)) continue;
      if (const double* number = std::get_if<double>(&value)) {
        GDAL(OGR_F_SetFieldDouble)(feature.get(), fields.at(name), *number);
      } else {
        GDAL(OGR_F_SetFieldString)
        (feature.get(), fields.at(name), std::get<std::string>(value).c_str());
      }
    }
    GDAL(OGR_F_SetGeometryDirectly)(feature.get(), to_geometry(shape));
    if (GDAL(OGR_L_CreateFeature)(layer, feature.get()) != OGRERR_NONE) {
      throw_input_error(path, "cannot write it: " + gdal::take_error());
    }
  });
  GDAL(OGR_L_CommitTransaction)(layer);
}

std::vector<Shape> as_shapes(const Dataset& data) {
  const auto path_through = [&](std::initializer_list<VertexId> vertices) {
    Path path;
    for (const VertexId v : vertices) {
      path.points.push_back(data.points[v]);
      if (data.has_heights) path.heights.push_back(data.heights[v]);
    }
    return path;
  };
  std::vector<Shape> shapes;
  const std::span<const VertexId> v = data.corners();
  for (std::size_t h = 0; h < v.size(); h += 3) {
    shapes.push_back({Shape::Kind::polygon, {path_through({v[h], v[h + 1], v[h + 2], v[h]})}, {}});
    if (!data.triangle_attributes.empty())
      shapes.back().attributes["region"] = data.triangle_attributes[h / 3];
  }
  if (!shapes.empty()) return shapes;
  shapes = data.shapes;
  for (const auto [a, b] : data.segments)
    shapes.push_back({Shape::Kind::line, {path_through({a, b})}, {}});
  for (const VertexId i : lone_points(data))
    shapes.push_back({Shape::Kind::point, {path_through({i})}, {}});
  return shapes;
}

/// `empty` is GDAL's collection without features, which names the layer and its system.
void write_collection(std::string_view empty, const Crs& crs, const ShapeSource& shapes,
                      const std::string& path) {
  OutputFile out(path);
  out.write(empty.substr(0, empty.rfind("\"features\"")));
  // Without this member, GeoJSON means degrees.
  if (crs.code.empty()) out.write("\"crs\": null,\n");
  out.write("\"features\": [");
  std::string_view gap = "\n";
  shapes([&](const Shape& shape) {
    out.write(std::exchange(gap, ",\n"));
    write_geojson_feature(shape, out);
  });
  out.write("\n]\n}\n");
  out.commit();
}

}  // namespace

std::string_view vector_driver(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".shp") return "ESRI Shapefile";
  if (extension == ".gpx") return "GPX";
  if (extension == ".kml") return "KML";
  return extension == ".gpkg" ? "GPKG" : "GeoJSON";
}

WriteNotes write_vectors(const Dataset& data, const std::string& path,
                         const WriteOptions& /*options*/) {
  WriteNotes notes;
  const auto lose = [&](std::size_t count, std::string_view what) {
    if (count > 0) notes.push_back(fmt::format("{}: {} {}", path, count, what));
  };
  std::vector<Shape> shapes = as_shapes(data);
  if (data.triangle_count() > 0) {
    lose(data.segments.empty() ? data.shapes.size() : data.segments.size(),
         "lines are not written beside the faces");
    lose(lone_points(data).size(), "points are on no face, and are not written");
  } else if (vector_driver(path) == "ESRI Shapefile" && !shapes.empty()) {
    const Shape first = shapes[0];
    lose(std::erase_if(shapes, [&](const Shape& shape) { return shape.kind != first.kind; }),
         "points, lines or polygons are not written: a Shapefile holds one kind, and a .gpkg all");
    const auto flat = static_cast<std::size_t>(
        std::ranges::count_if(shapes, [](const Shape& s) { return s.paths[0].heights.empty(); }));
    if (flat < shapes.size()) lose(flat, "lines have no heights, and are written at 0");
  }
  write_shapes(shapes, data.crs, path);
  return notes;
}

void write_shapes(std::span<const Shape> shapes, const Crs& crs, const std::string& path,
                  const std::string& product) {
  write_shapes([&](const auto& take) { std::ranges::for_each(shapes, take); }, crs, path, product);
}

void write_shapes(const ShapeSource& shapes, const Crs& crs, const std::string& path,
                  const std::string& product) {
  if (!can_write(path, Format::features) || path.ends_with(".gz")) {
    throw_input_error(
        path, "a vector file's name must end in one of " + writable_extensions(Format::features));
  }
  const Step step("writing " + path);
  if (extension_of(path) == ".dxf") {
    Dataset drawing{.crs = crs};
    shapes([&](const Shape& shape) { drawing.shapes.push_back(shape); });
    return write_drawing(drawing, path, product);
  }
  const bool is_geojson = vector_driver(path) == "GeoJSON";
  const ScratchFolder scratch(path);
  const fs::path staged = fs::path(scratch.path()) / fs::path(path).filename();
  // Some drivers ignore a failed write, so they write to memory and we write to disk.
  const std::string memory = "/vsimem" + scratch.path() + "/";
  gdal::take_error();
  write_layer(gdal::own(GDAL(GDALCreate)(GDAL(GDALGetDriverByName)(vector_driver(path).data()),
                                         (memory + staged.filename().string()).c_str(), 0, 0, 0,
                                         GDT_Unknown, nullptr),
                        path, "write")
                  .get(),
              is_geojson ? ShapeSource([](const auto& /*take*/) {}) : shapes, crs, path, product);
  gdal::check(path, "write");
  const gdal::Owned<char**> names(GDAL(VSIReadDir)(memory.c_str()), GDAL(CSLDestroy));
  for (char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
    vsi_l_offset size = 0;
    const gdal::Owned<void*> bytes(GDAL(VSIGetMemFileBuffer)((memory + *name).c_str(), &size, 1),
                                   GDAL(VSIFree));
    const std::string_view content(static_cast<const char*>(bytes.get()), size);
    const std::string file = scratch.path() + "/" + *name;
    is_geojson ? write_collection(content, crs, shapes, file) : write_file(file, content);
  }
  const bool is_shapefile = vector_driver(path) == "ESRI Shapefile";
  if (is_shapefile && !product.empty())
    write_file(staged.string() + ".xml", "<metadata><dataIdInfo><idAbs>" + product_mark(product) +
                                             "</idAbs></dataIdInfo></metadata>\n");
  const bool has_prj = fs::exists(fs::path(staged).replace_extension(".prj"));
  if (is_geojson && crs.code.empty() && !crs.wkt.empty())
    write_file(fs::path(staged).replace_extension(".prj"), crs.wkt);
  scratch.publish();
  if (is_shapefile && product.empty()) fs::remove(path + ".xml");
  if (const fs::path prj = fs::path(path).replace_extension(".prj");
      is_shapefile && !has_prj && !is_protected(prj))
    fs::remove(prj);
  const bool says_all =
      vector_driver(path) == "GPKG" ||
      (!crs.code.empty() && crs.vertical.name.empty() && crs.vertical_datum.empty());
  write_crs_sidecar(says_all ? Crs{} : crs, path);
}

}  // namespace tinbench
