#include "harness/compare/cross_validation.hpp"

#include "algorithms/core/errors.hpp"
#include "harness/accuracy/validation.hpp"
#include "harness/statistics/error_metrics.hpp"

namespace tinbench {

std::vector<reports::Cell> cross_validate(const Problem& problem,
                                          const Experiment& experiment) try {
  Dataset data;
  copy_arrays(problem, data);
  const Terrain terrain(data.points, data.heights);
  std::vector<reports::Cell> cells;
  for (const Selection& method : experiment.modules)
    cells.push_back(make_cell(method, problem, 1, {}));
  const int seeds = data.points.size() > experiment.check_points ? experiment.seeds : 1;
  accuracy::Runner runner(experiment.threads.front(), experiment.limits);
  const accuracy::Survey survey(terrain);
  const accuracy::Validator validator(survey, experiment.modules, runner);
  for (int draw = 0; draw < seeds; ++draw) {
    throw_if_interrupted();
    const accuracy::Validation validation =
        validator.cross_validate({experiment.check_points, experiment.load.read.seed + draw});
    for (std::size_t m = 0; m < cells.size(); ++m) {
      const std::map<std::string, double> metrics = accuracy::error_metrics(validation.errors[m]);
      if (draw == 0) cells[m].metrics = metrics;
      cells[m].detail = "by " + validation.description;
      for (const auto& [name, value] : metrics) cells[m].draws[name].push_back(value);
    }
  }
  return cells;
} catch (const ModuleFailure& failure) {
  Experiment others = experiment;
  std::erase_if(others.modules,
                [&](const Selection& method) { return method.spec == failure.module.spec; });
  std::vector<reports::Cell> cells = cross_validate(problem, others);
  cells.push_back(make_cell(failure.module, problem, 1, failure.outcome));
  return cells;
}

}  // namespace tinbench
