#include "datasets/gis/features.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {

FeatureReader::FeatureReader(std::span<const Field> fields, const std::string& path,
                             const ReadOptions& options)
    : path_(path), options_(options) {
  for (const auto& [name, is_numeric] : fields) {
    fields_.push_back(name);
    if (is_numeric) numeric_fields_.push_back(name);
  }
  // "height" is not among these: it is as often that of a tree or a building.
  const std::string wanted = options_.height_field.empty()
                                 ? "z elevation elev contour altitude rl hoehe cota korkeus"
                                 : lower_case(options_.height_field);
  for (const std::string_view name :
       options_.height_field.empty() ? split(wanted, ' ') : std::vector<std::string_view>{wanted}) {
    const auto found = std::ranges::find(fields_, name, lower_case);
    if (found != fields_.end() && height_column_ < 0)
      height_column_ = static_cast<int>(found - fields_.begin());
  }
}

void FeatureReader::add_feature(OGRGeometryH geometry, Attributes attributes, std::int64_t number) {
  if (geometry == nullptr || GDAL(OGR_G_IsEmpty)(geometry) != 0)
    return data_.leave_out("feature* without a geometry");
  attributes_ = std::move(attributes);
  height_.reset();
  const auto found =
      height_column_ < 0 ? attributes_.end() : attributes_.find(fields_[height_column_]);
  if (found != attributes_.end()) {
    const auto* text = std::get_if<std::string>(&found->second);
    height_ = text != nullptr ? parse_number(trim(*text)) : std::get<double>(found->second);
    if (!height_ && !trim(*text).empty() && !options_.height_field.empty())
      throw_input_error(
          path_, fmt::format("feature {} has no number in a field '{}'", number, found->first));
  }
  add(geometry);
}

Dataset FeatureReader::take() && {
  const bool is_empty = data_.points.empty() && data_.shapes.empty();
  if (is_empty) return std::move(data_);
  if (!options_.height_field.empty() && height_column_ < 0 && !has_z_ && !options_.plan_only &&
      !options_.as_lines)
    throw_input_error(path_, fmt::format("it has no field '{}'; its fields are {}",
                                         options_.height_field, join(fields_, ", ")));
  if (height_column_ >= 0 && took_field_ && options_.height_field.empty())
    data_.notes.push_back(
        fmt::format("heights are taken from the field '{}'", fields_[height_column_]));
  if (!options_.height_field.empty() && height_column_ < 0)
    data_.notes.push_back(
        fmt::format("it has no field '{}', so --z-field does not apply", options_.height_field));
  if (!numeric_fields_.empty())
    data_.height_hint = "choose a field with --z-field: it has " + join(numeric_fields_, ", ");
  if (has_zeros_ && !options_.trust_heights) settle_zeros();
  if (!data_.points.empty()) data_.extra_attributes = fields_;
  return std::move(data_);
}

void FeatureReader::add(OGRGeometryH geometry) {
  const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
  const int parts = GDAL(OGR_G_GetGeometryCount)(geometry);
  if (GDAL(OGR_G_IsEmpty)(geometry) != 0) return;
  if (type == wkbPoint) {
    const Path path = read_path(geometry);
    data_.add(path.points[0], path.heights.empty() ? no_value : path.heights[0]);
    if (options_.want_labels) add_labels();
  } else if (type == wkbLineString) {
    data_.shapes.push_back({Shape::Kind::line, {read_path(geometry)}, attributes_});
  } else if (type == wkbPolygon || type == wkbTriangle) {
    data_.shapes.push_back({Shape::Kind::polygon, {}, attributes_});
    for (int i = 0; i < parts; ++i)
      data_.shapes.back().paths.push_back(read_path(GDAL(OGR_G_GetGeometryRef)(geometry, i)));
  } else if (GDAL(OGR_GT_IsNonLinear)(type) != 0) {
    constexpr double degrees_per_chord = 0.5;
    add(gdal::Owned<OGRGeometryH>(
            GDAL(OGR_G_GetLinearGeometry)(geometry, degrees_per_chord, nullptr),
            GDAL(OGR_G_DestroyGeometry))
            .get());
  } else {
    for (int i = 0; i < parts; ++i) add(GDAL(OGR_G_GetGeometryRef)(geometry, i));
  }
}

