#include "harness/verify/mutation.hpp"

#include <numeric>

#include "algorithms/core/circumcircle.hpp"
#include "harness/verify/scales.hpp"

namespace tinbench {
namespace {

class Mutator {
 public:
  Mutator(Problem& problem, VertexId focus, std::span<const double> constants, Dice& dice)
      : problem_(problem), focus_(focus), constants_(constants), dice_(dice) {}

  void change_something() {
    if (problem_.points().empty()) return;
    switch (dice_.below(16)) {
      case 0: return add_points();
      case 1: return reorder_or_remove();
      case 2: return change_other_array();
      case 3: return dice_.one_in(2) ? move_all() : change_other_array();
      case 4:
      case 5:
      case 6: {
        const VertexId v = target();
        return put(v, new_position());
      }
      default: return change_coordinate();
    }
  }

 private:
  /// The first points are chosen more often, since code treats them specially.
  VertexId any() {
    const auto count = static_cast<int>(problem_.points().size());
    return dice_.below(dice_.one_in(2) ? count : std::min(count, 4 << dice_.below(3)));
  }

  VertexId target() {
    const VertexId near = focus_ + dice_.below(3);
    return dice_.one_in(2) && near < problem_.points().size() ? near : any();
  }

  Point any_point() { return problem_.points()[any()]; }
  double any_coordinate() { return any_point().*any_axis(); }
  double Point::*any_axis() { return dice_.one_in(2) ? &Point::x : &Point::y; }

  void put(VertexId v, Point p) {
    if (is_valid_point(p)) problem_.array("points").value().as<Point>()[v] = p;
  }

  double nudged(double value) {
    return std::nextafter(value, dice_.one_in(2) ? HUGE_VAL : -HUGE_VAL);
  }

  double near_a_constant() {
    if (constants_.empty()) return dice_.below(21) - 10;
    const auto i = static_cast<std::size_t>(dice_.below(static_cast<int>(constants_.size())));
    const double value = constants_[i];
    switch (dice_.below(6)) {
      case 0: return nudged(value);
      case 1:
        return std::lerp(value, constants_[std::min(i + 1, constants_.size() - 1)],
                         dice_.uniform());
      case 2: return dice_.one_in(2) ? -value : value + dice_.uniform(-1, 1);
      default: return value;
    }
  }

  double new_value(double old, double Point::*axis) {
    const double sign = dice_.one_in(2) ? 1 : -1;
    const double other = any_point().*axis;
    switch (dice_.below(17)) {
      case 0: return nudged(old);
      case 1: return nudged(other);
      case 2:
      case 3: return other;
      case 4: return sign * any_coordinate();
      case 5: return std::lerp(other, any_point().*axis, dice_.uniform(-1, 2));
      case 6: return sign * std::ldexp(dice_.uniform(1, 2), dice_.below(40) - 20);
      case 7: return dice_.one_in(2) ? std::round(old) : dice_.below(9) - 4;
      case 8: return other + sign * std::abs(other) * dice_.small(15);
      case 11: return other * dice_.one_of(std::array{2.0, 0.5, -1.0});
      case 9: return dice_.one_in(2) ? sign * other + near_a_constant() : other * near_a_constant();
      case 10: return other + sign * any_coordinate();
      default: return near_a_constant();
    }
  }

  void change_coordinate() {
    const VertexId v = target();
    double Point::*axis = any_axis();
    Point p = problem_.points()[v];
    p.*axis = new_value(p.*axis, axis);
    put(v, p);
  }

  Point new_position() {
    const std::array<Point, 3> given{any_point(), any_point(), any_point()};
    const auto [a, b, c] = given;
    const Point across{a.y - b.y, b.x - a.x};
    switch (dice_.below(7)) {
      case 0: return a;
      case 1: return a + dice_.one_of(std::array{0.5, 0.25, 2.0, -1.0}) * (b - a);
      case 2: return a + dice_.uniform(-0.5, 1.5) * (b - a);
      case 3: return dice_.one_in(2) ? Point{a.x, b.y} : a + across;
      case 4: return a + c - b;
      case 5: return a + 0.5 * (b - a + across);
      default: break;
    }
    if (cross(b - a, c - a) == 0) return {near_a_constant(), near_a_constant()};
    const Circle circle = circumcircle(a, b, c);
    return circle.centre + circle.radius * portable::direction(dice_.uniform());
  }

  [[nodiscard]] std::vector<VertexId> in_order() const {
    std::vector<VertexId> order(problem_.points().size());
    std::iota(order.begin(), order.end(), 0);
    return order;
  }

  /// Each starts as a copy, so that it has a height or a ring, and is then moved.
  void add_points() {
    for (int left = dice_.one_in(4) ? 8 : 1; left > 0; --left) {
      const auto count = static_cast<VertexId>(problem_.points().size());
      const VertexId after = dice_.one_in(2) ? count - 1 : any();
      std::vector<VertexId> order = in_order();
      order.insert(order.begin() + after, after);
      problem_ = with_points(problem_, order);
      put(after + 1 == count && problem_.items<Segment>("segments").empty() ? count : after,
          new_position());
    }
  }

  void reorder_or_remove() {
    const VertexId v = any();
    if (dice_.one_in(2)) {
      const VertexId w = any();
      const Point p = problem_.points()[v];
      put(v, problem_.points()[w]);
      return put(w, p);
    }
    std::vector<VertexId> order = in_order();
    if (order.size() > 1) order.erase(order.begin() + v);
    problem_ = with_points(problem_, order);
  }

  void move_all() {
    const double factor = dice_.one_in(2) ? 1 : std::ldexp(1, dice_.below(41) - 20);
    const Point shift = dice_.one_in(2) ? any_point() : Point{near_a_constant(), near_a_constant()};
    move_positions(problem_, [&](Point p) { return factor * (p - shift); });
  }

  /// Segments and operations are added as changed copies, or removed.
  void change_pairs(const ArrayRef& array) {
    const std::size_t count = array.size();
    if (count == 0 && array.role == ArrayRef::Role::script) return;
    const std::size_t i = dice_.below(static_cast<int>(count));
    const auto item = [&](std::size_t k) { return array.bytes().subspan(k * array.item_bytes); };
    if (count > 0 && dice_.one_in(4)) {
      std::ranges::copy(item(i + 1), item(i).begin());
      return array.resize(count - 1);
    }
    const bool names_one_point =
        array.role == ArrayRef::Role::script && array.pair(i).a == array.pair(i).b;
    array.resize(count + 1);
    if (count > 0) std::ranges::copy(item(i).first(array.item_bytes), item(count).begin());
    const VertexId a = any();
    array.pair(count) = {a, names_one_point ? a : any()};
    std::ranges::rotate(item(dice_.below(static_cast<int>(count) + 1)), item(count).begin());
  }

  void change_other_array() {
    const ArrayRef array = dice_.one_of(problem_.arrays());
    if (array.names_points()) return change_pairs(array);
    if (array.name != "heights" || array.size() == 0) return change_coordinate();
    const double height = dice_.one_in(2) ? array.as<double>()[any()] : near_a_constant();
    array.as<double>()[any()] = height;
  }

  Problem& problem_;
  VertexId focus_;
  std::span<const double> constants_;
  Dice& dice_;
};

}  // namespace

void mutate(Problem& problem, VertexId focus, std::span<const double> constants, Dice& dice) {
  Mutator mutator(problem, focus, constants, dice);
  do {
    mutator.change_something();
  } while (dice.one_in(4));
}

}  // namespace tinbench
