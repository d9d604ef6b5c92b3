// Reading GIS layers through GDAL.

#include <fmt/core.h>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/features.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/gis/vertical.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

Dataset read_layer(OGRLayerH layer, const std::string& path, const ReadOptions& options) {
  std::vector<FeatureReader::Field> fields;
  OGRFeatureDefnH definition = GDAL(OGR_L_GetLayerDefn)(layer);
  for (int i = 0; i < GDAL(OGR_FD_GetFieldCount)(definition); ++i) {
    OGRFieldDefnH field = GDAL(OGR_FD_GetFieldDefn)(definition, i);
    const OGRFieldType type = GDAL(OGR_Fld_GetType)(field);
    fields.push_back({GDAL(OGR_Fld_GetNameRef)(field),
                      type == OFTReal || type == OFTInteger || type == OFTInteger64});
  }
  FeatureReader reader(fields, path, options);
  while (const gdal::Owned<OGRFeatureH> feature{GDAL(OGR_L_GetNextFeature)(layer),
                                                GDAL(OGR_F_Destroy)}) {
    FeatureReader::Attributes attributes;
    for (int i = 0; i < std::ssize(fields); ++i) {
      if (GDAL(OGR_F_IsFieldSetAndNotNull)(feature.get(), i) == 0) continue;
      if (fields[i].is_numeric) {
        attributes[fields[i].name] = GDAL(OGR_F_GetFieldAsDouble)(feature.get(), i);
      } else {
        attributes[fields[i].name] = GDAL(OGR_F_GetFieldAsString)(feature.get(), i);
      }
    }
    reader.add_feature(GDAL(OGR_F_GetGeometryRef)(feature.get()), std::move(attributes),
                       GDAL(OGR_F_GetFID)(feature.get()));
    gdal::check(path, "read");
  }
  gdal::check(path, "read");
  Dataset data = std::move(reader).take();
  data.name = path + ", layer " + GDAL(OGR_L_GetName)(layer);
  data.crs = gdal::from_reference(GDAL(OGR_L_GetSpatialRef)(layer));
  return data;
}

/// GeoJSON's first specification lets a file say that it has no CRS. Files with heights get an
/// ellipsoidal one by default, though most are above sea level.
void settle_geojson_crs(Crs& crs, const std::string& path) {
  std::string start;
  InputFile(path).read(start, 4096);
  std::erase_if(start, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
  start.erase(std::min(start.find("\"features\""), start.size()));
  const auto says = [&](std::string_view text) { return start.find(text) != std::string::npos; };
  if (says("\"crs\":null")) crs = {};
  if (crs.vertical_datum == ellipsoid_datum && crs.code == "EPSG:4979" && !says(":4979\"") &&
      !says("CRS84h"))
    crs = horizontal_system(crs);
}

/// GDAL gives a GPX file's routes and tracks twice: as lines, and as their points.
Dataset read_gpx(GDALDatasetH source, const std::string& path, const ReadOptions& options) {
  const std::vector<std::string> names{"waypoints", "routes", "tracks"};
  const std::vector<bool> chosen = choose_parts(names, options.part, path, "part");
  Dataset data{.name = path};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!chosen[i]) continue;
    const bool as_points = i == 0 || !options.as_lines;
    const std::string name = i > 0 && as_points ? names[i].substr(0, 5) + "_points" : names[i];
    ReadOptions own = options;
    if (as_points && own.height_field.empty()) own.height_field = "ele";
    Dataset part = read_layer(GDAL(GDALDatasetGetLayerByName)(source, name.c_str()), path, own);
    data.crs = part.crs;
    append(data, std::move(part));
  }
  data.extra_attributes = {"name", "desc", "time"};
  data.height_hint = "no point has an <ele>";
  settle_has_heights(data);
  return data;
}

/// KML may measure altitudes from the ground, which it does not hold.
void drop_relative_altitudes(Dataset& data, const std::string& path) {
  if (read_bytes(path).find("altitudeMode>relativeTo") == std::string::npos) return;
  for_each_height(data, [](double& z) { z = no_value; });
  data.height_hint =
      "its altitudes are relative to the ground; --nodata none takes them as heights";
}

/// Layers of the same kind over the same ground are rival surfaces, such as a design and a survey.
bool are_rivals(const Dataset& a, const Dataset& b) {
  const auto is_level = [](const Shape& shape) {
    const std::vector<double>& z = shape.paths[0].heights;
    return !z.empty() && std::ranges::adjacent_find(z, std::not_equal_to<>()) == z.end();
  };
  const auto is_surface = [&](const Dataset& d) {
    return d.points.empty()
               ? d.shapes.size() > 1 && std::ranges::all_of(d.shapes, is_level)
               : std::ranges::any_of(d.heights, [](double z) { return !std::isnan(z); });
  };
  const Box box = extent_of(a);
  return a.points.empty() == b.points.empty() && is_surface(a) && is_surface(b) &&
         box.grown(-0.01 * std::min(box.width(), box.height())).meets(extent_of(b));
}

}  // namespace

Dataset read_vectors(const std::string& path, const ReadOptions& options) {
  const gdal::Source source = gdal::open(path, vector_driver(path).data(), GDAL_OF_VECTOR);
  if (vector_driver(path) == "GPX") return read_gpx(source.get(), path, options);
  std::vector<std::string> names;
  std::vector<OGRLayerH> layers;
  for (int i = 0; i < GDAL(GDALDatasetGetLayerCount)(source.get()); ++i) {
    OGRLayerH layer = GDAL(GDALDatasetGetLayer)(source.get(), i);
    if (GDAL(OGR_L_GetGeomType)(layer) == wkbNone) continue;
    layers.push_back(layer);
    names.emplace_back(GDAL(OGR_L_GetName)(layer));
  }
  const std::vector<bool> chosen = choose_parts(names, options.part, path, "layer");
  Dataset data{.name = path};
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (!chosen[i]) continue;
    Dataset part = read_layer(layers[i], path, options);
    if (data.points.empty() && data.shapes.empty()) data.crs = part.crs;
    if (!part.points.empty() || !part.shapes.empty()) match_crs(part, data, options.datums);
    if (options.part.empty() && options.prefer_ground && are_rivals(data, part)) {
      throw_input_error(path, fmt::format("several of its layers ({}) cover the same ground; "
                                          "choose one as FILE#NAME, or join some as FILE#NAME,NAME",
                                          join(names, ", ")));
    }
    if (data.height_hint.empty()) data.height_hint = part.height_hint;
    append(data, std::move(part));
  }
  if (names.size() > 1) data.extra_attributes.emplace_back("its layers");
  if (names.size() > 1 && options.part.empty())
    data.notes.push_back(fmt::format("holds {} layers ({}); all are read. Name one as FILE#NAME",
                                     names.size(), join(names, ", ")));
  if (vector_driver(path) == "GeoJSON") settle_geojson_crs(data.crs, path);
  if (vector_driver(path) == "KML" && !options.trust_heights) drop_relative_altitudes(data, path);
  settle_has_heights(data);
  if (!options.as_lines) join_triangles(data, options.as_mesh);
  return data;
}

}  // namespace tinbench
