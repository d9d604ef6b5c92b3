#include <fmt/format.h>

#include <array>

#include "reports/distinct.hpp"
#include "reports/latex.hpp"
#include "reports/scale.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// A picture under its title, made smaller only if it would not fit the line.
std::string fitted(const std::string& title, const std::string& picture,
                   const std::string& key = "") {
  return fmt::format(R"(\noindent\begin{{minipage}}{{\linewidth}}\footnotesize\raggedright
\textbf{{{}}}\par\smallskip
\sbox0{{\begin{{tikzpicture}}[font=\scriptsize]
{}\end{{tikzpicture}}}}%
\ifdim\wd0>\linewidth\resizebox{{\linewidth}}{{!}}{{\usebox0}}\else\usebox0\fi\par
{{\scriptsize {}\par}}\end{{minipage}}\par
)",
                     latex_text(title, true), picture, key);
}

/// Series differ in their dashes and marks, and so can be told apart in grey.
std::string plot_style(const Series& series, std::size_t index) {
  constexpr std::array strokes{"solid", "densely dashed", "densely dotted", "dashdotted"};
  constexpr std::array marks{"*", "square",  "triangle*", "o",       "x",       "diamond*",
                             "+", "square*", "triangle",  "diamond", "asterisk"};
  const bool is_sparse = series.x.size() <= 40;
  return fmt::format("{}, semithick, {}, mark={}, mark size={}pt, mark options={{solid}}",
                     index / 4 % 2 == 0 ? "black" : "black!55", strokes[index % 4],
                     marks[index % marks.size()], is_sparse ? 1.7 : 1.2);
}

std::string axis_options(char name, const Scale& scale, bool logarithmic,
                         const std::string& label) {
  std::vector<std::string> labels;
  const std::vector<double> ticks = scale.ticks();
  for (const double tick : ticks) labels.push_back(tick_label(tick, logarithmic));
  std::vector<double> places;
  for (const double tick : ticks) places.push_back(scale(tick));
  return fmt::format(
      "{0}min=0, {0}max=1, {0}tick={{{1:.4f}}}, {0}ticklabels={{{2}}}, {0}label={{{3}}},\n", name,
      fmt::join(places, ","), fmt::join(labels, ","), latex_text(label));
}

/// Positions are shares of the axes, as TeX's arithmetic has too few digits for map coordinates.
class ChartPlotter {
 public:
  explicit ChartPlotter(const Chart& chart)
      : chart_(chart), x_(chart.log_x, 0, 1), y_(chart.log_y, 0, 1) {
    y_.include(chart.levels);
    for (const Series& series : chart.series) {
      x_.include(series.x);
      for (const auto* values : {&series.y, &series.low, &series.high}) y_.include(*values);
    }
    x_.add_margin();
    y_.add_margin();
  }

  std::string plot() && {
    text_ =
        R"(\begin{axis}[scale only axis, width=\linewidth-42pt, height=0.58\linewidth, grid, grid style={black!12}, clip=false, unbounded coords=jump,)"
        "\n" +
        axis_options('x', x_, chart_.log_x, chart_.x_label) +
        axis_options('y', y_, chart_.log_y, chart_.y_label) + "]\n";
    for (const double level : chart_.levels) {
      if (y_.can_show(level))
        text_ += fmt::format("\\draw[gray, dashed] (0,{0:.4f}) -- (1,{0:.4f});\n", y_(level));
    }
    for (const double mark : chart_.marks) {
      if (x_.can_show(mark) && x_(mark) >= 0 && x_(mark) <= 1)
        text_ += fmt::format("\\draw[gray, dashed] ({0:.4f},0) -- ({0:.4f},1);\n", x_(mark));
    }
    for (std::size_t i = 0; i < chart_.series.size(); ++i) add(chart_.series[i], i);
    return fitted(chart_.title, text_ + "\\end{axis}\n",
                  key_ + (names_.empty() ? "" : "\\par " + names_));
  }

