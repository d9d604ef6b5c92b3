#include "algorithms/interpolate/adaptive_grid.hpp"

#include <numeric>

namespace tinbench {
namespace {

constexpr std::size_t largest_square = 32;
constexpr std::size_t bucket_side = 4 * largest_square;

std::size_t squares_in(std::size_t nodes) { return (nodes - 1) / largest_square + 1; }

/// The refinement of a block of whole squares. Its nodes include those on its far sides.
class Refinement {
 public:
  Refinement(const Lattice& lattice, Window block, double max_error, std::vector<Point3> data)
      : lattice_(lattice),
        block_(block),
        max_error_(max_error),
        data_(std::move(data)),
        exact_((block.columns + 1) * (block.rows + 1), unknown),
        heights_(exact_.size()) {}

  void run(GridSampler& sampler) {
    std::vector<Corner> open;
    for (std::size_t row = 0; row < block_.rows; row += largest_square) {
      for (std::size_t column = 0; column < block_.columns; column += largest_square)
        open.push_back({column, row});
    }
    for (std::size_t side = largest_square; side > 1 && !open.empty(); side /= 2) {
      probe(open, side / 2, sampler);
      const std::vector<bool> is_rough = find_rough(open, side);
      std::vector<Corner> halves;
      for (const Corner square : open) {
        const bool splits = side > 2 && is_rough[square_at(square.column, square.row, side)];
        for (const std::size_t up : {std::size_t{0}, side / 2}) {
          for (const std::size_t right : {std::size_t{0}, side / 2}) {
            const Corner half{square.column + right, square.row + up};
            splits ? halves.push_back(half) : fill_in(half, side / 2);
          }
        }
      }
      open = std::move(halves);
    }
  }

  [[nodiscard]] double at(std::size_t column, std::size_t row) const {
    return heights_[index(column, row)];
  }

 private:
  static constexpr double unknown = -Box::infinity;
  struct Corner {
    std::size_t column;
    std::size_t row;
  };

  [[nodiscard]] std::size_t index(std::size_t column, std::size_t row) const {
    return row * (block_.columns + 1) + column;
  }
  [[nodiscard]] std::size_t square_at(std::size_t column, std::size_t row, std::size_t side) const {
    return row / side * (block_.columns / side) + column / side;
  }

  /// Evaluates the three by three nodes of each square.
  void probe(std::span<const Corner> squares, std::size_t step, GridSampler& sampler) {
    for (const auto [column, row] : squares) {
      for (std::size_t k = 0; k < 9; ++k) {
        double& node = exact_[index(column + k % 3 * step, row + k / 3 * step)];
        if (node == unknown) node = GridSampler::wanted;
      }
    }
    std::vector<double> xs;
    std::vector<double> ys;
    for (std::size_t i = 0; i <= block_.columns; i += step)
      xs.push_back(lattice_.node(block_.column + i, 0).x);
    for (std::size_t i = 0; i <= block_.rows; i += step)
      ys.push_back(lattice_.node(0, block_.row + i).y);
    sampler.fill_wanted(xs, ys,
                        {exact_.data(), static_cast<std::ptrdiff_t>(index(0, step)),
                         static_cast<std::ptrdiff_t>(step)});
  }

  /// Between the corners of a square, at a position in cells from its first.
  [[nodiscard]] double bilinear(Corner square, std::size_t side, Point offset) const {
    const double* low = &exact_[index(square.column, square.row)];
    const double* high = low + index(0, side);
    const auto [u, v] = 1 / static_cast<double>(side) * offset;
    const double below = low[0] + u * (low[side] - low[0]);
    return below + v * (high[0] + u * (high[side] - high[0]) - below);
  }

  /// Marks the squares where a probe or a data point disagrees, or has no value. Keeps only the
  /// data points in those.
  std::vector<bool> find_rough(std::span<const Corner> squares, std::size_t side) {
    std::vector<bool> is_rough(block_.size() / (side * side));
    const std::size_t step = side / 2;
    const auto disagrees = [&](Corner square, Point offset, double height) {
      return !(std::abs(bilinear(square, side, offset) - height) <= max_error_);
    };
    for (const Corner square : squares) {
      for (std::size_t k = 0; k < 9; ++k) {
        const Corner node{k % 3 * step, k / 3 * step};
        if (disagrees(square, {static_cast<double>(node.column), static_cast<double>(node.row)},
                      exact_[index(square.column + node.column, square.row + node.row)]))
          is_rough[square_at(square.column, square.row, side)] = true;
      }
    }
    const auto square_of = [&](Point3 p) {
      return Corner{static_cast<std::size_t>(p.x) & ~(side - 1),
                    static_cast<std::size_t>(p.y) & ~(side - 1)};
    };
    for (const Point3 p : data_) {
      const Corner square = square_of(p);
      if (disagrees(
              square,
              {p.x - static_cast<double>(square.column), p.y - static_cast<double>(square.row)},
              p.z))
        is_rough[square_at(square.column, square.row, side)] = true;
    }
    std::erase_if(data_, [&](Point3 p) {
      return !is_rough[square_at(square_of(p).column, square_of(p).row, side)];
    });
    return is_rough;
  }

