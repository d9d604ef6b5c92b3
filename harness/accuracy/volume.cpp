#include <fmt/core.h>

#include "algorithms/core/hash.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/families/volume/family.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/dataset_info.hpp"

namespace tinbench::accuracy {
namespace {

/// Over the surfaces' square, by Gauss's two-point rule in small cells.
double integral_of(const AnalyticSurface& surface) {
  constexpr int cells = 400;
  constexpr double side = 100.0 / cells;
  std::vector<double> nodes;
  for (int i = 0; i < cells; ++i) {
    for (const double sign : {-1, 1}) nodes.push_back(side * (i + 0.5 + sign / std::sqrt(12.0)));
  }
  double sum = 0;
  for (const double y : nodes) {
    double row = 0;
    for (const double x : nodes) row += surface.height({x, y});
    sum += row;
  }
  return sum * side * side / 4;
}

/// About `size` points, with the corners of the hull, so that the area stays the same.
Dataset thinned(Dataset data, std::size_t size, std::uint64_t seed) {
  const std::vector<VertexId> corners = simplify::skeleton_of({data.points, data.heights}).vertices;
  std::vector<VertexId> kept;
  for (VertexId v = 0; v < data.points.size(); ++v) {
    if (pick(hash(hash(seed) + v), data.points.size()) < size ||
        std::ranges::binary_search(corners, v))
      kept.push_back(v);
  }
  keep_points(data, kept);
  return data;
}

struct NetVolume {
  double value;
  double seconds;
};

NetVolume net_volume(const Selection& method, const Dataset& data, Runner& runner) {
  const auto [answer, seconds, setup] = runner.run(method, method.pose(data));
  const Buffer<double>& volumes = answer.as<Values>().values;
  return {volumes[0] - volumes[1], seconds};
}

double true_net(const Selection& method, const Dataset& data, Runner& runner) {
  const AnalyticSurface* truth = find_surface(data.surface);
  if (truth != nullptr)
    return integral_of(*truth) -
           (method.settings[family::volume::base_kind] == family::volume::Base::tilted
                ? integral_of(*find_surface("herva-tilted"))
                : 0);
  Selection exact = select_module(*method.family, default_spec);
  exact.settings = method.settings;
  return net_volume(exact, data, runner).value;
}

}  // namespace

void study_volumes(const std::string& source, const Options& options, reports::Results& results) {
  using reports::format_number;
  const Dataset data = load_samples(source, options).data;
  const std::size_t all = data.points.size();
  const bool analytic = find_surface(data.surface) != nullptr;
  std::vector<Dataset> subsets;
  for (const std::size_t size :
       options.sizes.empty() ? std::vector{all / 27, all / 9, all / 3, all} : options.sizes) {
    if (size < 20 || (size > all && !analytic)) continue;
    subsets.push_back(analytic
                          ? load_samples(fmt::format("{}:{}", data.surface, size), options).data
                          : thinned(data, size, options.load.read.seed));
  }

  reports::Table table{{"Method", "Net volume", "Reference", "Error", "Time"}, {}};
  reports::Chart chart{"Error against sample size", "points", "error of the net volume", true,
                       true};
  std::pair<double, std::string> best{Box::infinity, ""};
  Runner runner(options.threads, options.limits);
  for (const Selection& method : options.methods) {
    const double truth = true_net(method, data, runner);
    const auto [net, seconds] = net_volume(method, data, runner);
    const double error = std::abs(net - truth);
    results.cells.emplace_back(timed_cell(method, data.name, all, seconds)).metrics = {
        {"result.net", net}, {"error.net", error}};
    table.rows.push_back({method.spec, format_number(net, 8), format_number(truth, 8),
                          format_number(net - truth), reports::format_seconds(seconds)});
    best = std::min(best, {error, method.spec});
    reports::Series& series = chart.series.emplace_back(reports::Series{method.spec, "both"});
    for (const Dataset& subset : subsets) {
      if (const double off = std::abs(net_volume(method, subset, runner).value - truth); off > 0)
        series.add(static_cast<double>(subset.points.size()), off);
    }
  }
  const std::string reference = analytic ? "the true surface" : "the exact volume of the whole TIN";
  add_verdict(data.name,
              fmt::format("{} is nearest to {}, with an error of {}.", best.second, reference,
                          format_number(best.first)),
              results);
  results.sections.push_back(
      {data.name + ": net volume",
       {fmt::format("The reference is {}. Errors of either sign cancel in a net volume, so each is "
                    "one draw, and may be small by luck. Time is one run, on finished TINs.",
                    reference)},
       {table},
       {chart}});
  results.datasets.push_back(describe_dataset(data, false));
}

}  // namespace tinbench::accuracy
