#include "datasets/gis/vectors.hpp"

#include <cpl_string.h>

#include <array>
#include <filesystem>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;
using Feature = gdal::Owned<OGRFeatureH>;
using Geometry = gdal::Owned<OGRGeometryH>;

std::string_view driver_for(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".shp") return "ESRI Shapefile";
  if (extension == ".geojson" || extension == ".json") return "GeoJSON";
  if (extension == ".gpkg") return "GPKG";
  return extension == ".dxf" ? "DXF" : "";
}

class FeatureReader {
 public:
  FeatureReader(Dataset& data, OGRFeatureH feature, const std::string& path,
                const std::string& height_field)
      : data_(data) {
    for (int i = 0; i < GDAL(OGR_F_GetFieldCount)(feature); ++i) {
      if (GDAL(OGR_F_IsFieldSetAndNotNull)(feature, i) == 0) continue;
      OGRFieldDefnH field = GDAL(OGR_F_GetFieldDefnRef)(feature, i);
      const std::string name = GDAL(OGR_Fld_GetNameRef)(field);
      const OGRFieldType type = GDAL(OGR_Fld_GetType)(field);
      const std::string text = GDAL(OGR_F_GetFieldAsString)(feature, i);
      const bool numeric = type == OFTReal || type == OFTInteger || type == OFTInteger64;
      const auto number =
          numeric ? GDAL(OGR_F_GetFieldAsDouble)(feature, i) : parse_number(trim(text));
      shape_.attributes[name] = text;
      if (numeric) shape_.attributes[name] = *number;
      const std::string lower = lower_case(name);
      const bool usual =
          lower == "elev" || lower == "elevation" || lower == "z" || lower == "contour";
      if (height_field.empty() ? usual && numeric : lower == lower_case(height_field))
        height_ = number;
    }
    field_rules_ = !height_field.empty();
    if (field_rules_ && !height_) {
      throw_input_error(path, fmt::format("feature {} has no number in a field '{}'",
                                          GDAL(OGR_F_GetFID)(feature), height_field));
    }
  }

  void add(OGRGeometryH geometry) {
    const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
    const int parts = GDAL(OGR_G_GetGeometryCount)(geometry);
    if (GDAL(OGR_G_IsEmpty)(geometry) != 0) return;
    if (type == wkbPoint) {
      const Path path = read_path(geometry);
      data_.has_heights = data_.has_heights && !path.heights.empty();
      data_.add(path.points[0], path.heights.empty() ? 0 : path.heights[0]);
    } else if (type == wkbLineString) {
      data_.shapes.push_back({Shape::Kind::line, {read_path(geometry)}, shape_.attributes});
    } else if (type == wkbPolygon || type == wkbTriangle) {
      data_.shapes.push_back({Shape::Kind::polygon, {}, shape_.attributes});
      for (int i = 0; i < parts; ++i) {
        data_.shapes.back().paths.push_back(read_path(GDAL(OGR_G_GetGeometryRef)(geometry, i)));
      }
    } else if (GDAL(OGR_GT_IsNonLinear)(type) != 0) {
      add(Geometry(GDAL(OGR_G_GetLinearGeometry)(geometry, 0, nullptr), GDAL(OGR_G_DestroyGeometry))
              .get());
    } else {
      for (int i = 0; i < parts; ++i) add(GDAL(OGR_G_GetGeometryRef)(geometry, i));
    }
  }

 private:
  [[nodiscard]] Path read_path(OGRGeometryH geometry) const {
    Path path;
    for (int i = 0; i < GDAL(OGR_G_GetPointCount)(geometry); ++i) {
      Point3 p{};
      GDAL(OGR_G_GetPoint)(geometry, i, &p.x, &p.y, &p.z);
      path.points.push_back({p.x, p.y});
      path.heights.push_back(p.z);
    }
    const bool flat = std::ranges::all_of(path.heights, [](double z) { return z == 0; });
    if (height_ && (field_rules_ || flat)) {
      std::ranges::fill(path.heights, *height_);
    } else if (GDAL(OGR_G_Is3D)(geometry) == 0) {
      path.heights.clear();
    }
    return path;
  }

  Dataset& data_;
  Shape shape_;
  std::optional<double> height_;
  bool field_rules_;
};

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
std::map<std::string, int> create_fields(OGRLayerH layer, std::span<const Shape> shapes) {
  std::map<std::string, int> fields;
  for (const Shape& shape : shapes) {
    for (const auto& [name, value] : shape.attributes) {
      if (!fields.emplace(name, fields.size()).second) continue;
      const gdal::Owned<OGRFieldDefnH> field(
          GDAL(OGR_Fld_Create)(name.c_str(),
                               std::holds_alternative<double>(value) ? OFTReal : OFTString),
          GDAL(OGR_Fld_Destroy));
      GDAL(OGR_L_CreateField)(layer, field.get(), 1);
    }
  }
  return fields;
}

