#pragma once

// Screening and filtering against each point's neighbours in the TIN (Witzgall 2004, 4.4).
// Positions may repeat: every copy is screened, but only the first serves as a neighbour.

#include <optional>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::clean {

struct Screen {
  enum class Reference { plane, median };
  Reference reference = Reference::plane;  ///< The neighbours' L1 plane, or their median height.
  /// How far a point may lie above and below the reference. If neither is given, both are 10 times
  /// the 90th percentile of the non-zero differences. If one is given, the other has no limit.
  std::optional<double> above;
  std::optional<double> below;
  std::size_t passes = 100;
};

struct Outlier {
  VertexId point;
  double difference;  ///< Its height minus the reference.
};

struct Screening {
  std::vector<Outlier> outliers;  ///< In the order of the points.
  double above;                   ///< The tolerances that were used.
  double below;
};

/// Finds outliers. Each pass removes those with no worse outlier among their neighbours, so that a
/// spike does not take its neighbours with it. The ends of breaklines stay, and no neighbourhood
/// reaches across one.
Screening screen(Points points, std::span<const double> heights, const Screen& options,
                 std::span<const Segment> breaklines = {});

enum class Filter { l2, l1 };

/// Smooths heights: each comes from the plane fitted to the point and its neighbours, so planes are
/// preserved. The ends of breaklines keep their heights.
std::vector<double> filter(Points points, std::span<const double> heights, Filter norm,
                           std::span<const Segment> breaklines = {});

}  // namespace tinbench::clean
