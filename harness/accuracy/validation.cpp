#include "harness/accuracy/validation.hpp"

#include <numeric>
#include <set>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/parallel.hpp"
#include "platform/child.hpp"

namespace tinbench::accuracy {
namespace {

/// The samples around a point that a method may use.
struct Neighbourhood {
  std::size_t nearest = 48;
  double radius = 0;  ///< Also all within this.
  int rings = 2;      ///< Also these of the TIN.

  friend auto operator<=>(const Neighbourhood&, const Neighbourhood&) = default;
};

Neighbourhood neighbourhood_of(const Selection& method, const Survey& survey) {
  const terrain::SurfaceMethod& entry = surface_method_of(method);
  std::map<std::string, double> values = method.settings.numbers();
  Neighbourhood wanted{static_cast<std::size_t>(std::max(48.0, values["k"])),
                       std::max(values["radius"], 3 * values["cell"])};
  if (entry.is(terrain::SurfaceMethod::follows_breaklines)) {
    wanted = {0, 0, std::max(2, 1 + entry.support(method.settings).stars)};
  } else if (entry.is(terrain::SurfaceMethod::global) && values["k"] == 0) {
    wanted.nearest = survey.size() <= 300 ? survey.size() : 64;
  }
  return wanted;
}

std::vector<VertexId> samples_around(VertexId v, const Neighbourhood& wanted, const Survey& survey,
                                     const KdTree& tree) {
  constexpr std::size_t busiest = 200;  // Each neighbour of a fan's hub would take the whole fan.
  std::set<VertexId> near{v};
  for (int ring = 0; ring < wanted.rings; ++ring) {
    for (const VertexId w : std::vector(near.begin(), near.end())) {
      const std::span<const VertexId> next = survey.neighbours(w);
      if (w == v || next.size() <= busiest) near.insert(next.begin(), next.end());
    }
  }
  for (const VertexId w : std::vector(near.begin(), near.end())) {
    for (const Segment wall : survey.walls_from(w)) near.insert(wall.b);
  }
  std::vector<KdTree::Neighbour> found;
  for (const auto& [count, radius] :
       {std::pair(wanted.nearest, Box::infinity), {max_points, wanted.radius}}) {
    tree.nearest(survey.samples().points[v], count, radius, found, v);
    for (const KdTree::Neighbour& n : found) near.insert(n.id);
  }
  near.erase(v);
  return {near.begin(), near.end()};
}

Validation with_checks(Dataset checks, const Terrain& terrain, bool extrapolates) {
  Validation result{"", std::move(checks)};
  const KdTree tree(terrain.points());
  std::vector<KdTree::Neighbour> nearest;
  HalfedgeId hint = 0;
  for (const Point p : result.checks.points) {
    const Terrain::Location at = terrain.locate(p, hint);
    tree.nearest(p, 1, Box::infinity, nearest);
    result.is_on_surface.push_back(extrapolates || at.edge != none);
    result.distances.push_back(nearest.empty() ? no_value : std::sqrt(nearest[0].squared_distance));
    result.slopes.push_back(
        at.edge != none ? std::sqrt(squared_length(terrain.facet(at, p).gradient)) : no_value);
  }
  return result;
}

void add_method(Validation& result, const Runner::Heights& found) {
  std::vector<double>& errors = result.errors.emplace_back();
  std::ranges::transform(found.values, result.checks.heights, std::back_inserter(errors),
                         std::minus<>());
  result.intervals.emplace_back(found.intervals).resize(errors.size(), no_value);
}

Validation joined(std::vector<Validation> parts, std::size_t methods) {
  Validation all;
  all.errors.resize(methods);
  all.intervals.resize(methods);
  const auto extend = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  for (Validation& part : parts) {
    extend(all.checks.points, part.checks.points);
    extend(all.checks.heights, part.checks.heights);
    extend(all.is_on_surface, part.is_on_surface);
    extend(all.distances, part.distances);
    extend(all.slopes, part.slopes);
    for (std::size_t m = 0; m < methods; ++m) {
      extend(all.errors[m], part.errors[m]);
      extend(all.intervals[m], part.intervals[m]);
    }
  }
  return all;
}

Dataset samples_at(std::span<const VertexId> ids, const Survey& survey) {
  Dataset some;
  for (const VertexId v : ids) some.add(survey.samples().points[v], survey.samples().heights[v]);
  return some;
}

}  // namespace

Validator::Validator(const Survey& survey, std::vector<Selection> methods, Runner& runner)
    : survey_(survey), methods_(std::move(methods)), settled_(methods_), runner_(runner) {
  for (Selection& method : settled_) {
    if (!method.module.is(Module::external) && surface_method_of(method).settle != nullptr)
      surface_method_of(method).settle(survey.terrain(), method.settings);
  }
}

bool Validator::has_outside_method() const {
  return std::ranges::any_of(methods_,
                             [](const Selection& m) { return m.module.is(Module::external); });
}

Validation Validator::score(std::span<const Selection> methods, const Terrain& terrain,
                            Dataset checks) const {
  Validation result = with_checks(std::move(checks), terrain, runner_.extrapolates);
  for (const Selection& method : methods) {
    throw_if_interrupted();
    add_method(result, runner_.heights_at(method, terrain, result.checks.points, true));
  }
  return result;
}

Validation Validator::against(const Terrain& terrain, Dataset checks) const {
  return score(methods_, terrain, std::move(checks));
}

Validation Validator::leave_one_out(CheckQuota quota) const {
  std::vector<VertexId> chosen;
  for (VertexId v = 0; v < survey_.size(); ++v) {
    if (quota.takes(v, survey_)) chosen.push_back(v);
  }
  std::vector<Neighbourhood> wanted;
  for (const Selection& method : settled_) wanted.push_back(neighbourhood_of(method, survey_));
  const KdTree tree(survey_.samples().points);
  std::vector<Validation> parts(chosen.size());
  parallel_for(runner_.threads(), chosen.size(), [&](std::size_t i, std::size_t /*worker*/) {
    throw_if_interrupted();
    std::map<Neighbourhood, Terrain> built;
    const auto terrain_for = [&](const Neighbourhood& around) -> const Terrain& {
      if (!built.contains(around))
        built.emplace(around, survey_.with_only(samples_around(chosen[i], around, survey_, tree)));
      return built.at(around);
    };
    parts[i] =
        with_checks(samples_at({&chosen[i], 1}, survey_), terrain_for({}), runner_.extrapolates);
    for (std::size_t m = 0; m < settled_.size(); ++m)
      add_method(parts[i], runner_.own_heights_at(settled_[m], terrain_for(wanted[m]),
                                                  parts[i].checks.points, true, 1));
  });
  Validation result = joined(std::move(parts), methods_.size());
  result.description = survey_.size() <= quota.most
                           ? "leave-one-out at every point"
                           : "leave-one-out at a random sample of the points";
  return result;
}

Validation Validator::cross_validate(CheckQuota quota) const {
  if (!has_outside_method()) return leave_one_out(quota);
  Validation result = by_folds(random_folds(survey_, 10, quota));
  result.description = "10-fold cross-validation";
  return result;
}

Validation Validator::by_folds(std::span<const Fold> folds, Defaults defaults) const {
  std::vector<Validation> parts;
  for (const Fold& fold : folds)
    parts.push_back(score(defaults == Defaults::of_whole ? settled_ : methods_,
                          survey_.without(fold.held_out, runner_.threads()),
                          samples_at(fold.checks, survey_)));
  return joined(std::move(parts), methods_.size());
}

}  // namespace tinbench::accuracy
