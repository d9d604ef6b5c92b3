#include "harness/contract.hpp"

#include <fmt/core.h>

#include <array>
#include <cfloat>
#include <numeric>

#include "algorithms/core/errors.hpp"
#include "algorithms/edit/tin.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "harness/records.hpp"
#include "oracles/partial_hull.hpp"

namespace tinbench {
namespace {

/// Calls visit(name, member) for each term that is either on or off.
void for_each_switch(auto& contract, const auto& visit) {
  visit("float32", contract.float32);
  visit("int32", contract.int32);
  visit("no-repeats", contract.no_repeats);
  visit("no-segments", contract.no_segments);
  visit("no-crossing", contract.no_crossing);
  visit("no-touching", contract.no_touching);
  visit("one-part", contract.one_part);
  visit("partial-hull", contract.allowances.partial_hull);
  visit("trimmed", contract.trimmed);
  visit("any-edges", contract.any_edges);
  visit("any-turn", contract.any_turn);
  visit("dropped-vertices", contract.dropped_vertices);
  visit("t-junctions", contract.t_junctions);
  visit("approximate", contract.approximate);
  visit("exact-at-samples", contract.exact_at_samples);
  visit("reproduces-planes", contract.reproduces_planes);
  visit("within-range", contract.within_range);
  visit("order-independent", contract.order_independent);
  visit("offset-independent", contract.offset_independent);
}

/// Returns whether any point moved.
bool round_to_float(Dataset& data) {
  bool moved = false;
  for (Point& p : data.points) {
    for (double* value : {&p.x, &p.y}) {
      if (std::abs(*value) > FLT_MAX)
        throw_input_error(data.name,
                          fmt::format("the coordinate {} is too large for float32", *value));
      const double rounded = std::abs(*value) < FLT_MIN ? 0 : static_cast<float>(*value);
      moved = std::exchange(*value, rounded) != rounded || moved;
    }
  }
  if (moved) data.note("coordinates are rounded to float32");
  return moved;
}

/// Makes the coordinates integers below 2^bits in size, unless they are. Returns whether they
/// moved.
bool scale_to_integers(Dataset& data, int bits) {
  const auto fits = [&](double value) {
    return value == std::round(value) && std::abs(value) < std::ldexp(1, bits);
  };
  if (std::ranges::all_of(data.points, [&](Point p) { return fits(p.x) && fits(p.y); }))
    return false;
  const Box box = bounding_box(data.points);
  const double extent = std::max(box.width(), box.height());
  // A power of two keeps exact ties exact.
  const int exponent = extent > 0 ? bits - 1 - std::ilogb(extent) : 0;
  const auto scaled = [&](Point p) {
    return Point{std::round(std::ldexp(p.x, exponent)), std::round(std::ldexp(p.y, exponent))};
  };
  const Point centre = scaled(box.centre());
  for (Point& p : data.points) p = scaled(p) - centre;
  for (Point& p : data.holes)
    p = Point{std::ldexp(p.x, exponent), std::ldexp(p.y, exponent)} - centre;
  data.note(
      fmt::format("for int32, coordinates are centred, multiplied by 2^{} and rounded", exponent));
  return true;
}

/// Rounding can make segments cross, and modules are promised that none do.
void drop_new_crossings(Dataset& data) {
  if (data.segments.empty()) return;
  Tin tin(data.points);
  const std::size_t dropped = std::erase_if(data.segments, [&](Segment s) {
    try {
      tin.insert_segment(s.a, s.b, {.crossings = SegmentOptions::Crossings::refuse});
      return false;
    } catch (const CrossingError&) {
      return true;
    }
  });
  if (dropped > 0)
    data.note(fmt::format("{} segments cross others once rounded, and are left out", dropped));
}

constexpr std::array<std::pair<const char*, std::size_t Allowed::*>, 3> allowed_counts{
    {{"missing_hull_triangles", &Allowed::missing_triangles},
     {"in-circle_violations", &Allowed::circle_violations},
     {"merged_points", &Allowed::merged_points}}};

}  // namespace

Contract& Contract::operator|=(const Contract& other) {
  const double tolerance = std::max(allowances.tolerance, other.allowances.tolerance);
  *this = parse_contract(to_string(*this) + "," + to_string(other));
  allowances.tolerance = tolerance;
  return *this;
}

Contract parse_contract(std::string_view text) {
  constexpr std::string_view tolerance = "tolerance=";
  Contract contract;
  for (const std::string_view piece : split(text, ',')) {
    const std::string_view term = trim(piece);
    bool known = term.empty() || term == "exact";
    for_each_switch(contract, [&](std::string_view name, bool& value) {
      if (name == term) known = value = true;
    });
    if (term.starts_with(tolerance)) {
      const double size = parse_number(term.substr(tolerance.size())).value_or(-1);
      if (!(size >= 0 && size < 1))
        throw InputError(excerpt(term) + ": the tolerance must be from 0 to below 1");
      contract.allowances.tolerance = size;
    } else if (term.starts_with("like=")) {
      contract.like = term.substr(term.find('=') + 1);
    } else if (!known) {
      std::string names;
      for_each_switch(
          contract, [&](const char* name, bool /*value*/) { names += fmt::format("{}, ", name); });
      throw InputError(
          fmt::format("{} is no term of a contract; there are {}tolerance=E and like=MODULE",
                      excerpt(term), names));
    }
  }
  return contract;
}

std::vector<std::string> terms_of(const Contract& contract) {
  std::vector<std::string> terms;
  for_each_switch(contract, [&](const char* name, bool value) {
    if (value) terms.emplace_back(name);
  });
  if (contract.allowances.tolerance > 0)
    terms.push_back(fmt::format("tolerance={}", contract.allowances.tolerance));
  if (!contract.like.empty()) terms.push_back("like=" + contract.like);
  return terms;
}

std::string to_string(const Contract& contract) { return join(terms_of(contract), ","); }

void conform_input(Dataset& data, const Contract& contract, DuplicateRule rule) {
  // Below 2^30, differences fit int32 too; below 2^24, the integers also fit float32.
  const bool moved = contract.int32 ? scale_to_integers(data, contract.float32 ? 24 : 30)
                                    : contract.float32 && round_to_float(data);
  if (moved) {
    data.grid.reset();
    if (contract.int32) data.surface.clear();
    drop_new_crossings(data);
  }
  if (!contract.no_repeats) return;
  const std::size_t before = data.merged;
  merge_duplicates(data, rule);
  std::erase_if(data.segments, [](Segment s) { return s.a == s.b; });
  if (data.merged > before)
    data.note(fmt::format("{} repeated points are merged", data.merged - before));
}

void conform_input(Problem& problem, const Contract& contract, DuplicateRule rule) {
  if (problem.conform != nullptr) {
    Dataset moved{.name = problem.name,
                  .points = {problem.points().begin(), problem.points().end()}};
    conform_input(moved, {.float32 = contract.float32, .int32 = contract.int32});
    problem.array("points").value().assign(moved.points);
    std::ranges::move(moved.notes, std::back_inserter(problem.notes));
    return problem.conform(problem, contract);
  }
  if (terms_of(contract.input_terms()).empty()) return;
  using enum ArrayRef::Role;
  // Further places move as holes do, and each point carries its index as its time.
  Dataset data{.name = problem.name, .points = {problem.points().begin(), problem.points().end()}};
  const std::span heights = problem.items<double>("heights");
  data.heights.assign(heights.begin(), heights.end());
  data.heights.resize(data.points.size());
  data.times.resize(data.points.size());
  std::iota(data.times.begin(), data.times.end(), 0.0);
  for (const ArrayRef& array : problem.arrays()) {
    if (array.role == places) std::ranges::copy(array.as<Point>(), std::back_inserter(data.holes));
    if (array.role == pairs)
      std::ranges::copy(array.as<Segment>(), std::back_inserter(data.segments));
  }
  conform_input(data, contract, rule);

  problem = with_points(problem, std::vector<VertexId>(data.times.begin(), data.times.end()));
  Points moved = data.holes;
  for (const ArrayRef& array : problem.arrays()) {
    if (array.role == positions) array.assign(data.points);
    if (array.role == pairs) array.assign(data.segments);
    if (array.name == "heights" && array.size() > 0) array.assign(data.heights);
    if (array.role != places) continue;
    array.assign(moved.first(array.size()));
    moved = moved.subspan(array.size());
  }
  std::ranges::move(data.notes, std::back_inserter(problem.notes));
}

Violations verify_under(const Contract& contract, const Mesh& mesh, Points points,
                        VerifyOptions options, std::map<std::string, double>& metrics) {
  options.partial = options.partial || contract.trimmed;
  const bool is_partial = options.partial;
  if (contract.any_edges) options.edges = VerifyOptions::Edges::any;
  Allowed allowed;
  Violations violations =
      verify_allowing(mesh, points, std::move(options), contract.allowances, allowed);
  for (const auto& [name, count] : allowed_counts) {
    if (allowed.*count > 0)
      metrics[std::string("allowed.") + name] = static_cast<double>(allowed.*count);
  }
  if (allowed.largest > 0) metrics["allowed.largest"] = allowed.largest;
  if (violations.empty() && (is_partial || allowed.missing_triangles > 0))
    metrics[hull_covered_key] = oracle::share_of_hull(mesh, points);
  return violations;
}

std::string format_share(double share) {
  // Less than the whole never reads as 100%.
  return fmt::format("{:.4g}%", share < 1 ? std::min(100 * share, 99.99) : 100);
}

std::string describe_allowed(const std::map<std::string, double>& metrics) {
  std::vector<std::string> parts;
  for (const auto& [name, count] : allowed_counts) {
    const auto found = metrics.find(std::string("allowed.") + name);
    if (found == metrics.end()) continue;
    std::ranges::replace(parts.emplace_back(fmt::format("{} {}", found->second, name)), '_', ' ');
  }
  for (const auto& [key, things] : {std::pair("allowed.dropped_vertices", "dropped vertices"),
                                    {"allowed.t_junctions", "T-junctions"}}) {
    if (metrics.contains(key)) parts.push_back(fmt::format("{} {}", metrics.at(key), things));
  }
  if (metrics.contains("allowed.largest"))
    parts.push_back(fmt::format("up to {:.2g} in size", metrics.at("allowed.largest")));
  if (metrics.contains(hull_covered_key))
    parts.push_back(format_share(metrics.at(hull_covered_key)) + " of the hull covered");
  return parts.empty() ? "" : "within its contract: " + join(parts, ", ");
}

}  // namespace tinbench
