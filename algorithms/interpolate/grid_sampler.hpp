#pragma once

// Heights on a regular grid, by scan conversion where the method has it.

#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/interpolate/scan.hpp"

namespace tinbench {

/// Where the values of a grid's nodes lie in memory.
struct GridView {
  double* first;
  std::ptrdiff_t row_stride;
  std::ptrdiff_t column_stride = 1;

  [[nodiscard]] double& at(std::size_t column, std::size_t row) const {
    return first[static_cast<std::ptrdiff_t>(column) * column_stride +
                 static_cast<std::ptrdiff_t>(row) * row_stride];
  }
  [[nodiscard]] GridView from(std::size_t column, std::size_t row) const {
    return {&at(column, row), row_stride, column_stride};
  }
};

/// Gives each node the very height that a query there would. One object serves one thread.
class GridSampler {
 public:
  explicit GridSampler(const Interpolator& method);

  /// Sets every node, to NaN where the method has no value. Requires: `xs` and `ys` ascend, and are
  /// valid coordinates. It is quick if their steps are equal.
  void fill(std::span<const double> xs, std::span<const double> ys, GridView out) {
    fill_nodes(xs, ys, out, false);
  }
  /// The same for the nodes that hold `wanted`, alone.
  void fill_wanted(std::span<const double> xs, std::span<const double> ys, GridView out) {
    fill_nodes(xs, ys, out, true);
  }
  static constexpr double wanted = Box::infinity;

 private:
  using RowBits = std::array<std::uint64_t, ScanBlock::side>;

  void fill_nodes(std::span<const double> xs, std::span<const double> ys, GridView out,
                  bool only_wanted);
  [[nodiscard]] std::vector<RowBits> covered_in_band(std::span<const double> xs,
                                                     std::span<const double> ys) const;
  void fill_block(const ScanBlock& block, const RowBits& asked);

  const Interpolator& method_;
  Interpolator::Domain domain_;
  std::unique_ptr<Scanner> scanner_;
  int blocks_to_skip_ = 0;
  std::vector<double> heights_;
  std::vector<Point> queries_;
  std::vector<unsigned> queried_;
  std::vector<Sample> samples_;
};

/// The same as GridSampler::fill(), in parallel.
void sample_grid(const Interpolator& method, std::span<const double> xs, std::span<const double> ys,
                 GridView out, int threads);

}  // namespace tinbench
