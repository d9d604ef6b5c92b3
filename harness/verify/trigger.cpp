#include "harness/verify/trigger.hpp"

#include "datasets/synthetic/dice.hpp"
#include "harness/verify/scales.hpp"

namespace tinbench {

std::string find_trigger(const Problem& input, const std::function<bool(Problem)>& passes) {
  const Box box = bounding_box(input.points());
  const double extent = std::max(box.width(), box.height());
  if (Problem merged = input;
      input.conform == nullptr && merge_repeats(merged) > 0 && passes(merged))
    return "repeated points: it passes once they are merged";
  if (!(extent > 0)) return "";
  const auto passes_moved = [&](const auto& move) {
    Problem moved = input;
    move_positions(moved, move);
    return !std::ranges::equal(moved.points(), input.points()) && passes(std::move(moved));
  };
  const double factor = std::ldexp(1, -std::ilogb(extent));
  if (passes_moved([&](Point p) { return factor * p; }))
    return "scale: it passes once the points span about 1";
  const bool is_far = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y}) > 100 * extent;
  if (is_far && passes_moved([&](Point p) { return factor * (p - box.low); }))
    return "offset: it passes once the points are near the origin";
  // Moving them could make segments cross.
  if (!input.items<Segment>("segments").empty()) return "";
  const bool is_degenerate = passes_moved(
      [&](Point p) { return factor * (p - box.low) + 1e-4 * Dice(hash(p)).anywhere(); });
  return is_degenerate
             ? "a degenerate position: it passes once each point is moved by 1e-4 of their extent"
             : "";
}

}  // namespace tinbench
