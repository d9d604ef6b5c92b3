#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "reports/exhibits.hpp"

namespace tinbench::reports {

/// Builds a standalone SVG image on a white ground, with y down.
class Svg {
 public:
  Svg(double width, double height, std::string_view title);

  /// Appends markup as it is: never pass it a user's text.
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    text_ += fmt::format(format, std::forward<Values>(values)...);
  }

  // `style` is markup for further attributes.
  void line(double x1, double y1, double x2, double y2, std::string_view style);
  void rectangle(double x, double y, double width, double height, std::string_view fill);
  void circle(double x, double y, double radius, std::string_view style);
  void text(double x, double y, std::string_view words, std::string_view style = "");
  /// At the top left, in smaller type where it would not fit.
  void heading(std::string_view title);

  [[nodiscard]] std::string finish() const { return text_ + "</svg>\n"; }

 private:
  double width_;
  std::string text_;
};

std::string render(const Chart& chart);
std::string render(const Bars& bars);
/// Where the bars' axis ends. It is positive, and may cut a very wide interval.
double longest_of(const Bars& bars);
std::string render(const Picture& picture);
std::string render(const FlameGraph& graph);

}  // namespace tinbench::reports
