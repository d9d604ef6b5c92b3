#pragma once

#include <vector>

#include "algorithms/grid/device.hpp"
#include "algorithms/grid/terranni.hpp"

namespace tinbench::terranni {

/// The three schedules of Beutel 2011, section 4, for one tile at a time on one device.
class TilePipeline {
 public:
  struct Setup {
    Shape shape;
    Plan::Schedule schedule;
    std::vector<Word> shifts;  ///< The distance across 0, 1, ... slices, up to the time radius.
    int time_scale;
    std::size_t steps;
    std::size_t most_points;

    [[nodiscard]] int reach() const { return static_cast<int>(shifts.size()) - 1; }
    /// The frame buffers needed: 1, 2r + 1 or 2(2r + 1), as in the paper's table 1.
    [[nodiscard]] std::size_t frames() const;
    [[nodiscard]] std::size_t bytes() const;
  };

  TilePipeline(std::unique_ptr<Device> device, const Setup& setup);

  /// Calls take(step, totals) for each step. Requires: the points are sorted by slice.
  void run(std::span<const TilePoint> points,
           const std::function<void(std::size_t, std::span<const Total>)>& take);

  [[nodiscard]] Device& device() const { return *device_; }
  [[nodiscard]] std::size_t points_drawn() const { return points_drawn_; }

 private:
  struct Cached {
    Frame frame;
    Word* deepest;
    int slice;
  };
  template <class T>
  T* allocate(std::size_t count) {
    return static_cast<T*>(device_->allocate(std::max<std::size_t>(count, 1) * sizeof(T)));
  }
  [[nodiscard]] std::span<const TilePoint> points_in(int slice) const;
  void clear(Frame frame);
  void draw(int slice, Word shift, Frame frame);
  Frame survey_diagram(int slice);
  const Cached& diagram(int slice);

  std::unique_ptr<Device> device_;
  const Setup& setup_;
  unsigned pixels_;
  std::span<const TilePoint> points_;
  std::size_t points_drawn_ = 0;
  std::vector<Cached> diagrams_;
  std::vector<Cached> surveys_;
  std::vector<Total> results_;
  // These point to device memory.
  TilePoint* device_points_;
  Word* first_;
  Word* next_;
  Total* totals_;
};

}  // namespace tinbench::terranni
