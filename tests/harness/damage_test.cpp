// Judges the judges. Right answers are damaged at random, and each family's judge must agree with
// a second judge, by brute force, on which of them are still right.

#include <fmt/format.h>

#include "algorithms/core/hash.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/verify/examine.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr std::uint64_t damaged_inputs = 3;
#else
constexpr std::uint64_t damaged_inputs = 24;
#endif
constexpr int damages_of_each = 40;

struct Dice {
  std::uint64_t key;
  std::uint32_t below(std::size_t end) { return pick(key = hash(key), end); }
  double share() { return unit_interval(key = hash(key)); }
};

const char* damage_mesh(Answer& answer, Points given, Dice& dice) {
  Buffer<VertexId>& corners = answer.mesh()->origin;
  answer.mesh()->twin.clear();
  const std::vector<Point> points = all_vertices(given, answer.added());
  const auto vertex = [&] { return dice.below(points.size()); };
  if (corners.empty() || std::ranges::max(corners) >= points.size() ||
      !std::ranges::all_of(points, is_valid_point))
    return "nothing";
  const HalfedgeId h = dice.below(corners.size());
  const auto triangle = corners.begin() + h / 3 * 3;
  const std::span added = answer.array(Answer::added_array)->as<Point>();
  switch (dice.below(15)) {
    case 0: corners.clear(); return "empty";
    case 1: corners.insert(corners.end(), {vertex(), vertex(), vertex()}); return "add";
    case 2: corners[h] = vertex(); return "fold";
    case 3: std::swap(triangle[0], triangle[1]); return "turn one";
    case 4: std::ranges::reverse(corners); return "turn all";
    case 5:
      corners.insert(corners.end(), {triangle[1], triangle[2], triangle[0]});
      return "overlap";
    case 6: std::ranges::replace(corners, +corners[h], vertex()); return "renumber";
    case 7: corners[h] = static_cast<VertexId>(points.size()); return "out of range";
    case 8:
      if (!added.empty())
        added[dice.below(added.size())].x += std::array{1e-3, 0.3, 30.0, no_value}[dice.below(4)];
      return "nudge";
    case 9: {
      std::vector<Point> fewer = points;
      const VertexId gone = vertex();
      fewer[gone] = fewer[gone == 0 ? 1 : 0];
      corners = tiled::triangulate(fewer).origin;
      std::ranges::replace(corners, gone, gone == 0 ? 1U : 0U);
      return "lose a point";
    }
    case 10:
    case 11:
      for (HalfedgeId g = 0; g < corners.size(); ++g) {
        if (corners[g] != corners[next(h)] || corners[next(g)] != corners[h]) continue;
        std::tie(corners[h], corners[g]) = std::pair(corners[previous(g)], corners[previous(h)]);
        break;
      }
      return "flip";
    default: corners.erase(triangle, triangle + 3); return "drop";
  }
}

const char* damage_array(const ArrayRef& array, Dice& dice) {
  if (array.size() == 0) return "nothing";
  const std::size_t i = dice.below(array.size());
  const std::size_t j = dice.below(array.size());
  const std::uint32_t kind = dice.below(9);
  if (kind < 3) array.resize(std::array{std::size_t{0}, array.size() - 1, array.size() + 1}[kind]);
  if (kind < 3) return std::array{"empty", "drop", "add"}[kind];
  if (!array.is_real) {
    const std::span indices = array.as<VertexId>();
    if (kind < 6) indices[i] = std::array{none, indices[j], indices[i] + 1}[kind - 3];
    if (kind == 6)
      std::ranges::fill(
          indices.subspan(i / 3 * 3).first(std::min<std::size_t>(3, indices.size() - i / 3 * 3)),
          none);
    if (kind > 6) std::swap(indices[i], indices[i / 3 * 3]);
    return "renumber";
  }
  const std::span values = array.as<double>();
  values[i] = std::array{values[j], values[i] + 1e-3, values[i] + 3, values[i] * (1 + 1e-14),
                         no_value,  Box::infinity}[kind - 3];
  return std::array{"copy", "nudge", "push", "round", "NaN", "infinity"}[kind - 3];
}

/// Whether a triangle joins three points that were rounded onto one segment. Brute force takes
/// those as collinear, and has no view on it.
bool has_sliver_of_rounding(const Problem& problem, const Answer& answer) {
  const std::vector<Point> p = all_vertices(problem.points(), answer.added());
  return answer.mesh() != nullptr &&
         std::ranges::any_of(answer.mesh()->triangles(), [&](const auto& t) {
           return std::ranges::max(t) < p.size() &&
                  std::ranges::max(t) >= problem.points().size() && t[0] != t[1] && t[1] != t[2] &&
                  t[2] != t[0] && std::abs(cross(p[t[1]] - p[t[0]], p[t[2]] - p[t[0]])) < 1e-12;
         });
}

