#include "harness/families/interpolate/family.hpp"

#include "algorithms/core/hash.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/relations.hpp"
#include "oracles/interpolation.hpp"
#include "terrain/methods/surface_methods.hpp"

namespace tinbench::family::interpolate {
namespace {

using terrain::SurfaceMethod;

/// A thin strip has a tiny spacing, so a method with cells of that size cannot take it.
void require_room_for_cells(const Terrain& terrain, const Settings& settings) {
  if (!settings.has(terrain::grid_step) || settings[terrain::grid_step] > 0 ||
      terrain.mesh().origin.empty())
    return;
  const Point cells =
      (1 / terrain.spacing()) * (terrain.bounds().high - terrain.bounds().low) + Point{1, 1};
  if (cells.x * cells.y > 1000 * static_cast<double>(terrain.points().size()))
    throw NotApplicable("a grid at the points' spacing would be nearly empty; give cell=");
}

/// Its set-up is the TIN and its own index or grid. Its `seconds` leave out the TIN.
Module module_of(const SurfaceMethod& method) {
  const auto run = [&method](const Input& input, Trial& t) {
    const std::vector<Point> queries = queries_for(input);
    t.clock.start_setup();
    const Terrain terrain(input.points, input.heights, t.threads);
    t.clock.restart();
    require_room_for_cells(terrain, t.settings);
    const AnyInterpolator surface = method.make(terrain, t.settings, false);
    t.clock.start_queries();
    Output answer{interpolate_values(*surface, queries, t.threads)};
    t.clock.stop();
    t.metrics["result.queries"] = static_cast<double>(queries.size());
    return answer;
  };
  return {
      std::string(method.name),
      std::string(method.summary),
      run,
      Module::usual | Module::threaded | (method.is(SurfaceMethod::planar) ? Module::planar : 0U),
      method.options,
      judge_of(method.name)};
}

Run with_cgal(oracle::CgalMethod method) {
  return [method](const Input& input, Trial& t) {
    return Output{
        oracle::cgal_interpolate(input.points, input.heights, queries_for(input), method, t.clock)};
  };
}

std::vector<Relation> relations(const Problem& problem, const Settings& settings) {
  Problem posed = problem;
  Input& input = posed.as<Input>();
  input.queries = queries_for(input);
  input.surface.clear();
  std::vector<Relation> all = relations_at(
      posed, settings, [](const Input& changed, const Settings&) { return changed.queries; },
      false);
  if (settings.contract.exact_at_samples && !input.points.empty()) {
    input.queries = input.points;
    all.insert(all.begin(), {Rule::samples, posed, input.points, input.heights});
  }
  return all;
}

/// A case without queries gets a seventh of the usual ones, so that slow methods can be fuzzed.
void pose_few_queries(Problem& problem) {
  merge_repeats(problem);
  Input& input = problem.as<Input>();
  if (!input.queries.empty()) return;
  const std::vector<Point> all = queries_for(input);
  for (std::size_t i = 0; i < all.size(); i += 7) input.queries.push_back(all[i]);
}

/// A whole grid of queries, with from a sixteenth to four cells for each point: over all the data,
/// or close up around one point.
void add_grid_of_queries(Input& input, std::uint64_t key) {
  if (input.points.empty()) return;
  Box box = bounding_box(input.points);
  if (pick(hash(key), 3) == 0) {
    const Point reach =
        std::ldexp(1, -2 - static_cast<int>(pick(hash(key + 1), 6))) * (box.high - box.low);
    const Point centre = input.points[pick(hash(key + 2), input.points.size())];
    box = {centre - reach, centre + reach};
  }
  const auto side = static_cast<std::size_t>(16 + std::sqrt(input.points.size()) *
                                                      (0.25 + 1.75 * unit_interval(hash(key + 3))));
  const Lattice grid{box.low, (1.0 / static_cast<double>(side)) * (box.high - box.low), side + 1,
                     side + 1};
  for (std::size_t i = 0; i < grid.size(); ++i)
    input.queries.push_back(grid.node(i % grid.columns, i / grid.columns));
  std::erase_if(input.queries, [](Point p) { return !is_valid_point(p); });
}

Cases cases() {
  Cases all = distinct_point_cases(Input(), Heights::random);
  all.complete = pose_few_queries;
  all.fuzz_input = [points = all.fuzz_input](const FuzzDraw& draw) {
    Problem problem = points(draw);
    if (draw.is_uneven) add_grid_of_queries(problem, ~draw.key);
    return problem;
  };
  return all;
}

}  // namespace

std::vector<Point> queries_for(const Input& data) {
  const Points points = data.points;
  std::vector<Point> queries = data.queries;
  if (points.empty() || !queries.empty()) return queries;
  const Box box = bounding_box(points);
  const auto side = static_cast<std::size_t>(std::sqrt(points.size())) + 30;
  const auto fraction = [](std::size_t i, std::size_t count) {
    return (static_cast<double>(i) + 0.5) / static_cast<double>(count);
  };
  const auto add = [&](double u, double v) {
    const Point p = box.low + Point{u * box.width(), v * box.height()};
    queries.push_back(is_valid_point(p) ? p : box.low);
  };
  for (std::size_t i = 0; i < side * side; ++i)
    add(fraction(i % side, side), fraction(i / side, side));
  for (std::size_t i = 0; i < profile_queries; ++i) add(fraction(i, profile_queries), 0.105);
  return queries;
}

Family describe() {
  using enum Module::Trait;
  std::vector<Module> modules;
  std::ranges::transform(terrain::surface_methods(), std::back_inserter(modules), module_of);
  modules.push_back({"cgal", "CGAL's natural_neighbor_coordinates_2",
                     with_cgal(oracle::CgalMethod::natural_neighbor),
                     usual | peer | reference | inexact});
  modules.push_back({"cgal-facet",
                     "CGAL's locate, then the triangle's plane",
                     with_cgal(oracle::CgalMethod::quick_facet),
                     usual | peer | reference | inexact | planar,
                     {},
                     judge_of("facet")});
  const InputPort queries{
      {"queries", Port::Type::reals, 2, "x y"},
      [](const Input& input, const Settings&) { return rows_of(queries_for(input)); }};
  // clang-format off
  return {
    .name = "interpolate", .summary = "heights at about n grid cells", .problem = Input(), .answer = Output(),
    .judge = judge_of("natural-neighbor"), .default_module = "natural-neighbor",
    .default_data = {"herva:100k", "lidar:100k"}, .modules = modules,
    .traits = Family::uses_heights | Family::answers_queries, .accuracy = Family::Accuracy::heights,
    .take = [](const Dataset& data, Input& input) { input.surface = data.surface; },
    .interface = {{ports::samples(), queries}, {ports::values("heights", "for each query, a height or nan")}, {}, judge_outside_method, relations},
    .cases = cases(),
    .league = {{{"natural-neighbor", "facet", "cgal"}, "", {"franke", "herva"}, {1'000}, {1'000, 5'000, 100'000}, 5'000, "error.rmse"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::interpolate
