#include "reports/failure_picture.hpp"

#include <set>

#include "reports/text.hpp"
#include "reports/viewport.hpp"

namespace tinbench::reports {
namespace {

constexpr double picture_size = 720;
constexpr double inset_size = 240;
constexpr std::size_t most_labelled = 40;
constexpr std::size_t most_drawn = 4000;
constexpr double least_gap = 12;  ///< Between points that can be told apart, in pixels.
constexpr std::string_view red = R"(stroke="#b2222e" stroke-width="2.5" fill="none")";
constexpr std::string_view grey = R"(stroke="#5d6570")";

/// All the points if they are few; else those involved and their nearest neighbours.
Box window_on(const Sketch& sketch) {
  const Points points = sketch.points;
  const bool is_whole =
      points.size() <= most_labelled || (sketch.involved.empty() && !sketch.place);
  Box box = is_whole ? bounding_box(points) : bounding_box(sketch.right_cell);
  if (sketch.place) box.add(*sketch.place);
  if (is_whole) return box.width() >= 0 ? box : Box{{0, 0}, {0, 0}};
  for (const VertexId v : sketch.involved) box.add(points[v]);
  const Point centre = sketch.place ? *sketch.place : points[sketch.involved.back()];
  std::vector<Point> nearest(12);
  std::ranges::partial_sort_copy(points, nearest, [&](Point a, Point b) {
    return squared_length(a - centre) < squared_length(b - centre);
  });
  for (const Point p : nearest) box.add(p);
  return box;
}

/// Points that look like one in a view.
struct Cluster {
  std::vector<VertexId> members;
  Box box;
};

class FailurePainter {
 public:
  FailurePainter(const Sketch& sketch, Svg& svg)
      : sketch_(sketch),
        points_(sketch.points),
        svg_(svg),
        removed_(sketch.removed.begin(), sketch.removed.end()) {}

  /// Returns the windows for insets, up to `room` of them, which it marks from `letter` on.
  std::vector<Box> paint(Viewport& view, std::size_t room, char letter) {
    paint_cells(view);
    paint_mesh(view);
    paint_fault(view);
    return paint_points(view, room, letter);
  }

 private:
  [[nodiscard]] bool is_involved(VertexId v) const {
    return std::ranges::count(sketch_.involved, v) > 0;
  }

  static bool outline(Viewport& view, Points ring, std::string_view style) {
    bool is_seen = false;
    for (std::size_t i = 0; i < ring.size(); ++i)
      is_seen = view.line(ring[i], ring[(i + 1) % ring.size()], style) || is_seen;
    return is_seen;
  }

