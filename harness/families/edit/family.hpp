// A script of insertions and removals, of points and segments, from an empty triangulation.
#pragma once

#include <map>

#include "harness/families/common/types.hpp"
#include "oracles/edit_operation.hpp"

namespace tinbench::family::edit {

struct Input {
  std::vector<Point> points;
  std::vector<Operation> operations;

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions}, {"operations", operations, script}};
  }

  static void conform(Problem& problem, const Contract& contract);
};

using Output = MeshAnswer;

/// The points and segments that are present, as a script goes on. Requires: distinct points.
class State {
 public:
  explicit State(Points points) : points_(points), is_present_(points.size()) {}

  /// Why libraries would not agree on what an operation means now; empty if it is allowed.
  [[nodiscard]] std::string_view objection(Operation operation) const;
  void apply(Operation operation);

  [[nodiscard]] bool has(VertexId v) const { return is_present_[v]; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }

 private:
  Points points_;
  std::vector<bool> is_present_;
  std::vector<Segment> segments_;
};

State final_state(const Input& input);

/// Merges repeated points, and drops the operations that are not allowed.
void make_sound(Problem& problem);

/// One operation to a line, with the coordinates of its points.
std::string write_script(const Problem& problem);
/// Throws InputError.
Problem read_script(std::string_view text, const std::string& path);

Cases cases();
Family describe();

}  // namespace tinbench::family::edit
