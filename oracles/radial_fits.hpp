#pragma once

// Reference values of thin-plate splines and ordinary kriging, as docs/surfaces.md defines them.

#include <map>
#include <string>

#include "oracles/local_fits.hpp"

namespace tinbench::oracle {

struct RadialModel {
  enum class Kind { spherical, exponential, matern32, matern52, gaussian, linear, thin_plate };
  Kind kind;
  double nugget = 0;  ///< For the spline, its smoothing.
  double sill = 1;
  double range = 1;
};

/// The bordered system of some samples, solved by Gaussian elimination in extended precision.
class RadialSystem {
 public:
  RadialSystem(Samples samples, const RadialModel& model);
  [[nodiscard]] Expected at(Point p) const;

 private:
  /// The kernel from each sample to a place, and then the terms of the trend there.
  [[nodiscard]] std::vector<long double> terms_at(Point3 place) const;

  std::vector<Point3> samples_;
  RadialModel model_;
  Point3 furthest_;  ///< From the first sample.
  long double largest_entry_ = 1;
  std::vector<std::vector<long double>> rows_;  ///< Each ends in the inverse's row, and its weight.
};

/// The blend of such values over patches, whose points it finds by trying them all.
class PatchBlend {
 public:
  PatchBlend(Points points, std::span<const double> heights, const RadialModel& model,
             std::size_t whole);
  Expected at(Point p);

 private:
  void add_patches(const Box& box, const std::string& path, const std::vector<VertexId>& candidates,
                   Point p);
  [[nodiscard]] std::vector<VertexId> samples_around(const Box& box,
                                                     std::vector<VertexId> inside) const;

  Points points_;
  std::span<const double> heights_;
  RadialModel model_;
  std::size_t most_;
  Box bounds_;
  std::vector<VertexId> all_;
  // By the halves that lead to a box.
  std::map<std::string, std::vector<VertexId>> inside_;
  std::map<std::string, RadialSystem> systems_;
  std::vector<std::pair<long double, Expected>> weighted_;
};

}  // namespace tinbench::oracle