enum class Ground { scattered, lattice, near_ties };

/// About ten points. With segments, they include a triangle around a hole.
Dataset small_input(const Family& family, Ground ground, Dice& dice) {
  Dataset data;
  for (int i = 0; i < 9; ++i) {
    const Point anywhere{4 * dice.share(), 4 * dice.share()};
    const Point node{std::floor(anywhere.x), std::floor(anywhere.y)};
    data.add(ground == Ground::scattered
                 ? anywhere
                 : node + (ground == Ground::lattice ? 0 : 1e-9) * (anywhere - node),
             dice.share() - 0.5);
  }
  if (family.name == "crossing") data.segments = {{0, 1}, {2, 3}, {4, 5}, {6, 7}};
  const bool has_triangle =
      family.is(Family::uses_segments) || family.name == "edit" || family.name == "polygon";
  if (!has_triangle || family.name == "refine") return data;
  for (const Point corner : {Point{-9, -9}, {12, -9}, {2, 14}}) data.add(corner, 0);
  const Mesh mesh = tiled::triangulate(std::span(data.points).first(5));
  if (mesh.origin.empty()) return data;
  data.segments = {{mesh.origin[0], mesh.origin[1]},
                   {mesh.origin[1], mesh.origin[2]},
                   {mesh.origin[2], mesh.origin[0]}};
  if (family.name == "polygon")
    data.segments.insert(data.segments.end(), {{9, 10}, {10, 11}, {11, 9}});
  if (family.name == "polygon" || dice.below(2) == 0)
    data.holes = {0.31 * data.points[mesh.origin[0]] + 0.33 * data.points[mesh.origin[1]] +
                  0.36 * data.points[mesh.origin[2]]};
  return data;
}

/// Counts the damaged answers that are right and wrong, and checks that the judges agree on each.
void check_agreement(const std::string& family_name, const std::string& spec,
                     const std::string& terms, std::span<const Ground> grounds) {
  const Family& family = find_family(family_name);
  Selection module = select_module(family, spec);
  module.settings.contract = parse_contract(terms);
  const Selection maker = module.module.is(Module::external)
                              ? module.as_posed_to(module.settings.contract.like.empty()
                                                       ? default_spec
                                                       : module.settings.contract.like)
                              : module;
  std::array<int, 2> seen{};
  std::string disagreement;
  for (std::uint64_t seed = 0; seed < damaged_inputs && disagreement.empty(); ++seed) {
    Dice dice{hash(seed)};
    Problem problem = family.pose(small_input(family, grounds[seed % grounds.size()], dice));
    if (family.name == "interpolate")
      problem.array("queries")->assign(small_input(family, Ground::scattered, dice).points);
    conform_input(problem, module.settings.contract);
    problem = family.completed(problem);
    const Answer right = maker.run_here(problem);
    for (int trial = 0; trial < damages_of_each; ++trial) {
      Answer answer = right;
      std::vector<const char*> damages;
      for (int k = 0; k < trial % 4; ++k)
        damages.push_back(
            answer.mesh() != nullptr
                ? damage_mesh(answer, problem.points(), dice)
                : damage_array(
                      answer.arrays()[family.name == "voronoi" ? dice.below(2)
                                                               : answer.arrays().size() - 1],
                      dice));
      if (has_sliver_of_rounding(problem, answer)) continue;
      const bool is_right = is_right_by_brute_force(module, problem, answer);
      const std::string listed =
          answer.mesh() != nullptr
              ? fmt::format("; its corners are {}", fmt::join(answer.mesh()->origin, " "))
              : "";
      const std::string objection = first_of(module.judge(problem, answer).violations);
      ++seen[is_right ? 1 : 0];
      if (is_right != objection.empty() || (damages.empty() && !is_right))
        disagreement =
            fmt::format("input {}, trial {} ({}) is {}, and the judge says '{}'", seed, trial,
                        fmt::join(damages, ", "), is_right ? "right" : "wrong", objection) +
            listed;
    }
  }
  INFO(family_name << " " << spec << " under '" << terms << "'");
  CHECK(disagreement == "");
  CHECK(std::ranges::min(seen) > 0);
}

}  // namespace

