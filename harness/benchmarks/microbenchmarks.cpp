// Google Benchmark timings of every registered module, the predicates and the sorts.

#include <benchmark/benchmark.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/sites.hpp"
#include "datasets/read.hpp"
#include "harness/registry.hpp"
#include "harness/selection.hpp"
#include "harness/worker/meter.hpp"

namespace tinbench {
namespace {

void time_module(benchmark::State& state, const Selection& selection, const std::string& source) {
  Problem data = selection.pose(read_dataset(source));
  if (selection.family->supplement) selection.family->supplement(data);
  Meter clock({});
  Trial trial{selection.settings, clock};
  try {
    for (bool first = true; state.KeepRunning(); first = false) {
      clock.restart();
      Answer answer = selection.module.run(data, trial);
      state.SetIterationTime(clock.watch().seconds());
      if (first && !selection.judge(data, answer).violations.empty())
        return state.SkipWithError("wrong result");
    }
    state.SetItemsProcessed(state.iterations() * std::ssize(data.points()));
  } catch (const NotApplicable& error) {
    state.SkipWithError(error.what());
  }
}

/// Tests the corners of successive cells, which on a grid are all ties.
template <class Predicate>
void register_predicate(const std::string& name, const std::string& source, Predicate predicate) {
  benchmark::RegisterBenchmark(
      ("predicate/" + name + "/" + source).c_str(), [=](benchmark::State& state) {
        const std::vector<Point> p = read_dataset(source).points;
        for (std::size_t i = 0; state.KeepRunning(); i = (i + 1) % 99) {
          benchmark::DoNotOptimize(predicate(p[i], p[i + 1], p[i + 101], p[i + 100]));
        }
      });
}

void register_all() {
  for (const Family& family : families()) {
    for (const Module& module : family.modules) {
      const std::string& usual = family.default_data.front();
      const std::string source =
          (module.is(Module::needs_grid) ? "grid" : usual.substr(0, usual.find(':'))) + ":20k";
      benchmark::RegisterBenchmark((family.name + "/" + module.name + "/" + source).c_str(),
                                   time_module, select_module(family, module.name), source)
          ->UseManualTime()
          ->Unit(benchmark::kMillisecond);
    }
  }
  for (const char* source : {"uniform:10k", "grid:10k", "rotated-grid:10k"}) {
    register_predicate("orientation", source,
                       [](Point a, Point b, Point c, Point /*d*/) { return orientation(a, b, c); });
    register_predicate("in_circle", source, in_circle);
  }
  for (const auto& [name, order] : {std::pair("sort/x", Order::x),
                                    {"sort/hilbert", Order::hilbert},
                                    {"sort/brio", Order::brio}}) {
    benchmark::RegisterBenchmark(name, [chosen = order](benchmark::State& state) {
      const Dataset data = read_dataset("uniform:100k");
      while (state.KeepRunning()) benchmark::DoNotOptimize(ordered_sites(data.points, chosen));
    })->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace tinbench

int main(int count, char** words) {
  tinbench::register_all();
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  benchmark::RunSpecifiedBenchmarks();
}
