#include "harness/accuracy/validation.hpp"

#include <fmt/core.h>

#include <set>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/edit/tin.hpp"
#include "platform/child.hpp"

namespace tinbench::accuracy {
namespace {

/// Every index if there are few enough, else about `most` at random.
bool is_chosen(std::size_t index, std::size_t count, std::size_t most, std::uint64_t seed) {
  return pick(hash(hash(~seed) + index), count) < most;
}

/// Defaults that come from the whole terrain must not change with the neighbourhood.
Settings for_neighbourhoods(const Selection& method, const Terrain& whole) {
  Settings settings = method.settings;
  std::map<std::string, double> values = settings.numbers();
  if (values["cell"] == 0) settings.set_number("cell", whole.spacing());
  if (values["bandwidth"] == 0 && values["width"] == 0)
    settings.set_number("width", whole.spacing());
  return settings;
}

}  // namespace

Validation Validator::against(const Terrain& terrain, Dataset checks) const {
  Validation result{"", std::move(checks)};
  for (const Selection& method : methods) {
    throw_if_interrupted();
    const Buffer<double> values = runner.heights_at(method, terrain, result.checks.points).values;
    std::vector<double>& errors = result.errors.emplace_back();
    for (std::size_t i = 0; i < values.size(); ++i)
      errors.push_back(values[i] - result.checks.heights[i]);
  }
  return result;
}

Validation Validator::leave_one_out(const Dataset& data, const Terrain& terrain,
                                    std::size_t most) const {
  std::vector<VertexId> chosen;
  Validation result{data.points.size() <= most ? "leave-one-out at every point"
                                               : "leave-one-out at a random sample of the points"};
  for (VertexId v = 0; v < data.points.size(); ++v) {
    if (!is_chosen(v, data.points.size(), most, seed)) continue;
    chosen.push_back(v);
    result.checks.add(data.points[v], data.heights[v]);
  }
  std::vector<Settings> settings;
  double count = 48;
  double radius = 0;
  for (const Selection& method : methods) {
    auto values = settings.emplace_back(for_neighbourhoods(method, terrain)).numbers();
    count = std::max(count, values["k"]);
    radius = std::max({radius, values["radius"], 3 * values["cell"]});
  }

  const Tin tin(data.points, {}, threads);
  const KdTree tree(data.points);
  result.errors.assign(methods.size(), std::vector<double>(chosen.size()));
  parallel_for(threads, chosen.size(), [&](std::size_t i, std::size_t /*worker*/) {
    const VertexId v = chosen[i];
    std::set<VertexId> near;
    std::vector<KdTree::Neighbour> found;
    for (const auto& [limit, reach] : {std::pair(count, Box::infinity), {1e9, radius}}) {
      tree.nearest(data.points[v], static_cast<std::size_t>(limit), reach, found, v);
      for (const KdTree::Neighbour& n : found) near.insert(n.id);
    }
    for (const VertexId first : tin.neighbours(v)) {
      for (const VertexId second : tin.neighbours(first)) near.insert({first, second});
    }
    near.erase(v);
    Dataset local;
    for (const VertexId w : near) local.add(data.points[w], data.heights[w]);
    const Terrain without(local.points, local.heights);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      Sample sample;
      surface_method_of(methods[m])
          .make(without, settings[m], false)
          ->sample({&data.points[v], 1}, {&sample, 1}, false);
      result.errors[m][i] = sample.value - data.heights[v];
    }
  });
  return result;
}

Validation Validator::cross_validate(const Dataset& data, const Terrain& terrain,
                                     std::size_t most) const {
  const bool any_outside = std::ranges::any_of(
      methods, [](const Selection& m) { return m.module.is(Module::external); });
  return any_outside ? k_fold(data, 10, most) : leave_one_out(data, terrain, most);
}

Validation Validator::k_fold(const Dataset& data, std::size_t folds, std::size_t most) const {
  Validation result{fmt::format("{}-fold cross-validation", folds),
                    {},
                    std::vector<std::vector<double>>(methods.size())};
  for (std::size_t fold = 0; fold < folds; ++fold) {
    Dataset training;
    Dataset checks;
    for (std::size_t i = 0; i < data.points.size(); ++i) {
      const bool held_out = pick(hash(hash(seed) + i), folds) == fold;
      if (!held_out || is_chosen(i, data.points.size(), most, seed))
        (held_out ? checks : training).add(data.points[i], data.heights[i]);
    }
    Validation part =
        against(Terrain(training.points, training.heights, threads), std::move(checks));
    append(result.checks, std::move(part.checks));
    for (std::size_t m = 0; m < methods.size(); ++m)
      result.errors[m].insert(result.errors[m].end(), part.errors[m].begin(), part.errors[m].end());
  }
  return result;
}

std::size_t keep_common_points(Validation& validation) {
  const std::size_t before = validation.checks.points.size();
  std::vector<VertexId> kept;
  for (VertexId i = 0; i < before; ++i) {
    if (std::ranges::none_of(validation.errors,
                             [&](const auto& errors) { return std::isnan(errors[i]); }))
      kept.push_back(i);
  }
  keep_points(validation.checks, kept);
  for (std::vector<double>& errors : validation.errors) {
    for (std::size_t i = 0; i < kept.size(); ++i) errors[i] = errors[kept[i]];
    errors.resize(kept.size());
  }
  return before - kept.size();
}

}  // namespace tinbench::accuracy
