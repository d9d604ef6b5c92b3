#include "datasets/synthetic/outlines.hpp"

#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/portable_math.hpp"

namespace tinbench::outlines {
namespace {

constexpr std::uint64_t islet_corners = 24;
constexpr std::uint64_t frame_corners = 4;

/// The ring that a point is on, when rings follow each other. The last takes the remainder.
struct Islet {
  explicit Islet(const Draw& draw) {
    const std::uint64_t rings = std::max<std::uint64_t>(draw.count / islet_corners, 1);
    const std::uint64_t number = std::min(draw.index / islet_corners, rings - 1);
    const auto across =
        static_cast<std::uint64_t>(std::ceil(std::sqrt(static_cast<double>(rings))));
    const std::uint64_t row = number / across;
    first = number * islet_corners;
    corners = number + 1 < rings ? islet_corners : draw.count - first;
    side = 2.5 * static_cast<double>(across);
    centre =
        2.5 * Point{static_cast<double>(number % across) + 0.5, static_cast<double>(row) + 0.5};
  }

  std::uint64_t first;
  std::uint64_t corners;
  double side;  ///< Of the square that holds them all.
  Point centre;
};

Point3 in_metres(Point p, double scale) { return {scale * p.x, scale * p.y, 0}; }

Draw past_frame(const Draw& draw) {
  return {draw.index - frame_corners, draw.count - frame_corners, draw.seed};
}

}  // namespace

Point shore(double share, std::uint64_t corners, std::uint64_t seed) {
  // Value noise. Each octave is 0.6 times as high as the last, for a fractal dimension near 1.25.
  double height = 0;
  double amplitude = 0.22;
  for (std::uint64_t knots = 4; knots <= std::max<std::uint64_t>(corners, 4); knots *= 2) {
    const double at = share * static_cast<double>(knots);
    const auto value = [&](std::uint64_t knot) {
      return 2 * unit_interval(hash(hash(seed) + knots + knot % knots)) - 1;
    };
    const auto knot = static_cast<std::uint64_t>(at);
    height += amplitude * (value(knot) + (at - std::floor(at)) * (value(knot + 1) - value(knot)));
    amplitude *= 0.6;
  }
  return (0.65 + 0.6 * height) * portable::direction(share);
}

Point3 coast(const Draw& draw) {
  const double share = static_cast<double>(draw.index) / static_cast<double>(draw.count);
  return in_metres(shore(share, draw.count, draw.seed), 1e5);
}

std::uint64_t next_on_coast(const Draw& draw) { return (draw.index + 1) % draw.count; }

Point3 islets(const Draw& draw) {
  const Islet islet(draw);
  const double share =
      static_cast<double>(draw.index - islet.first) / static_cast<double>(islet.corners);
  return in_metres(islet.centre + shore(share, islet.corners, hash(draw.seed) + islet.first), 100);
}

std::uint64_t next_on_islet(const Draw& draw) {
  const Islet islet(draw);
  return islet.first + (draw.index - islet.first + 1) % islet.corners;
}

Point3 lakes(const Draw& draw) {
  if (draw.index >= frame_corners) return islets(past_frame(draw));
  const double side = Islet({0, std::max(draw.count, frame_corners) - frame_corners, 0}).side;
  return in_metres(std::array<Point, 4>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}[draw.index], 100 * side);
}

std::uint64_t next_on_lake(const Draw& draw) {
  return draw.index < frame_corners ? (draw.index + 1) % frame_corners
                                    : frame_corners + next_on_islet(past_frame(draw));
}

std::optional<Point> middle_of_lake(const Draw& draw) {
  if (draw.index < frame_corners) return std::nullopt;
  const Islet islet(past_frame(draw));
  if (draw.index != frame_corners + islet.first || islet.corners < 3) return std::nullopt;
  return 100 * islet.centre;
}

}  // namespace tinbench::outlines