TEST_CASE("the judges of meshes agree with brute force, under each term of a contract") {
  constexpr std::array grounds{Ground::scattered, Ground::lattice};
  for (const char* family :
       {"triangulate", "insert", "constrain", "conform", "refine", "crossing", "edit"}) {
    for (const char* terms : {"", "any-turn", "any-edges", "trimmed", "trimmed,any-edges",
                              "partial-hull", "partial-hull,any-edges", "float32", "no-repeats"})
      check_agreement(family, "default", terms, grounds);
  }
  for (const char* terms :
       {"int32", "tolerance=1e-6", "tolerance=1e-6,partial-hull", "tolerance=1e-6,trimmed"})
    check_agreement("triangulate", "default", terms,
                    std::array{Ground::scattered, Ground::near_ties});
  check_agreement("remove", "default", "", grounds);
  for (const char* terms : {"", "any-edges", "any-turn"})
    check_agreement("polygon", "default", terms, std::array{Ground::scattered});
  for (const char* terms : {"", "approximate"}) {
    for (const char* spec : {"bottom-up:error=0.3", "top-down:keep=0.9"})
      check_agreement("simplify", spec, terms, std::array{Ground::scattered});
  }
}

TEST_CASE("the judges of values agree with brute force, under each term of a contract") {
  const auto [family, spec, terms] = GENERATE(
      table<std::string, std::string, std::string>({{"locate", "default", ""},
                                                    {"voronoi", "default", ""},
                                                    {"filter", "l2", ""},
                                                    {"grid", "terranni:s=1", ""},
                                                    {"volume", "overlay", ""},
                                                    {"volume", "cmd:true", "approximate"},
                                                    {"interpolate", "facet", ""},
                                                    {"interpolate", "natural-neighbor", ""},
                                                    {"interpolate", "nearest", ""},
                                                    {"interpolate", "idw", ""},
                                                    {"interpolate", "cmd:true", "like=facet"},
                                                    {"interpolate", "cmd:true", "within-range"}}));
  check_agreement(family, spec, terms, std::array{Ground::scattered});
}

TEST_CASE("each promise about heights is broken by just the answers that brute force rejects") {
  Selection module = select_module(find_family("interpolate"), "facet");
  const char* term =
      GENERATE("exact-at-samples", "reproduces-planes", "order-independent", "offset-independent");
  module.settings.contract = parse_contract(term);
  std::array<int, 2> seen{};
  for (std::uint64_t seed = 0; seed < damaged_inputs; ++seed) {
    Dice dice{hash(seed)};
    Problem problem = module.pose(small_input(*module.family, Ground::scattered, dice));
    problem.array("queries")->assign(small_input(*module.family, Ground::scattered, dice).points);
    Relation relation = module.family->interface.relations(problem, module.settings).at(0);
    if (relation.reference)
      std::ranges::copy(module.run_here(*relation.reference).items<double>("values"),
                        std::back_inserter(relation.expected));
    const Points given = relation.problem.points();
    for (int trial = 0; trial < damages_of_each; ++trial) {
      Answer answer = module.run_here(relation.problem);
      const char* damage = damage_array(answer.arrays()[0], dice);
      const std::span values = answer.items<double>("values");
      if (values.size() != relation.places.size()) continue;  // The judge has refused it by then.
      const bool is_right = std::ranges::equal(values, relation.places, [&](double value, Point p) {
        const double truth =
            facet_by_brute_force(given, relation.problem.items<double>("heights"), p);
        // On the hull, a method may give no value.
        const Point beyond = p + 1e-9 * (p - (1.0 / 3) * (given[0] + given[1] + given[2]));
        const bool is_on_hull = std::isnan(
            facet_by_brute_force(given, relation.problem.items<double>("heights"), beyond));
        return std::isnan(truth) || (is_on_hull && std::isnan(value)) ||
               std::abs(value - truth) < 1e-8;
      });
      Violations violations;
      check_relation(relation, values, module.settings.contract, violations);
      INFO(term << ", input " << seed << ": " << damage);
      REQUIRE(violations.empty() == is_right);
      ++seen[is_right ? 1 : 0];
    }
  }
  CHECK(std::ranges::min(seen) > 0);
}

TEST_CASE("every family is among those above") {
  std::vector<std::string> names;
  for (const Family& family : families()) names.push_back(family.name);
  CHECK(names == std::vector<std::string>{"triangulate", "locate", "constrain", "conform", "refine",
                                          "crossing", "polygon", "insert", "remove", "edit",
                                          "voronoi", "interpolate", "grid", "volume", "simplify",
                                          "filter"});
}

}  // namespace tinbench::test
