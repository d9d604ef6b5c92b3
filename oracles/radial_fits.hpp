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

/// The value at the origin, by Gaussian elimination of the bordered system in extended precision.
Expected radial_value(Samples samples, const RadialModel& model);

/// The blend of such values over patches, whose points it finds by trying them all.
class PatchBlend {
 public:
  PatchBlend(Points points, std::span<const double> heights, const RadialModel& model,
             std::size_t whole);
  Expected at(Point p);

 private:
  struct Part {
    std::vector<VertexId> inside;
    std::vector<VertexId> samples;  ///< Empty until they are needed.
  };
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
  std::map<std::string, Part> parts_;  ///< By the halves that lead to them.
  std::vector<std::pair<long double, Expected>> weighted_;
};

}  // namespace tinbench::oracle
