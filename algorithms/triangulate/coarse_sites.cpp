#include "algorithms/triangulate/coarse_sites.hpp"

#include <bit>
#include <numeric>

namespace tinbench {
namespace {

/// The step of a square lattice, under 2^20 steps wide, that holds the points exactly; or 0.
double lattice_step(Points points, Pair low, Pair high) {
  // In these units all coordinates of a usual lattice are integers, and far from overflowing.
  const Pair largest = max(abs(low), abs(high));
  const double unit = std::ldexp(1.0, std::ilogb(std::max(largest[0], largest[1])) - 40);
  const Pair whole = both(0x1.8p52 * unit);
  std::int64_t units = 0;
  Pair step = both(1);
  for (const Point& p : points) {
    if (bits(load_pair(p) + whole - whole == load_pair(p)) != 3) return 0;
    const Pair offset = load_pair(p) - low;
    if (units != 0 && bits((offset / step + 0x1.8p52 - 0x1.8p52) * step == offset) == 3) continue;
    for (const double along : {offset[0], offset[1]})
      units = std::gcd(units, static_cast<std::int64_t>(along / unit));
    step = both(static_cast<double>(units) * unit);
  }
  return bits(high - low < 0x1p20 * step) == 3 ? step[0] : 0;
}

}  // namespace

CoarseSites::CoarseSites(Points points) : words_(points.size()) {
  const Points real = points.first(points.size() - 1);
  Pair low = as_pair(real[0]);
  Pair high = low;
  for (const Point& p : real) {
    low = min(low, load_pair(p));
    high = max(high, load_pair(p));
  }
  const auto convert = [&](auto local_of) {
    std::ranges::transform(points, words_.begin(), [&](const Point& p) {
      using TwoFloats = float __attribute__((vector_size(8)));
      return std::bit_cast<double>(__builtin_convertvector(local_of(load_pair(p)), TwoFloats));
    });
  };
  // Fallback: sites that are on no lattice.
  if (const double step = lattice_step(real, low, high); step > 0) {
    convert([&](Pair p) { return (p - low) / step; });
    return;
  }

  constexpr float reach = 4096;
  const Pair middle = (low + high) / 2;
  const Pair half = max(high - middle, middle - low);
  const double scale = reach / std::max(half[0], half[1]);
  convert([&](Pair p) { return (p - middle) * scale; });
  bound_ = CoarseBound(reach);
}

}  // namespace tinbench
