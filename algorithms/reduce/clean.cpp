#include "algorithms/reduce/clean.hpp"

#include <numeric>

#include "algorithms/core/hilbert.hpp"
#include "algorithms/edit/tin.hpp"

namespace tinbench::clean {
namespace {

double median_height(std::vector<Point3>& samples) {
  std::ranges::sort(samples, {}, &Point3::z);
  return (samples[samples.size() / 2].z + samples[(samples.size() - 1) / 2].z) / 2;
}

/// The height at the origin of the plane through the samples; nothing if they are nearly collinear.
std::optional<double> plane_height(const std::vector<Point3>& samples, Filter norm) {
  Point3 centre{};
  Point slope{};
  const auto residual = [&](Point3 s) {
    return s.z - centre.z - dot(slope, {s.x - centre.x, s.y - centre.y});
  };
  double floor = 0;
  for (int round = 0; round < (norm == Filter::l1 ? 16 : 1); ++round) {
    const auto weight = [&](Point3 s) {
      return round == 0 ? 1 : floor / std::max(std::abs(residual(s)), floor);
    };
    // Welford's update, since sums of squares would cancel where one far sample has most weight.
    double total = 0;
    Point3 mean{};
    std::array<double, 5> moments{};
    auto& [xx, xy, yy, xz, yz] = moments;
    for (const Point3 s : samples) {
      const double w = weight(s);
      const double share = w / (total + w);
      const Point3 d{s.x - mean.x, s.y - mean.y, s.z - mean.z};
      const double k = share * std::exchange(total, total + w);
      mean = {mean.x + share * d.x, mean.y + share * d.y, mean.z + share * d.z};
      moments = {xx + k * d.x * d.x, xy + k * d.x * d.y, yy + k * d.y * d.y, xz + k * d.x * d.z,
                 yz + k * d.y * d.z};
    }
    const double determinant = xx * yy - xy * xy;
    if (!(determinant > 1e-6 * (xx + yy) * (xx + yy))) {
      if (round == 0) return std::nullopt;
      break;
    }
    centre = mean;
    slope = {(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant};
    for (std::size_t i = 0; round == 0 && i < samples.size(); ++i)
      floor = std::max(floor, 1e-4 * std::abs(residual(samples[i])));
    // Reweighting residuals that are only rounding would magnify them.
    if (floor <= 1e-14 * std::sqrt(xx + yy) * std::sqrt(squared_length(slope))) break;
  }
  return -residual({0, 0, 0});
}

/// The TIN, with the height that stands for each vertex.
class Neighbourhoods {
 public:
  Neighbourhoods(Points points, std::span<const double> heights,
                 std::span<const Segment> breaklines)
      : tin(points, heights), pinned(points.size()), order(points.size()) {
    if (heights.size() != points.size()) throw InputError("there must be one height per point");
    for (const auto [a, b] : breaklines) tin.insert_segment(a, b);
    pinned.resize(tin.points().size(), true);
    for (const auto [a, b] : tin.segments()) pinned[a] = pinned[b] = true;
    standing.assign(tin.heights().begin(), tin.heights().end());
    std::iota(order.begin(), order.end(), 0);
    HilbertSorter().sort(points, order);
  }

  /// Whether a vertex has so many neighbours, as at the centre of a fan, that they say little about
  /// each other.
  [[nodiscard]] bool is_hub(VertexId v) const {
    constexpr int most_neighbours = 64;
    const Triangulation& t = tin.triangulation();
    if (t.mesh.origin.empty()) return false;
    HalfedgeId h = t.leaving[v];
    for (int count = 0; count < most_neighbours; ++count) {
      h = t.mesh.twin[previous(h)];
      if (h == t.leaving[v]) return false;
    }
    return true;
  }

  /// The neighbours of v, and with `wide` theirs too, measured from v and from `height`.
  std::vector<Point3>& around(VertexId v, double height, bool wide) {
    ids_ = tin.neighbours(v);
    seen_.resize(standing.size());
    for (const VertexId w : ids_) seen_[w] = true;
    for (std::size_t i = 0, count = wide ? ids_.size() : 0; i < count; ++i) {
      if (pinned[ids_[i]] || is_hub(ids_[i])) continue;
      for (const VertexId w : tin.neighbours(ids_[i])) {
        if (w != v && !seen_[w]) ids_.push_back(w);
        seen_[w] = w != v;
      }
    }
    samples_.clear();
    for (const VertexId w : ids_) {
      seen_[w] = false;
      const Point offset = tin.points()[w] - tin.points()[v];
      samples_.push_back({offset.x, offset.y, standing[w] - height});
    }
    return samples_;
  }

  /// A height at v, minus what its neighbours suggest; NaN if they suggest nothing.
  double difference(VertexId v, double height, Screen::Reference reference) {
    std::vector<Point3>& near = around(v, height, false);
    if (near.empty()) return no_value;
    if (reference == Screen::Reference::median) return -median_height(near);
    // Three neighbours would hand an outlier's error on, and those of a hull point are one-sided.
    bool few = near.size() < 5;
    for (std::size_t i = 0; i < near.size() && !few; ++i) {
      const Point3 onward = near[(i + 1) % near.size()];
      few = near[i].x * onward.y <= near[i].y * onward.x;
    }
    return -plane_height(few ? around(v, height, true) : near, Filter::l1).value_or(no_value);
  }

  Tin tin;
  std::vector<bool> pinned;
  std::vector<double> standing;
  std::vector<VertexId> order;  ///< The points, with neighbours close together.

 private:
  std::vector<VertexId> ids_;
  std::vector<bool> seen_;  ///< Marks ids_ while they are gathered.
  std::vector<Point3> samples_;
};

double usual_tolerance(const std::vector<double>& differences, std::span<const double> heights) {
  double rounding = 0;
  for (const double z : heights) rounding = std::max(rounding, 1e-7 * std::abs(z));
  std::vector<double> sizes;
  for (const double difference : differences) {
    if (std::abs(difference) > rounding) sizes.push_back(std::abs(difference));
  }
  // Where nearly all points fit exactly, the few others are the outliers, and no measure of noise.
  const auto judged = std::ranges::count_if(differences, [](double d) { return !std::isnan(d); });
  if (std::ssize(sizes) <= judged / 20) return rounding;
  const auto at = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() * 9 / 10);
  std::ranges::nth_element(sizes, at);
  return 10 * *at;
}

}  // namespace

Screening screen(Points points, std::span<const double> heights, const Screen& options,
                 std::span<const Segment> breaklines) {
  Neighbourhoods all(points, heights, breaklines);
  std::vector<VertexId> site(points.size());
  std::multimap<VertexId, VertexId> repeats;
  std::vector<double> differences(all.standing.size());
  const auto judge = [&](VertexId i) {
    differences[i] = all.pinned[i] ? 0 : all.difference(site[i], heights[i], options.reference);
  };
  for (const VertexId i : all.order) {
    site[i] = all.tin.vertex_of(i);
    if (site[i] != i) repeats.emplace(site[i], i);
    judge(i);
  }
  const double usual =
      options.above || options.below ? Box::infinity : usual_tolerance(differences, heights);
  Screening result{{}, options.above.value_or(usual), options.below.value_or(usual)};
  const auto offends = [&](VertexId i) {
    return differences[i] > result.above || differences[i] < -result.below;
  };

  std::vector<bool> gone(points.size());
  std::vector<VertexId> deputy(differences.size());  // The point whose height stands for a vertex.
  std::iota(deputy.begin(), deputy.end(), 0);
  // Passes can be many, so each visits only the offenders, and the points that it disturbs.
  std::vector<VertexId> rank(points.size());
  for (VertexId k = 0; k < rank.size(); ++k) rank[all.order[k]] = k;
  const auto put_in_order = [&](std::vector<VertexId>& ids) {
    std::ranges::sort(ids, {}, [&](VertexId i) { return rank[i]; });
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  };
  std::vector<VertexId> suspects = all.order;
  std::vector<bool> is_touched(differences.size());
  for (std::size_t pass = 0; pass < options.passes; ++pass) {
    std::erase_if(suspects, [&](VertexId i) { return gone[i] || !offends(i); });
    put_in_order(suspects);
    std::vector<VertexId> worst;
    for (const VertexId i : suspects) {
      const auto is_worse = [&](VertexId w) {
        return offends(deputy[w]) && std::abs(differences[deputy[w]]) > std::abs(differences[i]);
      };
      if (std::ranges::none_of(all.tin.neighbours(site[i]), is_worse)) worst.push_back(i);
    }
    if (worst.empty()) break;
    for (const VertexId i : worst) gone[i] = true;
    std::vector<VertexId> touched;
    const auto touch = [&](VertexId v) {
      if (v >= points.size() || is_touched[v]) return;
      is_touched[v] = true;
      touched.push_back(v);
      for (auto [repeat, end] = repeats.equal_range(v); repeat != end; ++repeat)
        touched.push_back(repeat->second);
    };
    for (const VertexId i : worst) {
      result.outliers.push_back({i, differences[i]});
      if (deputy[site[i]] != i) continue;
      for (const VertexId w : all.tin.neighbours(site[i])) {
        touch(w);
        if (all.is_hub(w)) continue;
        for (const VertexId beyond : all.tin.neighbours(w)) touch(beyond);
      }
      const auto [first, last] = repeats.equal_range(site[i]);
      const auto heir =
          std::find_if(first, last, [&](const auto& repeat) { return !gone[repeat.second]; });
      if (heir == last) {
        all.tin.remove(site[i]);
      } else {
        deputy[site[i]] = heir->second;
        all.standing[site[i]] = heights[heir->second];
      }
    }
    put_in_order(touched);
    for (const VertexId i : touched) {
      is_touched[i] = false;
      if (!gone[i]) judge(i);
    }
    suspects.insert(suspects.end(), touched.begin(), touched.end());
  }
  std::ranges::sort(result.outliers, {}, &Outlier::point);
  return result;
}

std::vector<double> filter(Points points, std::span<const double> heights, Filter norm,
                           std::span<const Segment> breaklines) {
  Neighbourhoods all(points, heights, breaklines);
  std::vector<double> filtered(heights.begin(), heights.end());
  for (const VertexId i : all.order) {
    if (all.pinned[i]) continue;
    std::vector<Point3>& samples = all.around(all.tin.vertex_of(i), heights[i], false);
    samples.push_back({0, 0, 0});
    filtered[i] += plane_height(samples, norm).value_or(0);
  }
  return filtered;
}

}  // namespace tinbench::clean