void write_layer(GDALDatasetH target, std::span<const Shape> shapes, const Crs& crs,
                 const std::string& path) {
  const std::string_view driver = driver_for(path);
  const std::array<const char*, 2> options{driver == "GeoJSON" ? "SIGNIFICANT_FIGURES=17" : nullptr,
                                           nullptr};
  OGRLayerH layer = GDAL(GDALDatasetCreateLayer)(
      target, fs::path(path).stem().c_str(), gdal::to_reference(crs).get(),
      shapes.empty() ? wkbUnknown : type_of(shapes[0]), options.data());
  if (layer == nullptr) throw_input_error(path, "cannot write it: " + gdal::take_error());
  const auto fields = driver == "DXF" ? std::map<std::string, int>() : create_fields(layer, shapes);
  gdal::check(path, "write");
  GDAL(OGR_L_StartTransaction)(layer);
  for (const Shape& shape : shapes) {
    const Feature feature(GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer)), GDAL(OGR_F_Destroy));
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
  }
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
  if (data.faces) return shapes;
  if (!data.shapes.empty()) return data.shapes;
  for (const auto [a, b] : data.segments)
    shapes.push_back({Shape::Kind::line, {path_through({a, b})}, {}});
  for (VertexId i = 0; data.segments.empty() && i < data.points.size(); ++i) {
    shapes.push_back({Shape::Kind::point, {path_through({i})}, {}});
  }
  return shapes;
}

}  // namespace

Dataset read_vectors(const std::string& path, const ReadOptions& options) {
  const gdal::Source source = gdal::open(path, driver_for(path).data(), GDAL_OF_VECTOR);
  Dataset data{.name = path};
  for (int i = 0; i < GDAL(GDALDatasetGetLayerCount)(source.get()); ++i) {
    OGRLayerH layer = GDAL(GDALDatasetGetLayer)(source.get(), i);
    Dataset part{.name = path + ", layer " + GDAL(OGR_L_GetName)(layer)};
    part.crs = gdal::from_reference(GDAL(OGR_L_GetSpatialRef)(layer));
    while (const Feature feature{GDAL(OGR_L_GetNextFeature)(layer), GDAL(OGR_F_Destroy)}) {
      if (OGRGeometryH geometry = GDAL(OGR_F_GetGeometryRef)(feature.get())) {
        FeatureReader(part, feature.get(), path, options.height_field).add(geometry);
      }
      gdal::check(path, "read");
    }
    gdal::check(path, "read");
    if (part.points.empty() && part.shapes.empty()) continue;
    if (data.points.empty() && data.shapes.empty()) data.crs = part.crs;
    match_crs(part, data);
    append(data, std::move(part));
  }
  return data;
}

WriteNotes write_vectors(const Dataset& data, const std::string& path,
                         const WriteOptions& /*options*/) {
  write_shapes(as_shapes(data), data.crs, path);
  return {};
}

void write_shapes(std::span<const Shape> shapes, const Crs& crs, const std::string& path) {
  if (!can_write(path, Format::features) || path.ends_with(".gz")) {
    throw_input_error(
        path, "a vector file's name must end in one of " + writable_extensions(Format::features));
  }
  const ScratchFolder scratch(path);
  fs::path staged = fs::path(scratch.path()) / fs::path(path).filename();
  // Some drivers ignore a failed write, so they write to memory and we write to disk.
  const std::string memory = "/vsimem" + scratch.path() + "/";
  gdal::take_error();
  write_layer(gdal::own(GDAL(GDALCreate)(GDAL(GDALGetDriverByName)(driver_for(path).data()),
                                         (memory + staged.filename().string()).c_str(), 0, 0, 0,
                                         GDT_Unknown, nullptr),
                        path, "write")
                  .get(),
              shapes, crs, path);
  gdal::check(path, "write");
  const gdal::Owned<char**> names(GDAL(VSIReadDir)(memory.c_str()), GDAL(CSLDestroy));
  for (char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
    vsi_l_offset size = 0;
    const gdal::Owned<void*> bytes(GDAL(VSIGetMemFileBuffer)((memory + *name).c_str(), &size, 1),
                                   GDAL(VSIFree));
    write_file(scratch.path() + "/" + *name,
               {static_cast<const char*>(bytes.get()), static_cast<std::size_t>(size)});
  }
  // GeoJSON can only name a CRS by its code.
  const bool needs_sidecar =
      driver_for(path) == "DXF" || (driver_for(path) == "GeoJSON" && crs.code.empty());
  if (needs_sidecar && !crs.wkt.empty()) write_file(staged.replace_extension(".prj"), crs.wkt);
  scratch.publish();
}

}  // namespace tinbench
