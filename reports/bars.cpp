#include <algorithm>
#include <map>

#include "reports/distinct.hpp"
#include "reports/scale.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

constexpr double bar_row = 21;
constexpr double bar_letter = 7.2;
constexpr std::size_t longest_bar_label = 90;

/// Where a panel of bars stands.
struct Panel {
  double left;
  double top;
  double bottom;
  double longest;
  double scale;

  [[nodiscard]] double x(double value) const {
    return left + (value > 0 ? std::min(value, longest) * scale : 0);
  }
};

void draw_bar_axis(Svg& svg, const Bars& bars, const Panel& panel) {
  Scale round_values(false, 0, 1);
  round_values.include({0, panel.longest});
  for (const double tick : round_values.ticks()) {
    svg.line(panel.x(tick), panel.top, panel.x(tick), panel.bottom + 3, R"(stroke="#dfe3e8")");
    svg.text(panel.x(tick), panel.bottom + 15, tick_label(tick, true),
             R"(text-anchor="middle" font-size="11")");
  }
  svg.add(R"(<path d="M{:.1f} {:.1f}V{:.1f}H{:.1f}" fill="none" stroke="#6b727c"/>)", panel.left,
          panel.top, panel.bottom, panel.x(panel.longest));
  svg.text(panel.x(panel.longest / 2), panel.bottom + 30, bars.axis,
           R"(text-anchor="middle" font-size="11")");
  if (bars.guide > 0)
    svg.line(panel.x(bars.guide), panel.top, panel.x(bars.guide), panel.bottom,
             R"(stroke="#6b727c" stroke-dasharray="3 3")");
}

void draw_bar(Svg& svg, const Bars::Bar& bar, const Panel& panel, double y) {
  svg.text(panel.left - 8, y + 14.5, shorten(bar.label, longest_bar_label), R"(text-anchor="end")");
  svg.rectangle(panel.left, y + 3, panel.x(bar.size.value) - panel.left, bar_row - 6,
                bar.muted ? "#b4bac2" : "#4a94c9");
  if (bar.size.low < bar.size.high)
    svg.line(panel.x(bar.size.low), y + 10.5, panel.x(bar.size.high), y + 10.5,
             R"(stroke="#23272e" stroke-width="1.4")");
  svg.text(std::max(panel.x(bar.size.value), panel.x(bar.size.high)) + 6, y + 14.5, bar.text,
           R"(stroke="#fff" stroke-width="3" paint-order="stroke")");
}

}  // namespace

double longest_of(const Bars& bars) {
  double longest = bars.guide > 0 ? bars.guide : 0;
  double widest = 0;
  for (const Bars::Bar& bar : bars.bars) {
    if (std::isfinite(bar.size.value)) longest = std::max(longest, bar.size.value);
    widest = std::max(widest, bar.size.high);
  }
  longest = std::clamp(widest, longest, 2 * longest);
  return longest > 1e-100 ? std::min(longest, 1e99) : 1;
}

std::string render(const Bars& bars) {
  constexpr double plot_width = 280;
  const std::vector<std::string> groups = distinct(bars.bars, &Bars::Bar::group);
  std::map<std::string, double> rows;
  double label_width = 60;
  double text_room = 40;
  for (const Bars::Bar& bar : bars.bars) {
    ++rows[bar.group];
    label_width = std::max(
        label_width,
        bar_letter * static_cast<double>(text_width(shorten(bar.label, longest_bar_label))) + 16);
    text_room = std::max(text_room, bar_letter * static_cast<double>(text_width(bar.text)) + 16);
  }
  const double panel_width = std::max(520.0, label_width + plot_width + text_room);
  const std::size_t columns = groups.size() > 1 && panel_width < 620 ? 2 : 1;
  std::vector<double> tops{groups == std::vector<std::string>{""} ? 14.0 : 36.0};
  for (std::size_t i = 0; i < groups.size(); i += columns) {
    const std::string& beside = groups[std::min(i + columns, groups.size()) - 1];
    tops.push_back(tops.back() + 66 + bar_row * std::max(rows[groups[i]], rows[beside]));
  }
  Svg svg(panel_width * static_cast<double>(columns), tops.back(), bars.title);
  svg.heading(bars.title);
  const double longest = longest_of(bars);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const double edge = panel_width * static_cast<double>(i % columns);
    double y = tops[i / columns] + 22;
    const Panel panel{edge + label_width, y, y + bar_row * rows[groups[i]], longest,
                      (panel_width - label_width - text_room) / longest};
    svg.text(edge + 8, y - 8, shorten(groups[i], 70), R"(font-weight="bold")");
    draw_bar_axis(svg, bars, panel);
    for (const Bars::Bar& bar : bars.bars) {
      if (bar.group != groups[i]) continue;
      draw_bar(svg, bar, panel, y);
      y += bar_row;
    }
  }
  return svg.finish();
}

}  // namespace tinbench::reports
