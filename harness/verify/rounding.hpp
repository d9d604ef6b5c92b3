#pragma once

// The precision that a mesh file shows, and the points that its rounded vertices stand for.

#include <string>
#include <vector>

#include "oracles/violation.hpp"

namespace tinbench {

/// How far saving may have moved the coordinates of a file, judged from all their digits.
class Precision {
 public:
  explicit Precision(Points vertices);

  /// The most that rounding may have moved each coordinate of a vertex.
  [[nodiscard]] Point error_at(Point vertex) const {
    return {error_of(vertex.x), error_of(vertex.y)};
  }

  /// Such as "6 decimals" or "single precision".
  [[nodiscard]] std::string name() const;

  /// Whether rounding could have put a point inside a circle, as this violation says that it is.
  [[nodiscard]] bool may_explain(const Violation& violation, Points points) const;

 private:
  [[nodiscard]] double printing_error(double value) const;
  [[nodiscard]] double error_of(double value) const;

  int decimals_ = 0;
  int digits_ = 0;
  bool may_be_float_ = false;
};

/// Two readings of a mesh's vertices, followed by the points that it was made from.
struct RoundedMatch {
  std::size_t count = 0;       ///< Vertices that equal no point, but are a rounded copy of one.
  std::vector<Point> exact;    ///< Each such vertex is moved to its point.
  std::vector<Point> rounded;  ///< Each point is moved to its vertex.
};

/// Matches the first `vertices` of `all` to the rest.
RoundedMatch match_rounded_vertices(Points all, std::size_t vertices, const Precision& precision);

}  // namespace tinbench
