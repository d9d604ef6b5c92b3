#pragma once

#include "datasets/gis/gdal.hpp"

namespace tinbench {

/// Gathers the features of one layer. A point without a height gets NaN.
class FeatureReader {
 public:
  struct Field {
    std::string name;
    bool is_numeric;
  };
  using Attributes = decltype(Shape::attributes);

  /// `path` and `options` must outlive it.
  FeatureReader(std::span<const Field> fields, const std::string& path, const ReadOptions& options);

  /// `geometry` may be null. `number` names the feature in messages.
  void add_feature(OGRGeometryH geometry, Attributes attributes, std::int64_t number);

  Dataset take() &&;

 private:
  void add(OGRGeometryH geometry);
  void add_labels();
  Path read_path(OGRGeometryH geometry);
  void settle_zeros();

  const std::string& path_;
  const ReadOptions& options_;
  Dataset data_;
  std::vector<std::string> fields_;
  std::vector<std::string> numeric_fields_;
  int height_column_ = -1;
  Attributes attributes_;
  std::optional<double> height_;
  bool has_z_ = false;
  bool has_zeros_ = false;
  bool took_field_ = false;
};

/// Turns shapes that are all triangles, as a TIN is stored in GIS formats, into a mesh. Triangles
/// that share no corner stay shapes, unless `even_if_apart`.
void join_triangles(Dataset& data, bool even_if_apart);

}  // namespace tinbench
