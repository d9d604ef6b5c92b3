#pragma once
// Heights at query positions, by each surface method of terrain/.

#include "harness/families/common/types.hpp"

namespace tinbench::family::interpolate {

struct Input {
  std::vector<Point> points;
  std::vector<double> heights;
  std::vector<Point> queries;  ///< Empty leaves them to queries_for().
  std::string surface;         ///< The analytic surface that the heights sample, if any.

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions},
            {"heights", heights, per_point},
            {"queries", queries, places}};
  }
};
using Output = Values;

inline constexpr std::size_t profile_queries = 200;

/// The input's own queries. If it has none: about as many cell centres as points, row by row, then
/// a profile at 10.5% of the height (Herva 2009, 7.3.5).
std::vector<Point> queries_for(const Input& data);

/// The judge of a surface method. It compares every value with an oracle, to 1e-9 of the range of
/// heights plus what the problem makes of rounding, and says so if it leaves any out.
Judge judge_of(std::string_view method);

/// For an outside method with no oracle: holds it to its contract, and scores it against any truth.
Verdict judge_outside_method(const Input& data, const Settings& settings, Output& answer);

Family describe();

}  // namespace tinbench::family::interpolate
