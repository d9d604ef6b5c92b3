// What a script may do, and its text.
#include <fmt/core.h>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "harness/families/edit/family.hpp"
#include "oracles/exact.hpp"

namespace tinbench::family::edit {
namespace {

constexpr std::array<std::string_view, 4> verbs{"insert", "remove", "insert-segment",
                                                "remove-segment"};

bool is_of_segment(Operation::Kind kind) { return kind >= Operation::insert_segment; }

bool joins_same_points(Segment s, Operation operation) {
  return std::minmax(s.a, s.b) == std::minmax(operation.a, operation.b);
}

/// Whether two segments cross, or share more than a point.
bool clash(Point a, Point b, Point c, Point d) {
  if (!bounding_box(std::array{a, b}).meets(bounding_box(std::array{c, d}))) return false;
  const int first = oracle::turn(a, b, c);
  const int second = oracle::turn(a, b, d);
  if (first == 0 && second == 0)
    return std::max(std::min(a, b), std::min(c, d)) < std::min(std::max(a, b), std::max(c, d));
  return first * second < 0 && oracle::turn(c, d, a) * oracle::turn(c, d, b) < 0;
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trim(line.substr(0, line.find('#'))); !line.empty();
       line = trim(line.substr(words.back().size())))
    words.push_back(line.substr(0, line.find_first_of(" \t")));
  return words;
}

}  // namespace

std::string_view State::objection(Operation operation) const {
  if (operation.kind == Operation::insert_point) return "";
  if (!has(operation.a) || !has(operation.b)) return "it names a point that is not present";
  const Point a = points_[operation.a];
  const Point b = points_[operation.b];
  const auto any = [&](const auto& test) { return std::ranges::any_of(segments_, test); };
  if (operation.kind == Operation::remove_segment)
    return any([&](Segment s) { return joins_same_points(s, operation); })
               ? ""
               : "that segment is not present";
  if (operation.kind == Operation::insert_segment) {
    if (a == b) return "the segment has no length";
    return any([&](Segment s) { return clash(a, b, points_[s.a], points_[s.b]); })
               ? "the segment crosses or overlaps another"
               : "";
  }
  return any([&](Segment s) {
    const auto [low, high] = std::minmax(points_[s.a], points_[s.b]);
    return !(a < low) && !(high < a) && oracle::turn(low, high, a) == 0;
  })
             ? "the point is on a segment, which must be removed first"
             : "";
}

void State::apply(Operation operation) {
  if (!is_of_segment(operation.kind))
    is_present_[operation.a] = operation.kind == Operation::insert_point;
  if (operation.kind == Operation::insert_segment) segments_.push_back({operation.a, operation.b});
  if (operation.kind == Operation::remove_segment)
    std::erase_if(segments_, [&](Segment s) { return joins_same_points(s, operation); });
}

State final_state(const Input& input) {
  State state(input.points);
  for (const Operation operation : input.operations) state.apply(operation);
  return state;
}

void make_sound(Problem& problem) {
  merge_repeats(problem);
  auto& input = problem.as<Input>();
  State state(input.points);
  for (const Operation operation : std::exchange(input.operations, {})) {
    if (!state.objection(operation).empty()) continue;
    state.apply(operation);
    input.operations.push_back(operation);
  }
}

void Input::conform(Problem& problem, const Contract& contract) {
  make_sound(problem);
  auto& input = problem.as<Input>();
  State state(input.points);
  for (const Operation operation : std::exchange(input.operations, {})) {
    const bool repeats = operation.kind == Operation::insert_point && state.has(operation.a);
    if ((contract.no_segments && is_of_segment(operation.kind)) || (contract.no_repeats && repeats))
      continue;
    state.apply(operation);
    input.operations.push_back(operation);
  }
}

std::string write_script(const Problem& problem) {
  Problem sound = problem;
  make_sound(sound);
  const auto& input = sound.as<Input>();
  std::string text;
  for (const auto [a, b, kind] : input.operations) {
    text += fmt::format("{} {} {}", verbs.at(kind), input.points[a].x, input.points[a].y);
    if (is_of_segment(kind)) text += fmt::format("  {} {}", input.points[b].x, input.points[b].y);
    text += '\n';
  }
  return text;
}

Problem read_script(std::string_view text, const std::string& path) {
  Input input;
  std::vector<std::size_t> lines;
  std::map<Point, VertexId> numbers;
  for (std::size_t line = 0; const std::string_view row : split(text, '\n')) {
    ++line;
    const std::vector<std::string_view> words = words_of(row);
    if (words.empty()) continue;
    const auto kind =
        static_cast<Operation::Kind>(std::ranges::find(verbs, words[0]) - verbs.begin());
    if (kind >= verbs.size())
      throw_input_error(path, line,
                        "expected insert, remove, insert-segment or remove-segment, but found " +
                            excerpt(words[0]));
    if (words.size() != (is_of_segment(kind) ? 5U : 3U))
      throw_input_error(
          path, line,
          fmt::format("{} takes {}", words[0], is_of_segment(kind) ? "x y of each end" : "x y"));
    const auto coordinate = [&](std::size_t i) {
      const std::optional<double> value = parse_number(words[i]);
      if (!value)
        throw_input_error(path, line, "expected a number, but found " + excerpt(words[i]));
      if (!is_valid_coordinate(*value))
        throw_input_error(path, line, "a coordinate " + coordinate_fault(*value));
      return *value;
    };
    const auto point_at = [&](std::size_t i) {
      const auto [entry, is_new] =
          numbers.emplace(Point{coordinate(i), coordinate(i + 1)}, numbers.size());
      if (is_new) input.points.push_back(entry->first);
      return entry->second;
    };
    input.operations.push_back({point_at(1), point_at(words.size() - 2), kind});
    lines.push_back(line);
  }
  State state(input.points);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const std::string_view cause = state.objection(input.operations[i]); !cause.empty())
      throw_input_error(path, lines[i], cause);
    state.apply(input.operations[i]);
  }
  return input;
}

}  // namespace tinbench::family::edit
