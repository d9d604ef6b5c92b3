#include "datasets/dxf/curves.hpp"

#include <numbers>

namespace tinbench::dxf {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr double full_turn = 360 * degree;

Point3 operator+(Point3 a, Point3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
Point3 operator*(double factor, Point3 a) { return {factor * a.x, factor * a.y, factor * a.z}; }
Point3 cross(Point3 a, Point3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
double length(Point3 a) { return std::hypot(a.x, a.y, a.z); }
Point3 normalised(Point3 a) { return length(a) > 0 ? 1 / length(a) * a : Point3{0, 0, 1}; }
Point3 extrusion(const Entity& entity) {
  return normalised({entity.number(210), entity.number(220), entity.number(230, 1)});
}

int chords_for(double sweep, double radius) {
  constexpr double tolerance = 0.001;
  const double wanted =
      std::abs(sweep) / std::clamp(std::sqrt(8 * tolerance / std::abs(radius)), degree / 4, degree);
  return wanted >= 1 ? static_cast<int>(std::min(std::ceil(wanted), 1440.0)) : 1;
}

/// From one angle counter-clockwise to another, on the ellipse with these half-axes.
std::vector<Point3> trace_ellipse(Point3 centre, Point3 major, Point3 minor, double from,
                                  double to) {
  double sweep = std::fmod(std::fmod(to - from, full_turn) + full_turn, full_turn);
  const bool is_closed = sweep < 1e-9 || sweep > full_turn - 1e-9;
  if (is_closed) sweep = full_turn;
  const int chords = chords_for(sweep, length(major));
  std::vector<Point3> line;
  for (int i = 0; i <= chords; ++i) {
    const double angle = from + sweep * i / chords;
    line.push_back(centre + std::cos(angle) * major + std::sin(angle) * minor);
  }
  if (is_closed) line.back() = line.front();
  return line;
}

/// A bulge is the tangent of a quarter of the angle of the arc that leaves a vertex.
std::vector<Point3> trace_polyline(std::vector<Point3> corners, const std::vector<double>& bulges,
                                   bool is_closed) {
  if (is_closed && !corners.empty() && corners.front() != corners.back())
    corners.push_back(corners.front());
  std::vector<Point3> line;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    line.push_back(corners[i]);
    if (i + 1 == corners.size() || std::abs(bulges[i]) < 1e-9) continue;
    const Point3 chord = corners[i + 1] + -1 * corners[i];
    const double sweep = 4 * std::atan(bulges[i]);
    const int chords = chords_for(sweep, length(chord) / 2 / std::sin(sweep / 2));
    for (int k = 1; k < chords; ++k) {
      // The chord to a point of the arc is a turned and shortened copy of the whole one.
      const double part = sweep * k / chords;
      const double turn = (part - sweep) / 2;
      line.push_back(corners[i] +
                     std::sin(part / 2) / std::sin(sweep / 2) *
                         (std::cos(turn) * chord + std::sin(turn) * Point3{-chord.y, chord.x, 0}));
    }
  }
  return line;
}

std::vector<Point3> trace_light_polyline(const Entity& entity) {
  std::vector<Point3> corners = entity.points(10);
  for (Point3& p : corners) p.z = entity.number(38, p.z);
  std::vector<double> bulges;
  for (const Group& group : entity.groups) {
    if (group.code == 10) bulges.push_back(0);
    if (group.code == 42 && !bulges.empty()) bulges.back() = group.number;
  }
  return trace_polyline(std::move(corners), bulges, (entity.integer(70) & 1) != 0);
}

std::vector<Point3> trace_heavy_polyline(const Entity& entity, bool is_planar) {
  constexpr int control_point = 16;
  const double elevation = entity.number(30) != 0 ? entity.number(30) : entity.number(38);
  std::vector<Point3> corners;
  std::vector<double> bulges;
  for (const Entity& vertex : entity.children) {
    if ((vertex.integer(70) & control_point) != 0) continue;
    corners.push_back(vertex.point(10));
    if (is_planar && elevation != 0) corners.back().z = elevation;
    bulges.push_back(is_planar ? vertex.number(42) : 0);
  }
  return trace_polyline(std::move(corners), bulges, (entity.integer(70) & 1) != 0);
}

/// De Boor's algorithm. A spline that has only fit points is the line through those.
std::vector<Point3> trace_spline(const Entity& entity) {
  const std::vector<Point3> controls = entity.points(10);
  const std::vector<Point3> fits = entity.points(11);
  const bool is_closed = (entity.integer(70) & 1) != 0;
  if (controls.empty()) return trace_polyline(fits, std::vector<double>(fits.size()), is_closed);
  const std::vector<double> knots = entity.numbers(40);
  std::vector<double> weights = entity.numbers(41);
  weights.resize(controls.size(), 1);
  const auto order = static_cast<std::size_t>(std::clamp(entity.integer(71), 0, 25)) + 1;
  if (order < 2 || controls.size() < order || knots.size() != controls.size() + order ||
      !std::ranges::is_sorted(knots))
    return {};
  const bool is_level =
      std::ranges::all_of(controls, [&](Point3 p) { return p.z == controls[0].z; });
  const auto evaluate = [&](std::size_t first, double t) {
    std::vector<std::pair<Point3, double>> d;
    for (std::size_t j = first; j < first + order; ++j)
      d.emplace_back(weights[j] * controls[j], weights[j]);
    for (std::size_t round = 1; round < order; ++round) {
      for (std::size_t j = order - 1; j >= round; --j) {
        const double share =
            (t - knots[first + j]) / (knots[first + j + order - round] - knots[first + j]);
        d[j] = {(1 - share) * d[j - 1].first + share * d[j].first,
                std::lerp(d[j - 1].second, d[j].second, share)};
      }
    }
    Point3 p = 1 / d.back().second * d.back().first;
    if (is_level) p.z = controls[0].z;
    return p;
  };
  std::vector<Point3> line;
  for (std::size_t first = 0; first + order <= controls.size(); ++first) {
    const double from = knots[first + order - 1];
    const double to = knots[first + order];
    if (!(to > from)) continue;
    // A span turns no more than its control polygon does.
    double turning = 0;
    for (std::size_t j = first + 2; j < first + order; ++j) {
      const Point3 u = controls[j - 1] + -1 * controls[j - 2];
      const Point3 v = controls[j] + -1 * controls[j - 1];
      turning += std::atan2(length(cross(u, v)), u.x * v.x + u.y * v.y + u.z * v.z);
    }
    const int chords = std::min(chords_for(turning, 1), 64);
    for (int k = line.empty() ? 0 : 1; k <= chords; ++k)
      line.push_back(evaluate(first, std::lerp(from, to, static_cast<double>(k) / chords)));
  }
  if (is_closed && !line.empty()) {
    if (length(line.back() + -1 * line.front()) < 1e-6) line.pop_back();
    if (!line.empty()) line.push_back(Point3(line.front()));
  }
  return line;
}

}  // namespace

Point3 Placement::operator()(Point3 p) const {
  return origin + p.x * axes[0] + p.y * axes[1] + p.z * axes[2];
}

Placement Placement::after(const Placement& inner) const {
  const Placement linear{axes};
  return {{linear(inner.axes[0]), linear(inner.axes[1]), linear(inner.axes[2])},
          (*this)(inner.origin)};
}

Placement object_system(const Entity& entity) {
  const Point3 up = extrusion(entity);
  const bool is_near_z = std::abs(up.x) < 1.0 / 64 && std::abs(up.y) < 1.0 / 64;
  const Point3 x = normalised(cross(is_near_z ? Point3{0, 1, 0} : Point3{0, 0, 1}, up));
  return {{x, cross(up, x), up}};
}

Placement insertion(const Entity& insert, Point3 base) {
  const double cosine = std::cos(insert.number(50) * degree);
  const double sine = std::sin(insert.number(50) * degree);
  const Placement own{
      {insert.number(41, 1) * Point3{cosine, sine, 0},
       insert.number(42, 1) * Point3{-sine, cosine, 0}, Point3{0, 0, insert.number(43, 1)}},
      insert.point(10)};
  return object_system(insert).after(own).after({.origin = -1 * base});
}

std::vector<Point3> trace(const Entity& entity) {
  constexpr int is_spatial = 8;
  const std::string_view type = entity.type;
  if (type == "LINE" || type == "3DLINE") return {entity.point(10), entity.point(11)};
  if (type == "SPLINE") return trace_spline(entity);
  if (type == "POLYLINE" && (entity.integer(70) & is_spatial) != 0)
    return trace_heavy_polyline(entity, false);
  if (type == "ELLIPSE") {
    return trace_ellipse(entity.point(10), entity.point(11),
                         entity.number(40) * cross(extrusion(entity), entity.point(11)),
                         entity.number(41), entity.number(42));
  }
  std::vector<Point3> line;
  if (type == "POLYLINE") line = trace_heavy_polyline(entity, true);
  if (type == "LWPOLYLINE") line = trace_light_polyline(entity);
  if (type == "ARC" || type == "CIRCLE") {
    line = trace_ellipse(entity.point(10), {entity.number(40), 0, 0}, {0, entity.number(40), 0},
                         entity.number(50) * degree, entity.number(51) * degree);
  }
  std::ranges::transform(line, line.begin(), object_system(entity));
  return line;
}

}  // namespace tinbench::dxf
