#pragma once

#include "algorithms/core/walk.hpp"
#include "algorithms/locate/locate.hpp"

namespace tinbench::locate {

/// Runs find(kernel, previous end, query), which returns a WalkEnd, for each query.
template <class Find>
Buffer<TriangleId> answer_queries(const Problem& problem, const Find& find) {
  check_points(problem.queries);
  Buffer<TriangleId> answers(problem.queries.size(), none);
  if (problem.mesh.origin.empty()) return answers;
  with_kernel(problem.counters, [&](auto kernel) {
    WalkEnd end{0, false};
    for (std::size_t i = 0; i < answers.size(); ++i) {
      end = find(kernel, end.edge, problem.queries[i]);
      if (!end.outside) answers[i] = end.edge / 3;
    }
  });
  return answers;
}

/// Walks from start(previous end, query) for each query.
template <class Start>
Buffer<TriangleId> jump_and_walk(const Problem& problem, const Start& start) {
  return answer_queries(problem, [&](const auto& kernel, HalfedgeId last, Point p) {
    return stochastic_walk(kernel, problem.mesh, problem.points.data(), start(last, p), p);
  });
}

}  // namespace tinbench::locate
