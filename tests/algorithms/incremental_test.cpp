#include "algorithms/triangulate/incremental.hpp"

#include "datasets/synthetic/generators.hpp"
#include "oracles/verify.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

using incremental::Arithmetic;
using incremental::Frame;
using incremental::Update;
using incremental::Walk;

std::vector<incremental::Options> every_incremental_choice() {
  std::vector<incremental::Options> all;
  all.reserve(128);
  for (int i = 0; i < 128; ++i) {
    all.push_back({i % 2 == 0 ? Order::input : Order::brio, static_cast<Update>(i / 2 % 2),
                   static_cast<Walk>(i / 4 % 4), static_cast<Arithmetic>(i / 16 % 4),
                   static_cast<Frame>(i / 64)});
  }
  return all;
}

std::vector<Point> generated_points(const char* spec) {
  return generate(parse_generator(spec).value()).points;
}

}  // namespace

TEST_CASE("every choice of incremental ends, and the exact ones are right") {
  const std::vector<incremental::Options> choices = every_incremental_choice();
  for_hard_points(60, [&](const std::vector<Point>& points) -> std::string {
    for (const incremental::Options& options : choices) {
      const Mesh mesh = incremental::triangulate(points, options);
      if (std::ranges::any_of(mesh.origin, [&](VertexId v) { return v >= points.size(); }))
        return "an index is out of range";
      if (const Violations found = options.is_exact() ? verify(mesh, points) : Violations();
          !found.empty())
        return first_of(found);
    }
    return "";
  });
}

TEST_CASE("each inexact choice of incremental is right on easy points, and wrong on its own kind") {
  const std::vector<Point> easy = generated_points("uniform:300");
  for (const Arithmetic kernel : {Arithmetic::doubles, Arithmetic::thresholds})
    CHECK(verify(incremental::triangulate(easy, {.kernel = kernel}), easy).empty());
  const std::vector<Point> tied = generated_points("rotated-grid:900");
  CHECK(!verify(incremental::triangulate(tied, {.kernel = Arithmetic::doubles}), tied).empty());

  // Its last point is nearer to another than a 10,000th of the spacing.
  const std::vector<Point> close{{0, 0}, {4, 0}, {0, 4}, {1, 1}, {1 + 1e-5, 1}};
  CHECK(incremental::triangulate(close, {.kernel = Arithmetic::doubles}).triangle_count() == 5);
  CHECK(incremental::triangulate(close, {.kernel = Arithmetic::thresholds}).triangle_count() == 3);

  // The circle of the sliver along the bottom has a radius of 1,250, and so holds a far vertex.
  const std::vector<Point> sliver{{0, 0}, {1, 0}, {0.5, 0.0001}, {0.5, 1}};
  CHECK(incremental::triangulate(sliver).triangle_count() == 3);
  CHECK(incremental::triangulate(sliver, {.frame = Frame::super_triangle}).triangle_count() == 2);
}

TEST_CASE("a choice of incremental changes only its own share of the work") {
  const std::vector<Point> points = generated_points("uniform:4000");
  const auto work = [&](incremental::Options options) {
    Counters counters;
    options.counters = &counters;
    options.order = Order::random;
    incremental::triangulate(points, options);
    return counters;
  };
  const Counters flips = work({});
  const Counters cavities = work({.update = Update::cavity});
  // In random order a new vertex has six edges on average, three of which replace others.
  CHECK(std::abs(static_cast<double>(flips.flips) / 4000 - 3) < 0.1);
  CHECK(cavities.flips == 0);
  CHECK(cavities.edges_replaced == flips.edges_replaced);
  for (const Walk walk : {Walk::straight, Walk::visibility, Walk::jump}) {
    CHECK(work({.walk = walk}).circle_tests == flips.circle_tests);
    CHECK(work({.walk = walk}).walk_steps != flips.walk_steps);
  }
  CHECK(2 * work({.walk = Walk::jump}).walk_steps < flips.walk_steps);
}

}  // namespace tinbench::test
