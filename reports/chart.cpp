#include <algorithm>
#include <cmath>

#include "reports/colours.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// Maps values onto pixels, and picks round values for the ticks.
class Scale {
 public:
  Scale(bool logarithmic, double first_pixel, double last_pixel)
      : log_(logarithmic), first_(first_pixel), last_(last_pixel) {}

  [[nodiscard]] bool can_show(double value) const {
    return std::abs(value) < 1e100 && (!log_ || value > 1e-100);
  }

  void include(const std::vector<double>& values) {
    for (const double value : values) {
      if (!can_show(value)) continue;
      low_ = std::min(low_, warp(value));
      high_ = std::max(high_, warp(value));
    }
  }

  void add_margin() {
    if (low_ > high_) low_ = high_ = 0;
    const double margin = high_ - low_ > 1e-12 * std::abs(high_)
                              ? (high_ - low_) / 25
                              : std::max(0.5, std::abs(high_) / 100);
    low_ -= margin;
    high_ += margin;
  }

  double operator()(double value) const {
    return first_ + (warp(value) - low_) / (high_ - low_) * (last_ - first_);
  }

  [[nodiscard]] std::vector<double> ticks() const {
    const double range = high_ - low_;
    std::vector<double> found;
    const auto offer = [&](double value) {
      if (can_show(value) && warp(value) >= low_ && warp(value) <= high_) found.push_back(value);
    };
    if (log_ && range > 0.7) {
      const int stride = static_cast<int>(range / 8) + 1;
      for (int decade = static_cast<int>(low_) - 1; decade <= high_; decade += stride) {
        for (const double digit : {1, 2, 5}) {
          if (digit == 1 || range < 2.2) offer(digit * std::pow(10.0, decade));
        }
      }
      return found;
    }
    const double low = log_ ? std::pow(10, low_) : low_;
    const double rough = ((log_ ? std::pow(10, high_) : high_) - low) / 7;
    double step = std::pow(10, std::floor(std::log10(rough)));
    step *= rough > 5 * step ? 10 : (rough > 2 * step ? 5 : 2);
    for (int i = 0; i < 10; ++i) offer((std::floor(low / step) + i) * step);
    return found;
  }

 private:
  [[nodiscard]] double warp(double value) const { return log_ ? std::log10(value) : value; }

  bool log_;
  double first_;
  double last_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

std::string tick_label(double value, bool logarithmic) {
  if (logarithmic && value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  if (logarithmic && value >= 1e3) return fmt::format("{:g}k", value / 1e3);
  return fmt::format("{:.10g}", value);
}

/// Tells apart the series whose colours repeat.
const char* dashes(std::size_t index) { return index >= 10 ? R"( stroke-dasharray="5 3")" : ""; }

void draw_series(Svg& svg, const Series& series, const Scale& x, const Scale& y,
                 std::size_t index) {
  const std::string_view colour = series_colour(index);
  std::string path;
  bool pen_down = false;
  for (std::size_t i = 0; i < series.x.size() && i < series.y.size(); ++i) {
    const bool shown = x.can_show(series.x[i]) && y.can_show(series.y[i]);
    if (shown)
      path += fmt::format("{}{:.1f} {:.1f}", pen_down ? 'L' : 'M', x(series.x[i]), y(series.y[i]));
    pen_down = shown;
    if (!shown) continue;
    if (i < series.low.size() && i < series.high.size() && y.can_show(series.low[i]) &&
        y.can_show(series.high[i])) {
      svg.line(x(series.x[i]), y(series.low[i]), x(series.x[i]), y(series.high[i]),
               fmt::format(R"(stroke="{}")", colour));
    }
    if (series.style != "line") {
      svg.circle(x(series.x[i]), y(series.y[i]), series.x.size() > 40 ? 2.2 : 3.8,
                 fmt::format(R"(fill="{}")", colour));
    }
  }
  if (series.style == "dots") return;
  svg.add(R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.7" stroke-linejoin="round"{}/>)",
          path, colour, dashes(index));
}

}  // namespace

std::string render(const Chart& chart) {
  constexpr double width = 530;
  constexpr double right = width - 14;
  constexpr double top = 36;
  constexpr double bottom = 300;
  Scale y(chart.log_y, bottom, top);
  y.include(chart.levels);
  for (const Series& series : chart.series) {
    for (const auto* values : {&series.y, &series.low, &series.high}) y.include(*values);
  }
  y.add_margin();
  double left = 70;
  for (const double tick : y.ticks())
    left = std::max(left, 30 + 7.5 * static_cast<double>(tick_label(tick, chart.log_y).size()));
  Scale x(chart.log_x, left, right);
  for (const Series& series : chart.series) x.include(series.x);
  x.add_margin();

  const auto is_long = [](const Series& series) { return series.name.size() > 32; };
  const std::size_t columns = std::ranges::any_of(chart.series, is_long) ? 1 : 2;
  const std::size_t legend_rows =
      chart.series.size() > 1 ? (chart.series.size() + columns - 1) / columns : 0;
  Svg svg(width, bottom + 52 + 18 * static_cast<double>(legend_rows), chart.title);
  svg.heading(chart.title);
  for (const double tick : x.ticks()) {
    svg.line(x(tick), top, x(tick), bottom, R"(stroke="#eceef1")");
    svg.text(x(tick), bottom + 16, tick_label(tick, chart.log_x), R"(text-anchor="middle")");
  }
  for (const double tick : y.ticks()) {
    svg.line(left, y(tick), right, y(tick), R"(stroke="#eceef1")");
    svg.text(left - 6, y(tick) + 4, tick_label(tick, chart.log_y), R"(text-anchor="end")");
  }
  svg.add(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#6b727c"/>)", left, top, bottom, right);
  svg.text((left + right) / 2, bottom + 35, chart.x_label, R"(text-anchor="middle")");
  svg.text(-(top + bottom) / 2, 16, chart.y_label,
           R"x(text-anchor="middle" transform="rotate(-90)")x");
  for (const double level : chart.levels) {
    if (y.can_show(level))
      svg.line(left, y(level), right, y(level), R"(stroke="#6b727c" stroke-dasharray="4 3")");
  }
  for (const double mark : chart.marks) {
    if (x.can_show(mark))
      svg.line(x(mark), top, x(mark), bottom, R"(stroke="#b2222e" stroke-dasharray="4 3")");
  }
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    draw_series(svg, chart.series[i], x, y, i);
    if (legend_rows == 0) continue;
    const std::size_t row = i / columns;
    const double key_x = i % columns == 0 ? 20 : 275;
    const double key_y = bottom + 56 + 18 * static_cast<double>(row);
    svg.line(key_x, key_y - 4, key_x + 14, key_y - 4,
             fmt::format(R"(stroke="{}" stroke-width="4"{})", series_colour(i), dashes(i)));
    svg.text(key_x + 20, key_y, shorten(chart.series[i].name, 66));
  }
  return svg.finish();
}

}  // namespace tinbench::reports
