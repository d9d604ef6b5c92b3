// The scorecard and the fuzzer's scripts: a plot, played out on points of some shape.
#include "harness/families/common/cases.hpp"

#include <fmt/core.h>

#include <numeric>

#include "algorithms/core/errors.hpp"
#include "datasets/synthetic/dice.hpp"
#include "harness/families/edit/family.hpp"

namespace tinbench::family::edit {
namespace {

/// Writes a script, and passes over whatever is not allowed at the time.
class Author : public Dice {
 public:
  /// Requires: some points, all distinct.
  Author(Points given, std::uint64_t seed) : Dice(seed), points(given), state_(given) {}

  void insert(VertexId v) { act({v, v, Operation::insert_point}); }
  void remove(VertexId v) { act({v, v, Operation::remove_point}); }
  VertexId any() { return below(static_cast<int>(points.size())); }
  void join(VertexId a, VertexId b) { act({a, b, Operation::insert_segment}); }

  void join_any() {
    const VertexId a = any();
    join(a, any());
  }

  void part_any() {
    if (state_.segments().empty()) return;
    Segment s = one_of(state_.segments());
    if (one_in(2)) std::swap(s.a, s.b);
    act({s.a, s.b, Operation::remove_segment});
  }

  std::vector<VertexId> shuffled() {
    std::vector<VertexId> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    shuffle(order);
    return order;
  }

  void insert_all() {
    for (const VertexId v : shuffled()) insert(v);
  }

  /// How many segments are worth trying.
  [[nodiscard]] int budget() const {
    return static_cast<int>(std::min<std::size_t>(points.size(), 100));
  }

  Points points;
  std::vector<Operation> script;

 private:
  void act(Operation operation) {
    if (!state_.objection(operation).empty()) return;
    state_.apply(operation);
    script.push_back(operation);
  }

