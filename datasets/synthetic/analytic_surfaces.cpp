#include "datasets/synthetic/analytic_surfaces.hpp"

#include <array>

#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {
namespace {

using portable::sin_turns;

double herva(Point p) { return 15 * (sin_turns(p.x / 40) - sin_turns(p.y / 40)); }

double franke(Point p) {
  const double x = 0.09 * p.x;
  const double y = 0.09 * p.y;
  const auto bump = [&](Point centre, double width) {
    return portable::exp(-squared_length(Point{x, y} - centre) / width);
  };
  return 100 *
         (0.75 * bump({2, 2}, 4) + 0.75 * portable::exp(-(x + 1) * (x + 1) / 49 - (y + 1) / 10) +
          0.5 * bump({7, 3}, 4) - 0.2 * bump({4, 7}, 1));
}

constexpr std::array surfaces{
    AnalyticSurface{"herva", herva},
    AnalyticSurface{"herva-tilted", [](Point p) { return herva(p) + 5 * (p.x - 50); }},
    AnalyticSurface{"franke", franke},
    AnalyticSurface{"plane", [](Point p) { return p.x / 2 + p.y / 4 + 1; }},
    AnalyticSurface{"cliff", [](Point p) { return 20 / (1 + portable::exp(0.6 * (p.x - p.y))); }},
};

}  // namespace

const AnalyticSurface* find_surface(std::string_view name) {
  const auto* found = std::ranges::find(surfaces, name, &AnalyticSurface::name);
  return found == surfaces.end() ? nullptr : found;
}

double terrain_height(Point p) {
  return 400 + 60 * sin_turns(p.x / 1900) * sin_turns(p.y / 1300 + 0.2) +
         12 * sin_turns((p.x + 2 * p.y) / 470) + 1.5 * sin_turns((3 * p.x - p.y) / 110);
}

}  // namespace tinbench
