#pragma once

// Natural-neighbour gridding in space and time on a pixelised Voronoi diagram (Beutel 2011).
// docs/terranni.md defines the result exactly.

#include <functional>
#include <map>
#include <string>

#include "algorithms/core/raster.hpp"
#include "algorithms/grid/device.hpp"

namespace tinbench::terranni {

/// The times of the output slices: start, start + step, and so on.
struct TimeAxis {
  double start = 0;
  double step = 1;
  std::size_t count = 1;

  [[nodiscard]] double at(std::size_t slice) const {
    return start + static_cast<double>(slice) * step;
  }
};

struct Problem {
  Points points;
  std::span<const double> heights;
  std::span<const double> times;  ///< Empty for one survey.
  Lattice lattice;                ///< The output grid; its cells must be square.
  TimeAxis axis;
};

/// The most that the radius may be in pixels, which keeps every distance within 32 bits.
inline constexpr int longest_radius = 360;

/// The parameters that determine the interpolated values.
struct Model {
  int scale = 5;        ///< Pixels along a cell's side: the paper's s.
  double radius = 5;    ///< In cells.
  int time_radius = 2;  ///< In steps.
  int time_scale = 1;   ///< Voxels in a step.
  double omega = 1;     ///< The distance, in cells, that one time step counts as.
  Metric metric = Metric::euclidean;
};

/// Settings that change speed and memory, never the result.
struct Plan {
  enum class Schedule { r_squared_pass, r_pass, one_pass };
  enum class Backend { automatic, cpu, cuda, shuffled };
  Schedule schedule = Schedule::one_pass;
  Backend backend = Backend::automatic;
  int threads = 1;
  std::size_t memory = std::size_t{512} << 20;  ///< For the tiles' buffers, all threads together.
  int max_tile = 0;                             ///< Cells along a side; 0 suits the back end.
  /// Is told why, if Backend::automatic finds a GPU and yet uses the CPU.
  std::function<void(const std::string&)> note;
  GpuAccess gpu;
  /// Is told the GPU's model, number and driver, after a job that a GPU took part in.
  std::function<void(const std::string&)> ran_on;
};

/// Receives the heights of one tile of one slice; its first node is at that column and row.
/// Calls never overlap.
using Sink =
    std::function<void(const Raster& part, std::size_t slice, std::size_t column, std::size_t row)>;

/// Grids the problem tile by tile into `sink`. Returns the seconds of each phase summed over
/// threads, the buffers' bytes, and how often a point was drawn. Throws NotApplicable if CUDA is
/// asked for and cannot be used.
std::map<std::string, double> grid(const Problem& problem, const Model& model, const Plan& plan,
                                   const Sink& sink);

/// Grids the problem into memory, with one raster for each slice.
std::vector<Raster> grid(const Problem& problem, const Model& model, const Plan& plan,
                         std::map<std::string, double>* phases = nullptr);

}  // namespace tinbench::terranni