 private:
  void add(const Series& series, std::size_t index) {
    std::string points;
    for (std::size_t i = 0; i < series.x.size() && i < series.y.size(); ++i) {
      if (!x_.can_show(series.x[i]) || !y_.can_show(series.y[i])) {
        points += "(0,nan)\n";
        continue;
      }
      const double x = x_(series.x[i]);
      const std::string place = fmt::format("({:.4f},{:.4f})", x, y_(series.y[i]));
      points += place + "\n";
      if (i < series.low.size() && i < series.high.size() && y_.can_show(series.low[i]) &&
          y_.can_show(series.high[i]))
        text_ += fmt::format("\\draw[gray] ({0:.4f},{1:.4f}) -- ({0:.4f},{2:.4f});\n", x,
                             y_(series.low[i]), y_(series.high[i]));
      if (i >= series.labels.size()) continue;
      ++named_;
      text_ += fmt::format("\\node[{}, inner sep=2.5pt] at {} {{{}}};\n",
                           named_ % 2 == 0 ? "right" : "left", place, named_);
      names_ +=
          fmt::format("\\textbf{{{}}}~{}\\quad\n", named_, latex_text(series.labels[i], true));
    }
    const std::string style = plot_style(series, index);
    const bool is_line = series.style == "line" || series.style == "steps";
    text_ += fmt::format("\\addplot[{}{}{}, mark repeat={}, mark phase={}] coordinates {{\n{}}};\n",
                         style, series.style == "dots" ? ", only marks" : "",
                         series.style == "steps" ? ", const plot" : "",
                         is_line ? series.x.size() / 6 + 1 : 1,
                         is_line ? index % (series.x.size() / 6 + 1) + 1 : 1, points);
    if (chart_.series.size() > 1)
      key_ += fmt::format(
          "\\tikz[baseline=-.6ex]{{\\draw[{}] {}plot coordinates {{(.25,0)}};}}~{}\\quad\n", style,
          series.style == "dots" ? "" : "(0,0) -- (.5,0) ", latex_text(series.name, true));
  }

  const Chart& chart_;
  Scale x_;
  Scale y_;
  std::string text_;
  std::string key_;
  std::string names_;
  int named_ = 0;
};

/// Each bar's name stands above it if any is too long to stand beside it.
std::string plot_bars(const Bars& bars, std::span<const Bars::Bar> some) {
  const double longest = longest_of(bars);
  const auto x = [&](double value) { return value > 0 ? std::min(value / longest, 1.0) : 0; };
  std::size_t widest = 0;
  for (const Bars::Bar& bar : some) widest = std::max(widest, text_width(bar.label));
  const bool is_stacked = widest > 24;
  Scale scale(false, 0, 1);
  scale.include({0, longest});
  std::string text = fmt::format(
      "\\begin{{axis}}[scale only axis, width=\\linewidth-{}pt, y={}pt, ymin=-{}.6, ymax={}, "
      "ytick=\\empty, axis lines*=left, xmajorgrids, grid style={{black!12}}, clip=false,\n{}]\n",
      is_stacked ? 46 : 50 + 4 * widest, is_stacked ? 17 : 10, some.size() - 1,
      is_stacked ? 0.8 : 0.6, axis_options('x', scale, true, bars.axis));
  for (std::size_t i = 0; i < some.size(); ++i) {
    const Bars::Bar& bar = some[i];
    const double y = -static_cast<double>(i);
    text += fmt::format("\\draw[black!{}, line width=6pt] (0,{}) -- ({:.4f},{});\n",
                        bar.muted ? 18 : 42, y, x(bar.size.value), y);
    if (bar.size.low < bar.size.high)
      text += fmt::format("\\draw[thick] ({:.4f},{}) -- ({:.4f},{});\n", x(bar.size.low), y,
                          x(bar.size.high), y);
    text += fmt::format("\\node[{}] at (0,{}) {{{}}};\n",
                        is_stacked ? "anchor=base west, yshift=5pt, inner xsep=2pt" : "left", y,
                        latex_text(shorten(bar.label, 66)));
    text += fmt::format("\\node[right] at ({:.4f},{}) {{{}}};\n",
                        std::max(x(bar.size.value), x(bar.size.high)), y, latex_text(bar.text));
  }
  if (bars.guide > 0)
    text += fmt::format("\\draw[dashed] ({0:.4f},0.6) -- ({0:.4f},-{1}.6);\n", x(bars.guide),
                        some.size() - 1);
  return text + "\\end{axis}\n";
}

}  // namespace

std::string to_latex(const Chart& chart) { return ChartPlotter(chart).plot(); }

std::string to_latex(const Bars& bars) {
  constexpr std::size_t most_rows = 24;
  std::vector<std::string> panels;
  for (const std::string& group : distinct(bars.bars, &Bars::Bar::group)) {
    std::vector<Bars::Bar> own = bars.bars;
    std::erase_if(own, [&](const Bars::Bar& bar) { return bar.group != group; });
    for (std::size_t first = 0; first < own.size(); first += most_rows) {
      panels.push_back(fitted(
          bars.title + (group.empty() ? "" : ": " + group),
          plot_bars(bars, std::span(own).subspan(first, std::min(most_rows, own.size() - first)))));
    }
  }
  return fmt::format("{}", fmt::join(panels, "\\medskip\n"));
}

}  // namespace tinbench::reports
