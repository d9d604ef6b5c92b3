#include "harness/accuracy/simplify.hpp"

#include <fmt/core.h>
#include "datasets/io/input.hpp"
#include "harness/families/simplify/family.hpp"
#include "platform/stopwatch.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/dataset_info.hpp"
#include "terrain/reporting/new_results.hpp"

namespace tinbench::accuracy {
namespace {

/// The answer, and the seconds that it took.
std::pair<family::simplify::Output, double> run_to_goal(Selection method,
                                                        const simplify::Source& source,
                                                        const simplify::Cloud& cloud,
                                                        const simplify::Goal& goal,
                                                        Runner& runner) {
  using namespace family::simplify;
  if (const auto* ours = terrain::find_method(terrain::simplifiers(), method.module.name)) {
    const Stopwatch clock;
    return {adjusted(ours->run(source, goal, method.settings), cloud, method.settings),
            clock.seconds()};
  }
  method.settings.set(largest_error, goal.max_error);
  method.settings.set(kept_share, (static_cast<double>(goal.vertices) + 0.5) /
                                      static_cast<double>(source.points.size()));
  Runner::Timed result = runner.run(method, Input{{source.points.begin(), source.points.end()},
                                                  {source.heights.begin(), source.heights.end()}});
  connect_twins(*result.answer.mesh(), source.points.size());
  return {std::move(result.answer.as<Output>()), result.seconds};
}

}  // namespace

std::size_t vertex_count(const Mesh& mesh, std::size_t points) {
  std::vector<bool> used(points);
  for (const VertexId v : mesh.origin) used[v] = true;
  return std::ranges::count(used, true);
}

void compare_simplifiers(std::span<const Rival> rivals, const simplify::Source& source,
                         const simplify::Cloud& cloud, std::span<const std::size_t> counts,
                         const std::string& name, reports::Results& results, const Limits& limits) {
  reports::Table table{{"Method", "Vertices", "RMS", "ASD", "MAX", "Time"}, {}};
  std::vector<reports::Chart> charts;
  for (const std::string norm : {"RMS", "ASD", "MAX"})
    charts.push_back({norm + " against vertices", "Vertices", norm, true, true});
  std::tuple<double, std::string, std::size_t> best{Box::infinity, "", 0};
  Runner runner(1, limits);
  for (const Rival& rival : rivals) {
    const Selection& method = rival.method;
    const auto run = [&](const simplify::Goal& goal) {
      const auto [answer, seconds] = run_to_goal(method, source, cloud, goal, runner);
      const Mesh& mesh = answer.mesh;
      const Buffer<double>& adjusted = answer.heights;
      if (mesh.origin.empty()) throw_input_error(name, "its points span no area");
      return std::tuple(
          simplify::measure_fit(mesh, adjusted.empty() ? cloud.heights : adjusted, cloud),
          vertex_count(mesh, source.points.size()), seconds);
    };
    const auto own = run(rival.goal);
    const auto [fit, vertices, seconds] = own;
    results.cells.emplace_back(timed_cell(method, name, source.points.size(), seconds)).metrics = {
        {"result.vertices", static_cast<double>(vertices)},
        {"error.rmse", fit.rms},
        {"error.mae", fit.asd},
        {"error.max", fit.max}};
    table.rows.push_back({method.spec, std::to_string(vertices), reports::format_number(fit.rms),
                          reports::format_number(fit.asd), reports::format_number(fit.max),
                          reports::format_seconds(seconds)});
    best = std::min(best, {fit.rms, method.spec, vertices});

    for (reports::Chart& chart : charts) chart.series.push_back({method.spec, "both"});
    const std::array around{vertices / 16, vertices / 4, vertices, 4 * vertices};
    for (const std::size_t count : counts.empty() ? around : counts) {
      const auto [errors, reached, time] = count == vertices ? own : run({.vertices = count});
      for (std::size_t k = 0; k < 3 && errors.max > 0; ++k)
        charts[k].series.back().add(static_cast<double>(reached),
                                    std::array{errors.rms, errors.asd, errors.max}[k]);
    }
  }
  add_verdict(name,
              fmt::format("{} has the least RMS error, at {} vertices.", std::get<1>(best),
                          std::get<2>(best)),
              results);
  results.sections.push_back({name + ": vertical error over all the points", {}, {table}, charts});
}

reports::Results rival_simplifiers(const simplify::Source& source, const simplify::Cloud& cloud,
                                   std::size_t vertices, const std::string& name,
                                   const std::string& command) {
  const Family& family = find_family("simplify");
  std::vector<Rival> rivals;
  for (const Module& module : family.modules) {
    const Selection plain = select_module(family, module.name);
    rivals.push_back({plain, {.vertices = vertices}});
    for (const Option& option : module.options) {
      for (const std::string_view choice : split(option.choices, '|')) {
        if (!option.is_common && !choice.empty() && choice != option.default_value)
          rivals.push_back({plain.with(option.name, choice), {.vertices = vertices}});
      }
    }
  }
  reports::Results results = new_results("Simplification", command);
  compare_simplifiers(rivals, source, cloud, {}, name, results);
  return results;
}

void study_simplifiers(const std::string& source, const Options& options,
                       reports::Results& results) {
  const Dataset data = load_samples(source, options).data;
  std::vector<Rival> rivals;
  for (const Selection& method : options.methods)
    rivals.push_back({method, family::simplify::goal_of(data.points.size(), method.settings)});
  compare_simplifiers(rivals, {data.points, data.heights}, {data.points, data.heights},
                      options.sizes, data.name, results, options.limits);
  results.datasets.push_back(describe_dataset(data, false));
}

}  // namespace tinbench::accuracy
