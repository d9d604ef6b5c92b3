// A complete plug-in, with no dependency but the header: a sweep in x, then Lawson's flips.
// Like most first attempts it uses plain floating point, so `verify` and `fuzz` find faults in it.
//
//   c++ -O2 -shared -fPIC -I harness/plugin examples/plugin/flip_triangulator.cpp -o mine.so

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "tinbench_plugin.h"

namespace {

using Index = std::uint32_t;

class Triangulator {
 public:
  explicit Triangulator(const double* xy) : xy_(xy) {}

  void insert_all(Index count) {
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Index a, Index b) { return at(a) < at(b); });
    for (const Index v : order) {
      if (!lower_.empty() && at(v) == at(lower_.back())) continue;
      for (; lower_.size() > 1 && turn(lower_.end()[-2], lower_.back(), v) < 0; lower_.pop_back()) {
        add(lower_.back(), lower_.end()[-2], v, count);
      }
      for (; upper_.size() > 1 && turn(upper_.end()[-2], upper_.back(), v) > 0; upper_.pop_back()) {
        add(upper_.end()[-2], upper_.back(), v, count);
      }
      lower_.push_back(v);
      upper_.push_back(v);
    }
  }

  std::int64_t write(Index* out, Index capacity) const {
    std::int64_t count = 0;
    for (const auto& [edge, c] : apex_) {
      if (edge.first > edge.second || edge.first > c) continue;
      if (count++ == capacity) return -1;
      for (const Index corner : {edge.first, edge.second, c}) *out++ = corner;
    }
    return count;
  }

 private:
  [[nodiscard]] std::pair<double, double> at(std::size_t v) const {
    return {xy_[2 * v], xy_[2 * v + 1]};
  }

  [[nodiscard]] double turn(Index a, Index b, Index c) const {
    return (at(a).first - at(c).first) * (at(b).second - at(c).second) -
           (at(a).second - at(c).second) * (at(b).first - at(c).first);
  }

  [[nodiscard]] bool in_circle(Index a, Index b, Index c, Index d) const {
    const auto lift = [&](Index v) {
      const double x = at(v).first - at(d).first;
      const double y = at(v).second - at(d).second;
      return x * x + y * y;
    };
    return lift(a) * turn(b, c, d) + lift(b) * turn(c, a, d) + lift(c) * turn(a, b, d) > 0;
  }

  /// Adds the triangle (a, b, v), flipping the edge (a, b) if the triangle beyond it objects.
  void add(Index a, Index b, Index v, Index flips_left) {
    const auto beyond = apex_.find({b, a});
    if (flips_left > 0 && beyond != apex_.end() && in_circle(b, a, beyond->second, v)) {
      const Index c = beyond->second;
      for (const auto& edge : {std::pair(b, a), {a, c}, {c, b}}) apex_.erase(edge);
      add(a, c, v, flips_left - 1);
      add(c, b, v, flips_left - 1);
      return;
    }
    apex_[{a, b}] = v;
    apex_[{b, v}] = a;
    apex_[{v, a}] = b;
  }

  const double* xy_;
  std::vector<Index> lower_;
  std::vector<Index> upper_;
  std::map<std::pair<Index, Index>, Index> apex_;  // The corner to the left of each edge.
};

}  // namespace

int64_t tinbench_triangulate(const tinbench_job* job) {
  Triangulator triangulator(job->xy);
  triangulator.insert_all(job->point_count);
  job->stop_clock(job);
  return triangulator.write(job->triangles, job->triangle_capacity);
}