  State state_;
};

void churn(Author& a) {
  for (std::size_t step = 0; step < 4 * a.points.size(); ++step) {
    const int kind = a.below(8);
    if (kind < 4) a.insert(a.any());
    if (kind == 4) a.remove(a.any());
    if (kind == 5 || kind == 6) a.join_any();
    if (kind == 7) a.part_any();
  }
}

void drain(Author& a) {
  a.insert_all();
  for (const VertexId v : a.shuffled()) a.remove(v);
  for (int i = 0; i < 5; ++i) a.insert(a.any());
}

void peel(Author& a) {
  a.insert_all();
  std::vector<VertexId> order = a.shuffled();
  std::ranges::stable_sort(order, std::less<>(), [&](VertexId v) { return a.points[v]; });
  for (const VertexId v : std::span(order).first(order.size() * 2 / 3)) a.remove(v);
}

/// Removes the points nearest to the middle, so that those that follow have many edges.
void hollow(Author& a) {
  a.insert_all();
  const Point middle = bounding_box(a.points).centre();
  std::vector<VertexId> order = a.shuffled();
  std::ranges::stable_sort(order, {},
                           [&](VertexId v) { return squared_length(a.points[v] - middle); });
  for (const VertexId v : std::span(order).first(order.size() / 2)) a.remove(v);
  a.insert(order[0]);
  a.remove(order[0]);
}

void fences(Author& a) {
  a.insert_all();
  for (int i = 0; i < a.budget(); ++i) a.join_any();
  for (int i = 0; i < a.budget() / 2; ++i) a.one_in(2) ? a.part_any() : a.remove(a.any());
}

/// Segments first, so that later points land on them and beside them.
void segments_first(Author& a) {
  for (int i = 0; i <= a.budget() / 5; ++i) {
    std::array ends{a.any(), a.any()};
    const auto has_middle = [&] {
      return ends[0] != ends[1] &&
             std::ranges::count(a.points, 0.5 * (a.points[ends[0]] + a.points[ends[1]])) > 0;
    };
    for (int tries = 0; tries < 64 && !has_middle(); ++tries) ends[1] = a.any();
    for (const VertexId v : ends) a.insert(v);
    a.join(ends[0], ends[1]);
  }
  a.insert_all();
  for (int i = 0; i < a.budget() / 8; ++i) a.part_any();
}

/// Only the points on one row stay, with a segment along it, and then the others return.
void flatten(Author& a) {
  const double row = a.points[a.any()].y;
  std::vector<VertexId> on_row;
  for (const VertexId v : a.shuffled()) {
    if (a.points[v].y == row) a.insert(on_row.emplace_back(v));
  }
  a.join(on_row.front(), on_row.back());
  a.insert_all();
  for (const VertexId v : a.shuffled()) {
    if (a.points[v].y != row) a.remove(v);
  }
  if (a.one_in(2)) a.part_any();
  a.remove(a.one_of(on_row));
  for (int i = 0; i < 4; ++i) a.insert(a.any());
}

struct Plot {
  std::string_view name;
  std::string_view difficulty;
  void (*write)(Author&);
};

constexpr std::array plots{
    Plot{"churn", "edits of every kind at random, with points that repeat and return", churn},
    Plot{"drain", "every point is removed, and then some return", drain},
    Plot{"peel", "points are removed from the hull", peel},
    Plot{"hollow", "removals leave vertices with many edges", hollow},
    Plot{"fences", "segments are removed, and points beside the others", fences},
    Plot{"split", "points are inserted on segments and beside them", segments_first},
    Plot{"flatten", "the points are collinear at first, and again later", flatten},
};

Problem played(const Plot& plot, std::vector<Point> points, std::uint64_t seed) {
  if (points.empty()) points.push_back({0, 0});
  Problem problem = Input{std::move(points)};
  merge_repeats(problem);
  Author author(problem.points(), seed);
  plot.write(author);
  problem.as<Input>().operations = std::move(author.script);
  return problem;
}

std::vector<Problem> hard() {
  // The numbers are those of hard_shape().
  constexpr std::array<std::pair<const char*, int>, 7> grounds{{{"scattered", 8},
                                                                {"lattice", 0},
                                                                {"sparse-lattice", 1},
                                                                {"near-line", 2},
                                                                {"circle", 3},
                                                                {"turned-lattice", 5},
                                                                {"ulps", 7}}};
  std::vector<Problem> all;
  for (const Plot& plot : plots) {
    for (const auto& [ground, shape] : grounds) {
      Dice dice(all.size());
      const std::vector<Point> points = hard_shape(shape, hard_numbers(dice, 32), 1, {0, 0});
      Problem& problem = all.emplace_back(played(plot, points, dice.bits()));
      problem.name = fmt::format("{}-{}", plot.name, ground);
      problem.notes = {std::string(plot.difficulty)};
    }
  }
  return all;
}

Problem fuzz_input(const FuzzDraw& draw) {
  static const Cases grounds = point_cases(PointSet());
  const std::size_t size =
      draw.is_uneven ? draw.size : std::min<std::size_t>(draw.size / 2 + 2, 200);
  const Problem ground = grounds.fuzz_input(
      {pick(hash(draw.key), grounds.fuzz_styles), size, draw.key, draw.is_uneven});
  return played(plots[draw.style], ground.as<PointSet>().points, draw.key);
}

void check_kinds(const Input& input) {
  for (const auto [a, b, kind] : input.operations) {
    if (kind > Operation::remove_segment || (kind < Operation::insert_segment && a != b))
      throw InputError(
          "an operation must be two points, the same for kinds 0 and 1, and then a kind from 0 to "
          "3");
  }
}

}  // namespace

Cases cases() {
  return {.hard = hard,
          .fuzz_styles = plots.size(),
          .fuzz_input = fuzz_input,
          .complete = make_sound,
          .check = check_kinds,
          .format = {{".edits", write_script, read_script}}};
}

}  // namespace tinbench::family::edit