  /// Sets a square's nodes, but for those on its far sides.
  void fill_in(Corner square, std::size_t side) {
    for (std::size_t row = 0; row < side; ++row) {
      for (std::size_t column = 0; column < side; ++column)
        heights_[index(square.column + column, square.row + row)] =
            row + column == 0
                ? exact_[index(square.column, square.row)]
                : bilinear(square, side, {static_cast<double>(column), static_cast<double>(row)});
    }
  }

  const Lattice& lattice_;
  Window block_;
  double max_error_;
  std::vector<Point3> data_;  ///< Positions in cells from the block's first node, and heights.
  std::vector<double> exact_;
  std::vector<double> heights_;
};

}  // namespace

AdaptiveGrid::AdaptiveGrid(const Interpolator& method, const Lattice& lattice, double max_error)
    : terrain_(*method.domain().terrain),
      goes_beyond_(method.domain().goes_beyond),
      lattice_(lattice),
      max_error_(max_error),
      buckets_across_(lattice.columns / bucket_side + 1) {
  const std::size_t buckets_up = lattice.rows / bucket_side + 1;
  const auto for_each_vertex = [&](const auto& place) {
    for (VertexId v = 0; v < terrain_.points().size(); ++v) {
      const Point at = 1.0 / bucket_side * in_cells(v);
      if (at.x >= 0 && at.y >= 0 && at.x < static_cast<double>(buckets_across_) &&
          at.y < static_cast<double>(buckets_up))
        place(v, static_cast<std::size_t>(at.y) * buckets_across_ + static_cast<std::size_t>(at.x));
    }
  };
  starts_.assign(buckets_across_ * buckets_up + 2, 0);
  for_each_vertex([&](VertexId /*v*/, std::size_t bucket) { ++starts_[bucket + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  vertices_.resize(starts_.back());
  for_each_vertex([&](VertexId v, std::size_t bucket) { vertices_[starts_[bucket + 1]++] = v; });
}

Point AdaptiveGrid::in_cells(VertexId v) const {
  const Point offset = terrain_.points()[v] - lattice_.origin;
  return {offset.x / lattice_.step.x, offset.y / lattice_.step.y};
}

std::vector<Point3> AdaptiveGrid::data_in(Window window) const {
  std::vector<Point3> data;
  const Point corner{static_cast<double>(window.column), static_cast<double>(window.row)};
  for (std::size_t row = window.row / bucket_side; row * bucket_side < window.row + window.rows;
       ++row) {
    const std::size_t* starts = &starts_[row * buckets_across_];
    for (std::size_t i = starts[window.column / bucket_side];
         i < starts[(window.column + window.columns - 1) / bucket_side + 1]; ++i) {
      const auto [x, y] = in_cells(vertices_[i]) - corner;
      if (x >= 0 && y >= 0 && x < static_cast<double>(window.columns) &&
          y < static_cast<double>(window.rows))
        data.push_back({x, y, terrain_.heights()[vertices_[i]]});
    }
  }
  return data;
}

void AdaptiveGrid::fill(Window window, GridSampler& sampler, GridView out) const {
  const std::size_t left = window.column % largest_square;
  const std::size_t below = window.row % largest_square;
  const Window block{window.column - left, window.row - below,
                     largest_square * squares_in(left + window.columns),
                     largest_square * squares_in(below + window.rows)};
  Refinement refinement(lattice_, block, max_error_, data_in(block));
  refinement.run(sampler);

  // A narrow gap in the terrain may pass between the probes.
  std::vector<Outline::Stretch> stretches{{-Box::infinity, Box::infinity}};
  for (std::size_t row = 0; row < window.rows; ++row) {
    const double y = lattice_.node(0, window.row + row).y;
    if (!goes_beyond_) terrain_.cover({y, y}, stretches);
    auto stretch = stretches.begin();
    for (std::size_t column = 0; column < window.columns; ++column) {
      const double x = lattice_.node(window.column + column, 0).x;
      while (stretch != stretches.end() && stretch->high < x) ++stretch;
      out.at(column, row) = stretch != stretches.end() && stretch->low <= x
                                ? refinement.at(left + column, below + row)
                                : no_value;
    }
  }
}

}  // namespace tinbench
