#pragma once

// The exact order of events in Fortune's sweep, which here moves towards +x.

#include <array>

#include "algorithms/core/double_double.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::sweepline {

/// Three points that turn counter-clockwise. Their event is at their circle's largest x.
using Triple = std::array<Point, 3>;

/// An event's position to about 30 digits, for points that are nearly on one circle.
struct CloseEvent {
  DoubleDouble x;
  double error = 0;  ///< A bound, which may be infinite or NaN; never 0.

  /// The sign of x - other.x, or 0 if that is not certain.
  [[nodiscard]] int compare(const CloseEvent& other) const {
    const double gap = (x - other.x).high;
    return (gap > error + other.error ? 1 : 0) - (-gap > error + other.error ? 1 : 0);
  }
};
CloseEvent close_event(const Triple& triple);

/// The sign of (event of `first`) - (event of `second`), without a filter.
int compare_events(const Triple& first, const Triple& second);

/// The sign of (event of `triple`) - x, without a filter.
int compare_event(const Triple& triple, double x);

/// Whether `site`, on the sweep line, meets the beach line below the breakpoint that has the arc of
/// `upper` above it and the arc of `lower` below. Exact; a site on the breakpoint is below.
bool is_below_breakpoint(Point site, Point upper, Point lower);

}  // namespace tinbench::sweepline
