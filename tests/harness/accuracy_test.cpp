#include "algorithms/core/quantile.hpp"
#include "algorithms/edit/tin.hpp"
#include "datasets/synthetic/generators.hpp"
#include "harness/accuracy/validation.hpp"
#include "harness/statistics/block_bootstrap.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("leave-one-out on neighbourhoods equals leaving a point out of the whole") {
  Dataset data = read_dataset("uniform:250");
  data.add({0.1, 0.45}, 3);
  data.add({0.9, 0.55}, 3);
  Tin tin(data.points);
  if (GENERATE(false, true)) tin.insert_segment(250, 251);
  const Terrain whole(data.points, data.heights, tin.mesh(), tin.segments(), true);
  const std::vector<Selection> methods = select_modules(
      find_family("interpolate"),
      {"facet,natural-neighbor,sibson-c1,idw,gwr,clough-tocher", "kriging:range=0.3:sill=1:k=9"});
  accuracy::Runner runner(2, {});
  const accuracy::Survey survey(whole, tin.segments());
  const accuracy::Validator validator(survey, methods, runner);
  const accuracy::Validation quick = validator.leave_one_out({1000, 1});
  CHECK(quick.checks.points.size() == 252 - 2 * tin.segments().size());
  for (VertexId v = 0; v < 250; v += 5) {
    Dataset check;
    check.add(data.points[v], data.heights[v]);
    Tin rest = tin;
    rest.remove(v);
    const accuracy::Validation slow = validator.against(
        Terrain(data.points, data.heights, rest.mesh(), rest.segments(), true), check);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      CHECK((std::isnan(slow.errors[m][0])
                 ? std::isnan(quick.errors[m][v])
                 : std::abs(quick.errors[m][v] - slow.errors[m][0]) < 1e-9));
    }
  }
}

TEST_CASE("matched check points are as far from the data as cells between survey lines are") {
  Dataset data;
  for (int line = 0; line <= 12; ++line) {
    for (int i = 0; i <= 600; ++i) data.add({0.2 * i, 10.0 * line}, 0);
  }
  const Terrain terrain(data.points, data.heights);
  const accuracy::Survey survey(terrain);
  accuracy::Runner runner(1, {});
  std::vector<double> distances =
      accuracy::Validator(survey, {}, runner)
          .by_folds(accuracy::distance_matched_folds(survey, 40, {2000, 1}, false).folds)
          .distances;
  // Those of the cells are uniform from 0 to 5.
  for (const double share : {0.25, 0.5, 0.9})
    CHECK(quantile(distances, share) == Approx(5 * share).epsilon(0.15));
}

TEST_CASE("error figures") {
  auto figures = accuracy::error_metrics(std::array{3.0, -4.0, no_value});
  CHECK((figures["error.bias"] == -0.5 && figures["error.mae"] == 3.5 &&
         figures["error.rmse"] == std::sqrt(12.5)));
  CHECK((figures["error.largest"] == 4 && figures["error.nmad"] == 1.4826 * 3.5));
  CHECK(accuracy::holm_adjusted(std::array{0.25, 0.0625, 0.375, 0.125}) ==
        std::vector{0.5, 0.25, 0.5, 0.375});
}

TEST_CASE("checking three points many times proves no more than checking them once") {
  std::vector<Point> places(300);
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = {static_cast<double>(i % 3), 0};
  CHECK(accuracy::BlockBootstrap(places).p_worse(std::vector(300, 2.0), std::vector(300, 1.0), 0) ==
        0.25);
}

TEST_CASE("the block bootstrap holds its level on errors that are correlated in space") {
  const std::vector<Point> places = generated("uniform:1500");
  const accuracy::BlockBootstrap bootstrap(places);
  // One value for each square of a 12 x 12 board, so that ten points say no more than one.
  const auto errors_of = [&](double deviation, std::uint64_t seed) {
    std::vector<double> errors;
    errors.reserve(places.size());
    for (const Point p : places)
      errors.push_back(
          deviation *
          Draw{hash(Point{std::floor(12 * p.x), std::floor(12 * p.y)}), 0, hash(seed)}.normal(0).x);
    return errors;
  };
  int held = 0;
  int false_alarms = 0;
  int found = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const reports::Interval rmse = bootstrap.rmse(errors_of(1, seed));
    held += rmse.low < 1 && rmse.high > 1 ? 1 : 0;
    false_alarms += bootstrap.p_worse(errors_of(1, seed), errors_of(1, ~seed), 0) < 0.05 ? 1 : 0;
    found += bootstrap.p_worse(errors_of(1.5, seed), errors_of(1, ~seed), 0) < 0.05 ? 1 : 0;
  }
  CHECK((held >= 80 && false_alarms <= 12 && found >= 90));
}

}  // namespace tinbench::test
