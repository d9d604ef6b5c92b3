#include "algorithms/grid/terranni.hpp"

#include <array>
#include <chrono>
#include <mutex>
#include <numeric>
#include <optional>
#include <utility>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/grid/tile_pipeline.hpp"

namespace tinbench::terranni {
namespace {

/// Heights are held as whole steps from the lowest to the highest.
constexpr double height_steps = 0x1p31;

int round_up(int value, int step) { return (value + step - 1) / step * step; }

void check(const Problem& problem, const Model& model) {
  const auto require = [](bool holds, const char* cause) {
    if (!holds) throw InputError(std::string("terranni: ") + cause);
  };
  check_points(problem.points);
  require(problem.heights.size() == problem.points.size() &&
              (problem.times.empty() || problem.times.size() == problem.points.size()),
          "there must be one height, and one time or none, for each point");
  const auto finite = [](double value) { return std::isfinite(value); };
  require(
      std::ranges::all_of(problem.heights, finite) && std::ranges::all_of(problem.times, finite),
      "a height or time is not finite");
  require(problem.lattice.step.x > 0 &&
              std::abs(problem.lattice.step.y / problem.lattice.step.x - 1) < 1e-9,
          "cells must be square");
  require(problem.axis.step > 0 && problem.axis.count >= 1 && problem.axis.count <= 10000,
          "there must be from 1 to 10,000 time steps");
  require(model.scale >= 1 && model.scale <= 99 && model.time_scale >= 1 && model.time_scale <= 99,
          "the scales must be from 1 to 99");
  require(model.time_radius >= 0 && model.time_radius <= 99 && model.omega >= 0,
          "the time radius must be from 0 to 99, and omega not negative");
  // These keep every distance within 32 bits.
  require(model.radius > 0 && model.radius * model.scale <= longest_radius,
          "the radius times s must be above 0, and at most 360");
  require(problem.times.empty() || model.omega * model.time_radius * model.scale <= 720,
          "omega times the time radius times s must be at most 720");
}

/// A counting sort in place.
void sort_by_slice(std::span<TilePoint> points) {
  if (points.empty()) return;
  const auto [first, last] = std::ranges::minmax(points, {}, &TilePoint::slice);
  std::vector<std::size_t> ends(last.slice - first.slice + 1);
  for (const TilePoint& point : points) ++ends[point.slice - first.slice];
  std::vector<std::size_t> places(ends.size());
  std::exclusive_scan(ends.begin(), ends.end(), places.begin(), std::size_t{0});
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (std::size_t slice = 0; slice < ends.size(); ++slice) {
    while (places[slice] < ends[slice]) {
      TilePoint& point = points[places[slice]];
      std::swap(point, points[places[point.slice - first.slice]++]);
    }
  }
}

class Job {
 public:
  /// A job on a GPU takes all of its memory here, and throws std::runtime_error if it cannot.
  Job(const Problem& problem, const Model& model, const Plan& plan, bool on_gpu)
      : problem_(problem),
        plan_(plan),
        on_gpu_(on_gpu),
        lanes_(on_gpu ? std::clamp(plan.threads, 2, 4) : plan.threads),
        pipelines_(lanes_) {
    const int radius = static_cast<int>(std::lround(model.radius * model.scale * subpixels));
    const int margin = round_up(radius / subpixels + 1, patch);
    setup_ = {{0, model.scale, radius, margin, 0, model.metric},
              plan.schedule,
              {},
              model.time_scale,
              problem.axis.count,
              0};
    for (int gap = 0; gap <= (problem.times.empty() ? 0 : model.time_radius * model.time_scale);
         ++gap) {
      const auto length = static_cast<Word>(
          std::lround(model.omega * gap / model.time_scale * model.scale * subpixels));
      setup_.shifts.push_back(model.metric == Metric::euclidean ? length * length : length);
    }
    if (!problem.heights.empty()) {
      const auto [low, high] = std::ranges::minmax(problem.heights);
      lowest_ = low;
      height_step_ = (high - low) / height_steps;
    }
    choose_tiles();
    for (std::size_t lane = 0; on_gpu && lane < pipelines_.size(); ++lane) pipeline_for(lane);
    if (on_gpu) gpu_name_ = pipelines_[0]->device().name();
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() = default;

  std::map<std::string, double> run(const Sink& sink) {
    const auto start = std::chrono::steady_clock::now();
    Buffer<TilePoint> points(starts_.back());
    for_each_placement(
        [&](std::size_t tile, TilePoint point) { points[starts_[tile + 1]++] = point; });
    std::map<std::string, double> phases{
        {"tiling_seconds",
         std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()}};

    std::mutex one_at_a_time;
    parallel_for(lanes_, columns_ * rows_, [&](std::size_t tile, std::size_t lane) {
      const std::span own =
          std::span(points).subspan(starts_[tile], starts_[tile + 1] - starts_[tile]);
      if (!problem_.times.empty()) sort_by_slice(own);
      const std::size_t column = tile % columns_ * setup_.shape.queries;
      const std::size_t row = tile / columns_ * setup_.shape.queries;
      std::size_t steps_done = 0;
      const auto deliver = [&](std::size_t step, std::span<const Total> totals) {
        if (step < steps_done) return;
        const Raster part = heights_of(totals, column, row);
        const std::scoped_lock lock(one_at_a_time);
        sink(part, step, column, row);
        ++steps_done;
      };
      try {
        pipeline_for(lane).run(own, deliver);
      } catch (const DeviceError& error) {
        move_to_cpu(lane, error.what(), one_at_a_time);
        pipeline_for(lane).run(own, deliver);
      }
    });
    if (on_gpu_ && plan_.ran_on) plan_.ran_on(gpu_name_ + (gpu_failed_ ? ", then the CPU" : ""));

    constexpr std::array names{"clearing_seconds",  "binning_seconds",  "voronoi_seconds",
                               "combining_seconds", "stealing_seconds", "stealing_seconds"};
    for (const auto& pipeline : pipelines_) {
      if (!pipeline) continue;
      for (std::size_t kernel = 0; kernel < names.size(); ++kernel)
        phases[names[kernel]] += pipeline->device().seconds_in(kernel);
      phases["buffer_bytes"] += static_cast<double>(setup_.bytes());
      phases["draws_per_point"] += static_cast<double>(pipeline->points_drawn()) /
                                   static_cast<double>(std::max<std::size_t>(points.size(), 1));
    }
    phases["frames"] = static_cast<double>(setup_.frames());
    return phases;
  }

 private:
  [[nodiscard]] std::unique_ptr<Device> make_device() const {
    if (on_gpu_) return plan_.gpu.make_device();
    return plan_.backend == Plan::Backend::shuffled ? make_shuffled_device() : make_cpu_device();
  }

  TilePipeline& pipeline_for(std::size_t lane) {
    if (!pipelines_[lane]) pipelines_[lane] = std::make_unique<TilePipeline>(make_device(), setup_);
    return *pipelines_[lane];
  }

  /// A launch needs memory too, so a GPU can fail in the middle of a job.
  void move_to_cpu(std::size_t lane, const std::string& cause, std::mutex& one_at_a_time) {
    if (plan_.backend == Plan::Backend::cuda) throw NotApplicable(cause);
    pipelines_[lane] = std::make_unique<TilePipeline>(make_cpu_device(), setup_);
    const std::scoped_lock lock(one_at_a_time);
    if (!std::exchange(gpu_failed_, true) && plan_.note)
      plan_.note("TerraNNI continues on the CPU, since " + cause);
  }

  /// The largest tile that suits the back end and fits the budget. Leaves in starts_[t + 1] the
  /// place of tile t's first point.
  void choose_tiles() {
    const std::size_t budget =
        on_gpu_ ? std::min(plan_.memory, plan_.gpu.free_bytes() / 10 * 8) : plan_.memory;
    const Lattice& lattice = problem_.lattice;
    Shape& shape = setup_.shape;
    const int suits = on_gpu_ ? 1024 : (shape.margin > 8 * shape.scale ? 256 : 128);
    const auto longest =
        static_cast<int>(std::clamp<std::size_t>(std::max(lattice.columns, lattice.rows), 1, 1024));
    for (shape.queries = round_up(
             std::min({plan_.max_tile > 0 ? plan_.max_tile : suits, longest, 8192 / shape.scale}),
             2);
         shape.queries > 0; shape.queries = shape.queries / 4 * 2) {
      shape.pixels = round_up(shape.queries * shape.scale + 2 * shape.margin, block);
      setup_.most_points = 0;
      if (setup_.bytes() * lanes_ > budget) continue;
      columns_ = (lattice.columns + shape.queries - 1) / shape.queries;
      rows_ = (lattice.rows + shape.queries - 1) / shape.queries;
      starts_.assign(columns_ * rows_ + 2, 0);
      for_each_placement([&](std::size_t tile, TilePoint /*point*/) { ++starts_[tile + 2]; });
      setup_.most_points = std::ranges::max(starts_);
      std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
      if (setup_.bytes() * lanes_ <= budget) return;
    }
    throw InputError("terranni: not even the smallest tile fits in the memory allowed");
  }

  /// Calls place(tile, point) for each tile that each point can affect. Points are rounded once,
  /// from the lattice's corner, so neither the tiling nor a large offset changes them.
  template <class Place>
  void for_each_placement(const Place& place) const {
    with_best_instructions([&] { place_points(place); });
  }

  template <class Place>
  void place_points(const Place& place) const {
    const Shape& shape = setup_.shape;
    const Lattice& lattice = problem_.lattice;
    const double unit = lattice.step.x / (shape.scale * subpixels);
    const double side = 1.0 * shape.queries * shape.scale * subpixels;
    const double halo = 2.0 * shape.margin * subpixels;
    const double last_slice = static_cast<double>(setup_.steps - 1) * setup_.time_scale;
    const auto tiles = [&](double position, std::size_t count) {
      return std::pair(
          std::max(0.0, std::floor((position - halo) / side)),
          std::min(static_cast<double>(count) - 1, std::floor((position + halo) / side)));
    };
    for (std::size_t i = 0; i < problem_.points.size(); ++i) {
      const double slice = problem_.times.empty()
                               ? 0
                               : std::floor((problem_.times[i] - problem_.axis.start) /
                                                problem_.axis.step * setup_.time_scale +
                                            0.5);
      if (slice < -2 * setup_.reach() || slice > last_slice + 2 * setup_.reach()) continue;
      const Point offset = problem_.points[i] - lattice.origin;
      const Point at{std::floor(offset.x / unit + 0.5) + shape.scale * (subpixels / 2.0),
                     std::floor(offset.y / unit + 0.5) + shape.scale * (subpixels / 2.0)};
      const auto height = static_cast<Word>(
          height_step_ > 0 ? std::floor((problem_.heights[i] - lowest_) / height_step_ + 0.5) : 0);
      const auto [left, right] = tiles(at.x, columns_);
      const auto [bottom, top] = tiles(at.y, rows_);
      if (left > right || bottom > top) continue;
      for (auto row = static_cast<std::size_t>(bottom); row <= static_cast<std::size_t>(top);
           ++row) {
        for (auto column = static_cast<std::size_t>(left);
             column <= static_cast<std::size_t>(right); ++column) {
          place(
              row * columns_ + column,
              TilePoint{static_cast<std::int32_t>(at.x - static_cast<double>(column) * side + halo),
                        static_cast<std::int32_t>(at.y - static_cast<double>(row) * side + halo),
                        height, static_cast<std::int32_t>(slice)});
        }
      }
    }
  }

  [[nodiscard]] Raster heights_of(std::span<const Total> totals, std::size_t column,
                                  std::size_t row) const {
    const Lattice& whole = problem_.lattice;
    const auto side = static_cast<std::size_t>(setup_.shape.queries);
    Raster part({whole.node(column, row), whole.step, std::min(side, whole.columns - column),
                 std::min(side, whole.rows - row)});
    for (std::size_t y = 0; y < part.lattice.rows; ++y) {
      for (std::size_t x = 0; x < part.lattice.columns; ++x) {
        const auto [heights, voxels, fallback] = totals[y * side + x];
        if (voxels == 0 && fallback == 0) continue;
        part.at(x, y) = lowest_ + height_step_ * (voxels > 0 ? static_cast<double>(heights) / voxels
                                                             : fallback - 1.0);
      }
    }
    return part;
  }

  const Problem& problem_;
  const Plan& plan_;
  bool on_gpu_;
  bool gpu_failed_ = false;
  std::string gpu_name_;
  int lanes_;
  TilePipeline::Setup setup_;
  std::vector<std::unique_ptr<TilePipeline>> pipelines_;
  double lowest_ = 0;
  double height_step_ = 0;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::size_t> starts_;
};

}  // namespace

std::map<std::string, double> grid(const Problem& problem, const Model& model, const Plan& plan,
                                   const Sink& sink) {
  check(problem, model);
  check_thread_count(plan.threads);
  const bool insists = plan.backend == Plan::Backend::cuda;
  std::optional<Job> job;
  if (insists || (plan.backend == Plan::Backend::automatic && plan.gpu.is_present())) {
    std::string obstacle = plan.gpu.obstacle();
    try {
      if (obstacle.empty()) job.emplace(problem, model, plan, true);
    } catch (const std::runtime_error& error) {
      obstacle = error.what();
    }
    if (!job && insists) throw NotApplicable(obstacle);
    if (!job && plan.note) plan.note("TerraNNI runs on the CPU, since " + obstacle);
  }
  if (!job) job.emplace(problem, model, plan, false);
  return job->run(sink);
}

std::vector<Raster> grid(const Problem& problem, const Model& model, const Plan& plan,
                         std::map<std::string, double>* phases) {
  check(problem, model);
  std::vector<Raster> slices(problem.axis.count, Raster(problem.lattice));
  const auto measured =
      grid(problem, model, plan,
           [&](const Raster& part, std::size_t slice, std::size_t column, std::size_t row) {
             for (std::size_t y = 0; y < part.lattice.rows; ++y) {
               std::copy_n(&part.values[y * part.lattice.columns], part.lattice.columns,
                           &slices[slice].at(column, row + y));
             }
           });
  if (phases != nullptr) *phases = measured;
  return slices;
}

}  // namespace tinbench::terranni
