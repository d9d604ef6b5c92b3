#include "harness/accuracy/runner.hpp"

#include <numeric>

#include "algorithms/interpolate/interpolator.hpp"
#include "harness/families/interpolate/family.hpp"
#include "harness/worker/meter.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::accuracy {

Runner::Timed Runner::run(const Selection& method, const Problem& problem) {
  if (!method.module.is(Module::external)) {
    Meter clock({});
    Trial trial{method.settings, clock};
    Answer answer = method.module.run(problem, trial);
    const double seconds = clock.watch().seconds();
    const std::array parts = clock.parts().value_or(std::array{0.0, seconds});
    return {std::move(answer), seconds, parts[0] + parts[1] - seconds};
  }
  auto found = workers_.find(method.spec);
  if (found != workers_.end() &&
      found->second.selection().settings.numbers() != method.settings.numbers())
    workers_.erase(found);
  Worker& worker = workers_
                       .try_emplace(method.spec, method,
                                    method.module.is(Module::threaded) ? threads_ : 1, limits_)
                       .first->second;
  worker.load(problem);
  Outcome outcome = worker.run(Worker::Mode::probe);
  if (!outcome.ok()) throw ModuleFailure(method, std::move(outcome));
  return {std::move(*outcome.answer), outcome.seconds, outcome.parts ? (*outcome.parts)[0] : 0};
}

Runner::Heights Runner::own_heights_at(const Selection& method, const Terrain& terrain,
                                       Points queries, bool with_intervals, int threads) const {
  const Stopwatch clock;
  const terrain::SurfaceMethod& entry = surface_method_of(method);
  const AnyInterpolator surface = entry.make(terrain, method.settings, extrapolates);
  Heights found{
      interpolate_values(*surface, queries, threads), clock.seconds(), {}, surface->figures()};
  if (!with_intervals || !entry.is(terrain::SurfaceMethod::uncertainty)) return found;
  std::vector<Uncertainty> stated(queries.size());
  surface->uncertainty(queries, stated);
  std::ranges::transform(stated, std::back_inserter(found.intervals),
                         &Uncertainty::prediction_interval);
  return found;
}

Runner::Heights Runner::heights_at(const Selection& method, const Terrain& terrain, Points queries,
                                   bool with_intervals) {
  if (!method.module.is(Module::external))
    return own_heights_at(method, terrain, queries, with_intervals, threads_);
  std::vector<VertexId> as_given(terrain.points().size());
  std::iota(as_given.begin(), as_given.end(), 0);
  std::ranges::sort(as_given, {}, [&](VertexId v) { return terrain.id_of(v); });
  family::interpolate::Input data;
  for (const VertexId v : as_given) {
    data.points.push_back(terrain.points()[v]);
    data.heights.push_back(terrain.heights()[v]);
  }
  std::vector<std::size_t> asked;
  HalfedgeId hint = 0;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (!extrapolates && terrain.locate(queries[i], hint).edge == none) continue;
    asked.push_back(i);
    data.queries.push_back(queries[i]);
  }
  const Timed inside = asked.empty() ? Timed{} : run(method, data);
  Heights all{Buffer<double>(queries.size(), no_value), inside.seconds};
  for (std::size_t k = 0; k < asked.size(); ++k)
    all.values[asked[k]] = inside.answer.as<Values>().values[k];
  return all;
}

}  // namespace tinbench::accuracy
