#pragma once

#include <array>
#include <vector>
#include "algorithms/core/point.hpp"
#include "reports/svg.hpp"

namespace tinbench::reports {

/// Draws part of the plane into a rectangle of an SVG. Shapes are clipped here, in extended
/// precision, since the part may be a few ulps wide and their corners far outside it.
class Viewport {
 public:
  /// `window` fills the middle of `frame`. If it is very thin, it is stretched.
  Viewport(Svg& svg, const Box& frame, const Box& window, double margin);

  /// The position in the picture, with y down.
  [[nodiscard]] Point place(Point p) const;
  [[nodiscard]] bool shows(Point p) const { return frame_.holds(place(p)); }
  /// How many times larger a step in y looks than one in x.
  [[nodiscard]] double stretch() const { return scale_.y / scale_.x; }
  [[nodiscard]] double width_shown() const { return frame_.width() / scale_.x; }
  [[nodiscard]] const Box& frame() const { return frame_; }

  // Each returns whether any of it is in sight. `style` is markup.
  bool line(Point a, Point b, std::string_view style);
  bool fill(Points corners, std::string_view style);
  void circle_through(Point a, Point b, Point c, std::string_view style);

  /// Writes a text beside a place in the picture, where it covers the least of what was marked as
  /// taken, and takes that room.
  void label(Point at, const std::string& text, std::string_view colour);
  void take(const Box& room) { taken_.push_back(room); }

 private:
  using Fine = std::array<long double, 2>;

  [[nodiscard]] Fine fine_place(Point p) const;
  [[nodiscard]] std::vector<Fine> clipped(std::vector<Fine> ring) const;
  bool draw(const std::vector<Fine>& ring, std::string_view style);

  Svg& svg_;
  Box frame_;
  Box window_;
  Point scale_{};
  std::vector<Box> taken_;
};

}  // namespace tinbench::reports
