#pragma once

// Scan conversion: a block of a grid is filled triangle by triangle, in place of node by node.

#include <bit>
#include <memory>

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

class VertexGradients;

/// A part of a grid that is small enough to stay in cache.
struct ScanBlock {
  static constexpr int side = 64;
  /// Columns or rows, from `begin` up to `end`.
  struct Range {
    int begin = 0;
    int end = 0;
  };

  /// The coordinates of columns or of rows, which ascend in nearly equal steps.
  class Axis {
   public:
    explicit Axis(std::span<const double> nodes);

    [[nodiscard]] int size() const { return size_; }
    double operator[](int i) const { return nodes_[i]; }
    /// The step, and how many steps a node may be from where equal steps would put it.
    [[nodiscard]] double step() const { return 1 / scale_; }
    [[nodiscard]] double slack() const { return slack_; }
    /// At least the nodes from `low` to `high`.
    [[nodiscard]] Range between(double low, double high) const {
      // Truncation rounds up what is counted from the far end.
      const Pair ends =
          min(max(Pair{far_ - low * scale_, high * scale_ - near_}, both(0)), both(size_));
      return {size_ - static_cast<int>(ends[0]), static_cast<int>(ends[1])};
    }

   private:
    std::array<double, side + 4> nodes_{};  ///< Padded, so that vectors may read past the end.
    int size_;
    double scale_;
    double slack_ = 0;
    double near_;
    double far_;
  };

  Axis xs;
  Axis ys;
  /// For each row, a bit for each column whose height is wanted and that the terrain may cover.
  std::array<std::uint64_t, side> wanted{};

  static std::uint64_t bits_of(Range columns) {
    return columns.begin >= columns.end
               ? 0
               : ~std::uint64_t{0} >> (side - (columns.end - columns.begin)) << columns.begin;
  }
  [[nodiscard]] int wanted_count() const {
    int count = 0;
    for (const std::uint64_t row : wanted) count += std::popcount(row);
    return count;
  }
  /// A node is numbered row * side + column.
  [[nodiscard]] Point position_of(unsigned node) const {
    return {xs[static_cast<int>(node % side)], ys[static_cast<int>(node / side)]};
  }

  [[nodiscard]] Box box() const { return {{xs[0], ys[0]}, {xs[xs.size() - 1], ys[ys.size() - 1]}}; }
};

/// Fills blocks for one method. One object serves one thread.
class Scanner {
 public:
  virtual ~Scanner() = default;
  /// Sets the heights of wanted nodes, and perhaps of others, to the very bits that a query gives.
  /// It leaves alone those where that needs care, and all the rest if scanning turns out slow.
  virtual void scan(const ScanBlock& block, std::span<double> heights) = 0;
};

std::unique_ptr<Scanner> facet_scanner(const Terrain& terrain);
std::unique_ptr<Scanner> natural_neighbor_scanner(const Terrain& terrain);

/// For Sibson's smooth form.
std::unique_ptr<Scanner> natural_neighbor_scanner(const VertexGradients& gradients);

/// Spreads over a mesh from triangle to triangle, and meets each at most once between resets.
class Flood {
 public:
  explicit Flood(const Mesh& mesh) : mesh_(mesh), is_met_(mesh.triangle_count() / 64 + 1) {}

  void reset() {
    for (const TriangleId t : std::span(queue_).first(end_)) is_met_[t / 64] = 0;
    end_ = next_ = 0;
  }

  /// Queues the triangle of a half-edge, unless it was met before.
  void start_at(HalfedgeId h) {
    make_room();
    end_ = push(h, end_);
  }
  /// Requires: at most four calls after each take().
  void push_neighbours(TriangleId t) {
    const HalfedgeId* twins = &mesh_.twin[3 * std::size_t{t}];
    std::size_t end = end_;
#pragma GCC unroll 3
    for (const HalfedgeId h : {twins[0], twins[1], twins[2]}) {
      if (h != none) [[likely]]
        end = push(h, end);
    }
    end_ = end;
  }

  [[nodiscard]] bool is_finished() const { return next_ == end_; }

  /// The next triangles, up to `most`; none at the end.
  std::span<const TriangleId> take(std::size_t most) {
    make_room();
    const std::size_t first = std::exchange(next_, std::min(next_ + most, end_));
    return {&queue_[first], next_ - first};
  }

 private:
  /// Returns the new end of the queue.
  std::size_t push(HalfedgeId h, std::size_t end) {
    const TriangleId t = h / 3;
    __builtin_prefetch(&mesh_.origin[h]);
    __builtin_prefetch(&mesh_.twin[h]);
    const std::uint64_t word = is_met_[t / 64];
    is_met_[t / 64] = word | std::uint64_t{1} << t % 64;
    queue_[end] = t;
    return end + (~word >> t % 64 & 1);
  }
  void make_room() {
    if (end_ + 16 > queue_.size()) [[unlikely]]
      grow();
  }
  [[gnu::noinline]] void grow() { queue_.resize(2 * queue_.size()); }

  const Mesh& mesh_;
  std::vector<unsigned long long> is_met_;  // A type that cannot alias the counts below.
  std::vector<TriangleId> queue_ = std::vector<TriangleId>(1024);
  std::size_t next_ = 0;
  std::size_t end_ = 0;
};

}  // namespace tinbench