  void paint_cells(Viewport& view) const {
    for (std::size_t v = 0, drawn = 0; v < sketch_.cells.size() && drawn < most_drawn; ++v) {
      if (!std::ranges::all_of(sketch_.cells[v], is_valid_point)) continue;
      const bool is_wrong = is_involved(static_cast<VertexId>(v));
      drawn += view.fill(sketch_.cells[v], is_wrong ? R"(fill="#b2222e" fill-opacity=".25")"
                                                    : R"(fill="#4a94c9" fill-opacity=".18")")
                   ? 1
                   : 0;
      outline(view, sketch_.cells[v], is_wrong ? red : grey);
    }
    outline(view, sketch_.right_cell,
            R"(stroke="#1b7f3b" stroke-width="2.5" stroke-dasharray="6 4")");
  }

  void paint_mesh(Viewport& view) const {
    std::size_t drawn = 0;
    for (std::size_t h = 0; h + 2 < sketch_.corners.size() && drawn < most_drawn; h += 3) {
      const std::span corners = std::span(sketch_.corners).subspan(h, 3);
      if (std::ranges::max(corners) >= points_.size()) continue;
      const std::array triangle{points_[corners[0]], points_[corners[1]], points_[corners[2]]};
      if (!view.fill(triangle, R"(fill="#4a94c9" fill-opacity=".18")")) continue;
      outline(view, triangle, grey);
      ++drawn;
    }
    for (const auto [a, b] : sketch_.segments) {
      if (drawn < 2 * most_drawn)
        drawn += view.line(points_[a], points_[b], R"(stroke="#d9820b" stroke-width="3")") ? 1 : 0;
    }
  }

  void paint_fault(Viewport& view) const {
    std::vector<Point> p;
    for (const VertexId v : sketch_.involved) p.push_back(points_[v]);
    const bool bends = sketch_.fault == Sketch::Fault::bend && p.size() == 3;
    const bool is_circle = sketch_.fault == Sketch::Fault::circle && p.size() == 4;
    if (p.size() == 3 || is_circle) outline(view, std::span(p).first(3), red);
    for (std::size_t i = 0; i + 1 < p.size() && p.size() != 3 && !is_circle; i += 2)
      view.line(p[i], p[i + 1], red);
    if (is_circle)
      view.circle_through(p[0], p[1], p[2], fmt::format(R"({} stroke-dasharray="7 5")", red));
    // Of three points on the boundary, the middle one is where it bends.
    const std::optional<Point> centre =
        sketch_.place
            ? sketch_.place
            : (p.empty() || p.size() == 2 ? std::nullopt : std::optional(bends ? p[1] : p.back()));
    if (centre && view.shows(*centre)) {
      const Point at = view.place(*centre);
      svg_.circle(at.x, at.y, 8, red);
      view.take(Box{at, at}.grown(9));
    }
    if (sketch_.place && view.shows(*sketch_.place))
      view.label(view.place(*sketch_.place), "the query", "#b2222e");
    for (const Point hole : sketch_.holes) {
      if (view.shows(hole))
        svg_.text(view.place(hole).x, view.place(hole).y, "hole", R"(text-anchor="middle")");
    }
  }

  /// Each labelled point with any others in sight that are too near it, those of the fault first.
  [[nodiscard]] std::vector<Cluster> clusters_among(std::vector<VertexId> seen,
                                                    const Viewport& view) const {
    const bool labels_all = seen.size() <= most_labelled;
    std::ranges::stable_partition(seen, [&](VertexId v) { return is_involved(v); });
    std::vector<Cluster> clusters;
    for (const VertexId v : seen) {
      auto home = std::ranges::find_if(clusters, [&](const Cluster& c) {
        return squared_length(view.place(points_[c.members[0]]) - view.place(points_[v])) <
               least_gap * least_gap;
      });
      if (home == clusters.end() && !labels_all && !is_involved(v)) continue;
      if (home == clusters.end()) home = clusters.emplace(home);
      home->members.push_back(v);
      home->box.add(points_[v]);
    }
    return clusters;
  }

  std::vector<Box> paint_points(Viewport& view, std::size_t room, char letter) {
    std::vector<VertexId> seen;
    for (VertexId v = 0; v < points_.size(); ++v) {
      if (view.shows(points_[v]) && (seen.size() < most_drawn || is_involved(v))) seen.push_back(v);
    }
    const double radius = seen.size() <= most_labelled ? 3.5 : 2;
    for (const VertexId v : seen) {
      const auto [x, y] = view.place(points_[v]);
      if (removed_.contains(v))
        svg_.add(
            R"(<path d="M{:.1f},{:.1f}l10,10m0,-10l-10,10" stroke="#7a3fa8" stroke-width="2.5"/>)",
            x - 5, y - 5);
      else
        svg_.circle(x, y, radius, "");
      if (seen.size() <= most_labelled) view.take(Box{{x, y}, {x, y}}.grown(5));
    }
    std::vector<Box> insets;
    for (Cluster& cluster : clusters_among(seen, view)) {
      constexpr std::size_t most_named = 4;
      const bool is_one_place = cluster.box.low == cluster.box.high;
      const bool is_fault = is_involved(cluster.members[0]);
      const Point at = view.place(points_[cluster.members[0]]);
      std::ranges::sort(cluster.members);
      std::string text;
      for (const VertexId v :
           std::span(cluster.members).first(std::min(most_named, cluster.members.size())))
        text += fmt::format("{}{}", text.empty() ? "" : (is_one_place ? " = " : ", "), v);
      if (cluster.members.size() > most_named)
        text += fmt::format(" and {} more", cluster.members.size() - most_named);
      if (!is_one_place && insets.size() < room) {
        text = fmt::format("see {}", static_cast<char>(letter + insets.size()));
        svg_.add(
            R"(<rect x="{:.1f}" y="{:.1f}" width="22" height="22" fill="none" stroke="#23272e"/>)",
            at.x - 11, at.y - 11);
        view.take(Box{at, at}.grown(11));
        insets.push_back(cluster.box);
      }
      view.label(at, text, is_fault ? "#b2222e" : "#23272e");
    }
    return insets;
  }

  const Sketch& sketch_;
  Points points_;
  Svg& svg_;
  std::set<VertexId> removed_;
};

std::string stretch_of(const Viewport& view) {
  const double ratio = view.stretch();
  return ratio == 1 ? ""
                    : fmt::format("; {} stretched {:.2g} times", ratio > 1 ? 'y' : 'x',
                                  std::max(ratio, 1 / ratio));
}

std::vector<std::string> wrapped(const std::string& text, std::size_t width) {
  std::vector<std::string> lines;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t end =
        rest.size() <= width ? rest.size() : std::min(rest.rfind(' ', width), rest.size());
    lines.push_back(shorten(rest.substr(0, end), width));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return lines;
}

/// Paints the main view and its insets, and returns the main view's stretch in words.
std::string paint_views(const Sketch& sketch, Svg& svg, std::size_t& inset_count) {
  constexpr std::size_t most_insets = 3;
  FailurePainter painter(sketch, svg);
  Viewport main(svg, {{0, 0}, {picture_size, picture_size}}, window_on(sketch), 70);
  std::vector<Box> insets = painter.paint(main, most_insets, 'A');
  for (std::size_t i = 0; i < insets.size(); ++i) {
    const Point corner{picture_size, inset_size * static_cast<double>(i)};
    Viewport view(svg, {corner, corner + Point{inset_size, inset_size}}, insets[i], 55);
    view.take({corner, corner + Point{inset_size, 22}});
    std::ranges::copy(
        painter.paint(view, most_insets - insets.size(), static_cast<char>('A' + insets.size())),
        std::back_inserter(insets));
    svg.rectangle(corner.x, corner.y, inset_size, 20, "#eef0f3");
    svg.text(corner.x + 6, corner.y + 14,
             fmt::format("{}: {:.2g} wide{}", static_cast<char>('A' + i), view.width_shown(),
                         stretch_of(view)),
             R"(font-size="11")");
    svg.add(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#23272e"/>)",
            corner.x, corner.y + 0.5, inset_size - 0.5, inset_size - 1);
  }
  inset_count = insets.size();
  return main.width_shown() < min_coordinate
             ? ""
             : fmt::format("; the view is {:.2g} wide{}", main.width_shown(), stretch_of(main));
}

/// A few points along a slanted line are turned to lie along x, so that the view can be stretched
/// across it. Turning rounds them, so points that need an inset stay as they are.
bool turn_if_along_a_line(Sketch& sketch) {
  std::vector<Point>& points = sketch.points;
  if (points.size() < 3 || points.size() > most_labelled || !sketch.cells.empty() || sketch.place ||
      !sketch.holes.empty())
    return false;
  const auto [first, last] = std::ranges::minmax(points, std::less<>());
  const std::array<long double, 2> along{0.0L + last.x - first.x, 0.0L + last.y - first.y};
  const long double length = std::hypot(along[0], along[1]);
  if (along[0] == 0 || along[1] == 0) return false;
  std::vector<Point> turned;
  for (const Point p : points) {
    const std::array<long double, 2> to{0.0L + p.x - first.x, 0.0L + p.y - first.y};
    const Point at{static_cast<double>((to[0] * along[0] + to[1] * along[1]) / length),
                   static_cast<double>((along[0] * to[1] - along[1] * to[0]) / length)};
    const auto is_too_near = [&](Point other) {
      return other != at && std::abs(other.x - at.x) < 1e-12 * length;
    };
    if (!(std::abs(at.y) < length / 100) || std::ranges::any_of(turned, is_too_near)) return false;
    turned.push_back(at);
  }
  if (std::set(turned.begin(), turned.end()).size() !=
      std::set(points.begin(), points.end()).size())
    return false;
  points = std::move(turned);
  return true;
}

std::string legend_of(const Sketch& sketch) {
  std::string text = fmt::format("{} points", sketch.points.size());
  if (!sketch.segments.empty())
    text += fmt::format(", {} segments in orange", sketch.segments.size());
  if (!sketch.removed.empty())
    text += fmt::format(", {} removed or absent as purple crosses", sketch.removed.size());
  if (!sketch.right_cell.empty()) text += ", the true cell in green";
  return text;
}

}  // namespace

std::string draw_failure(const Sketch& given) {
  Sketch sketch = given;
  std::erase_if(sketch.involved, [&](VertexId v) {
    return v >= sketch.points.size() || !is_valid_point(sketch.points[v]);
  });
  const bool is_turned = turn_if_along_a_line(sketch);
  // A first painting shows how much room the insets and the words need.
  std::size_t insets = 0;
  Svg draft(0, 0, "");
  const std::string view = paint_views(sketch, draft, insets);
  const double width = picture_size + (insets > 0 ? inset_size : 0);
  const auto columns = static_cast<std::size_t>(width / 7.6);
  std::vector<std::string> lines = wrapped(shorten(sketch.caption, 4 * columns), columns);
  if (!sketch.size.empty())
    std::ranges::copy(wrapped("Size: " + sketch.size, columns), std::back_inserter(lines));
  std::ranges::copy(
      wrapped(legend_of(sketch) + view + (is_turned ? "; turned to lie along x" : ""), columns),
      std::back_inserter(lines));

  const double foot = 16 + 20 * static_cast<double>(lines.size());
  Svg svg(width, picture_size + foot, sketch.caption);
  paint_views(sketch, svg, insets);
  svg.rectangle(0, picture_size, width, foot, "#fcf0f0");
  for (double y = picture_size + 2; const std::string& line : lines)
    svg.text(14, y += 20, line, R"(font-size="13.5")");
  return svg.finish();
}

}  // namespace tinbench::reports