void FeatureReader::add_labels() {
  for (const std::string& field : fields_) {
    const auto found = attributes_.find(field);
    const auto as_text = [](const auto& value) { return fmt::format("{}", value); };
    data_.labels[field].push_back(found != attributes_.end() ? std::visit(as_text, found->second)
                                                             : "");
  }
}

Path FeatureReader::read_path(OGRGeometryH geometry) {
  Path path;
  for (int i = 0; i < GDAL(OGR_G_GetPointCount)(geometry); ++i) {
    Point3 p{};
    GDAL(OGR_G_GetPoint)(geometry, i, &p.x, &p.y, &p.z);
    path.points.push_back({p.x, p.y});
    path.heights.push_back(p.z);
  }
  const bool is_zero = std::ranges::all_of(path.heights, [](double z) { return z == 0; });
  has_z_ = has_z_ || !is_zero;
  if (height_column_ >= 0 && (is_zero || !options_.height_field.empty())) {
    std::ranges::fill(path.heights, height_.value_or(no_value));
    if (!height_) path.heights.clear();
    took_field_ = took_field_ || height_;
  } else if (GDAL(OGR_G_Is3D)(geometry) == 0) {
    path.heights.clear();
  } else {
    has_zeros_ = has_zeros_ || is_zero;
  }
  return path;
}

/// Formats that give every feature a z write 0 for those that have none.
void FeatureReader::settle_zeros() {
  const auto is_zero = [](const Path& path) {
    return !path.heights.empty() &&
           std::ranges::all_of(path.heights, [](double z) { return z == 0; });
  };
  std::vector<double> others;
  for (const Shape& shape : data_.shapes) {
    for (const Path& path : shape.paths) {
      if (!is_zero(path)) others.insert(others.end(), path.heights.begin(), path.heights.end());
    }
  }
  if (!has_z_ && (!numeric_fields_.empty() || extension_of(path_) == ".kml"))
    std::ranges::fill(data_.heights, no_value);
  if (!has_z_)
    data_.height_hint += fmt::format("{}every z is 0, which --nodata none takes as a height",
                                     data_.height_hint.empty() ? "" : "; ");
  if (has_z_ && !is_zero_far_from(others)) return;
  std::size_t flat = 0;
  for (Shape& shape : data_.shapes) {
    for (Path& path : shape.paths) {
      if (!is_zero(path)) continue;
      path.heights.clear();
      ++flat;
    }
  }
  if (flat > 0)
    data_.notes.push_back(fmt::format(
        "{} lines lie at 0, and are taken to have no heights; --nodata none keeps them there",
        flat));
}

void join_triangles(Dataset& data, bool even_if_apart) {
  if (data.shapes.empty() || !data.points.empty()) return;
  const bool has_heights = !data.shapes[0].paths[0].heights.empty();
  const auto is_triangle = [&](const Shape& shape) {
    return shape.kind == Shape::Kind::polygon && shape.paths.size() == 1 &&
           shape.paths[0].points.size() == 4 &&
           shape.paths[0].points[0] == shape.paths[0].points[3] &&
           shape.paths[0].heights.empty() != has_heights;
  };
  if (!std::ranges::all_of(data.shapes, is_triangle)) return;
  Dataset mesh{.faces = Mesh()};
  for (const Shape& shape : data.shapes) {
    for (std::size_t k = 0; k < 3; ++k) {
      mesh.faces->origin.push_back(static_cast<VertexId>(mesh.points.size()));
      mesh.add(shape.paths[0].points[k], has_heights ? shape.paths[0].heights[k] : 0);
    }
    const auto region = shape.attributes.find("region");
    if (region != shape.attributes.end() && std::holds_alternative<double>(region->second))
      mesh.triangle_attributes.push_back(std::get<double>(region->second));
  }
  if (!std::ranges::all_of(mesh.points, is_valid_point)) return;
  weld_vertices(mesh);
  if (mesh.points.size() == mesh.corners().size() && !even_if_apart) return;
  for (const auto& [name, value] : data.shapes[0].attributes) {
    if (name != "region") data.extra_attributes.push_back(name);
  }
  if (mesh.triangle_attributes.size() == data.shapes.size())
    data.triangle_attributes = std::move(mesh.triangle_attributes);
  data.shapes.clear();
  data.points = std::move(mesh.points);
  data.heights = std::move(mesh.heights);
  data.faces = std::move(mesh.faces);
}

}  // namespace tinbench
