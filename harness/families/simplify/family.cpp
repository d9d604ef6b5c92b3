#include "harness/families/simplify/family.hpp"

#include "harness/families/common/cases.hpp"

namespace tinbench::family::simplify {
namespace {

Module module_of(const terrain::Simplifier& method) {
  const auto run = [&method](const Input& input, Trial& t) {
    return adjusted(method.run({input.points, input.heights},
                               goal_of(input.points.size(), t.settings), t.settings),
                    {input.points, input.heights}, t.settings);
  };
  std::vector<Option> options{kept_share, largest_error};
  options.insert(options.end(), method.options.begin(), method.options.end());
  options.insert(options.end(), {diagonal_norm, height_norm});
  return {std::string(method.name), std::string(method.summary), run, Module::usual, options};
}

Interface for_outside_modules() {
  const InputPort most{{"max_vertices", Port::Type::number, 1, "stop at this many vertices"},
                       [](const Input& input, const Settings& settings) {
                         const std::size_t count = input.points.size();
                         return rows_of(std::array{static_cast<double>(
                             std::min(goal_of(count, settings).vertices, count))});
                       }};
  InputPort largest =
      ports::number(largest_error, "or once no point is further from the surface than this");
  largest.name = "max_error";
  return {{ports::samples(), most, largest}, ports::mesh(), {kept_share, largest_error}};
}

}  // namespace

Goal goal_of(std::size_t points, const Settings& settings) {
  if (settings[largest_error] > 0) return {.max_error = settings[largest_error]};
  return {.vertices = static_cast<std::size_t>(std::min(settings[kept_share], 1.0) *
                                               static_cast<double>(points))};
}

Output adjusted(Mesh mesh, const tinbench::simplify::Cloud& cloud, const Settings& settings) {
  using tinbench::simplify::Norm;
  const auto norm_of = [&](const OptionOf<Adjustment>& option) {
    if (settings[largest_error] > 0)
      throw InputError("adjusting could break error=; use it with keep=");
    return settings[option] == Adjustment::rms ? Norm::rms : Norm::asd;
  };
  Output answer{std::move(mesh)};
  if (settings[diagonal_norm] != Adjustment::unchanged)
    adjust_diagonals(answer.mesh, cloud.heights, cloud, norm_of(diagonal_norm));
  if (settings[height_norm] == Adjustment::unchanged) return answer;
  answer.heights.assign(cloud.heights.begin(), cloud.heights.end());
  adjust_heights(answer.mesh, answer.heights, cloud, norm_of(height_norm));
  return answer;
}

Family describe() {
  std::vector<Module> modules;
  std::ranges::transform(terrain::simplifiers(), std::back_inserter(modules), module_of);
  // clang-format off
  return {
    .name = "simplify", .summary = "a TIN on fewer points", .problem = Input(), .answer = Output(),
    .judge = judge, .default_module = "bottom-up", .default_data = {"herva:50k", "lidar:50k"}, .modules = modules,
    .traits = Family::uses_heights, .accuracy = Family::Accuracy::residuals,
    .interface = for_outside_modules(),
    .cases = distinct_point_cases(Input(), Heights::random),
    .league = {{{"default"}, ":error=0.05", {"grid"}, {257 * 257}, {257 * 257, 1025 * 1025}, 1025 * 1025, "result.triangles"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::simplify
