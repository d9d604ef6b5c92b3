#include "harness/accuracy/residuals.hpp"

#include <numbers>

#include "datasets/gis/vectors.hpp"
#include "datasets/io/output.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {

double slope_in_degrees(double rise_over_run, const Crs& crs) {
  return std::atan(rise_over_run * crs.height_scale()) * 180 / std::numbers::pi;
}

void write_residuals(std::span<const Scores> validations, std::span<const reports::Cell> cells,
                     const Loaded& input, const std::string& stem) {
  std::vector<std::string> fields{"distance", "slope"};
  for (const reports::Cell& cell : cells) fields.push_back(cell.algorithm);
  OutputFile table(stem + ".csv");
  table.write(input.data.crs.geographic ? "lon,lat,z,validation" : "x,y,z,validation");
  for (const std::string& field : fields) table.print(",{}", reports::escape_csv(field));
  std::vector<Shape> features;
  for (const Scores& scores : validations) {
    const Validation& validation = *scores.validation;
    std::vector<Point> places = validation.checks.points;
    input.frame.restore(places);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const double height = validation.checks.heights[i];
      std::vector values{validation.distances[i],
                         slope_in_degrees(validation.slopes[i], input.data.crs)};
      for (const std::vector<double>& errors : validation.errors) values.push_back(errors[i]);
      Shape& feature = features.emplace_back(
          Shape{Shape::Kind::point, {{{places[i]}, {height}}}, {{"validation", scores.prefix}}});
      table.print("\n{},{},{},{}", places[i].x, places[i].y, height, scores.prefix);
      for (std::size_t k = 0; k < fields.size(); ++k) {
        table.write(",");
        if (std::isnan(values[k])) continue;
        table.print("{}", values[k]);
        feature.attributes[fields[k]] = values[k];
      }
    }
  }
  table.write("\n");
  table.commit();
  write_shapes(features, input.data.crs, stem + ".gpkg", "residuals");
}

}  // namespace tinbench::accuracy
