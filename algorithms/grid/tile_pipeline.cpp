#include "algorithms/grid/tile_pipeline.hpp"

#include <utility>

namespace tinbench::terranni {
namespace {

constexpr int no_slice = std::numeric_limits<int>::min();

std::size_t squared(int side) { return static_cast<std::size_t>(side) * side; }

/// Any run of as many slices as there are entries has an entry each.
template <class Entry>
Entry& entry_for(std::vector<Entry>& cache, int slice) {
  const auto size = static_cast<int>(cache.size());
  return cache[(slice % size + size) % size];
}

}  // namespace

std::size_t TilePipeline::Setup::frames() const {
  return schedule == Plan::Schedule::r_squared_pass
             ? 1
             : (2 * reach() + 1) * (schedule == Plan::Schedule::one_pass ? 2 : 1);
}

std::size_t TilePipeline::Setup::bytes() const {
  return sizeof(Word) * (frames() * (2 * squared(shape.pixels) + squared(shape.blocks())) +
                         squared(shape.bins()) + most_points) +
         sizeof(TilePoint) * most_points + sizeof(Total) * squared(shape.queries);
}

TilePipeline::TilePipeline(std::unique_ptr<Device> device, const Setup& setup)
    : device_(std::move(device)),
      setup_(setup),
      pixels_(static_cast<unsigned>(squared(setup.shape.pixels))),
      results_(squared(setup.shape.queries)),
      device_points_(allocate<TilePoint>(setup.most_points)),
      first_(allocate<Word>(squared(setup.shape.bins()))),
      next_(allocate<Word>(setup.most_points)),
      totals_(allocate<Total>(results_.size())) {
  device_->reserve_transfers(
      std::max(sizeof(TilePoint) * setup.most_points, sizeof(Total) * results_.size()));
  for (std::size_t i = 0; i < setup.frames(); ++i) {
    const bool for_survey = setup.schedule == Plan::Schedule::one_pass && i % 2 == 1;
    (for_survey ? surveys_ : diagrams_)
        .push_back({{allocate<Word>(pixels_), allocate<Word>(pixels_)},
                    allocate<Word>(squared(setup.shape.blocks())),
                    no_slice});
  }
}

std::span<const TilePoint> TilePipeline::points_in(int slice) const {
  return {std::ranges::lower_bound(points_, slice, {}, &TilePoint::slice),
          std::ranges::upper_bound(points_, slice, {}, &TilePoint::slice)};
}

void TilePipeline::clear(Frame frame) {
  device_->launch(Fill{frame.depth, empty}, pixels_);
  device_->launch(Fill{frame.height, 0}, pixels_);
}

void TilePipeline::draw(int slice, Word shift, Frame frame) {
  const std::span<const TilePoint> own = points_in(slice);
  const TilePoint* points = device_points_ + (own.data() - points_.data());
  device_->launch(Fill{first_, empty}, static_cast<unsigned>(squared(setup_.shape.bins())));
  device_->launch(Bin{setup_.shape, points, first_, next_}, static_cast<unsigned>(own.size()));
  device_->launch(
      Nearest{setup_.shape, points, first_, next_, frame, shift, static_cast<unsigned>(own.size())},
      pixels_);
  points_drawn_ += own.size();
}

/// The diagram of one slice's points alone, which the 1-pass schedule draws once (equation 7).
Frame TilePipeline::survey_diagram(int slice) {
  Cached& entry = entry_for(surveys_, slice);
  if (std::exchange(entry.slice, slice) != slice) {
    clear(entry.frame);
    draw(slice, 0, entry.frame);
  }
  return entry.frame;
}

/// The paper's GVor. The schedules differ only in what is still at hand from earlier calls.
const TilePipeline::Cached& TilePipeline::diagram(int slice) {
  Cached& entry = entry_for(diagrams_, slice);
  if (std::exchange(entry.slice, slice) == slice) return entry;
  clear(entry.frame);
  // The nearest surveys first, since they cut the later searches short.
  for (int k = 0; k <= 2 * setup_.reach(); ++k) {
    const int gap = (k + 1) / 2;
    const int other = k % 2 == 0 ? slice + gap : slice - gap;
    if (points_in(other).empty()) continue;
    if (surveys_.empty()) {
      draw(other, setup_.shifts[gap], entry.frame);
    } else {
      device_->launch(Combine{survey_diagram(other), entry.frame, setup_.shifts[gap]}, pixels_);
    }
  }
  device_->launch(Fill{entry.deepest, 0}, static_cast<unsigned>(squared(setup_.shape.blocks())));
  device_->launch(Deepest{setup_.shape, entry.frame.depth, entry.deepest}, pixels_ / block);
  return entry;
}

void TilePipeline::run(std::span<const TilePoint> points,
                       const std::function<void(std::size_t, std::span<const Total>)>& take) {
  points_ = points;
  for (auto* cache : {&diagrams_, &surveys_}) {
    for (Cached& entry : *cache) entry.slice = no_slice;
  }
  if (!points.empty()) device_->upload(device_points_, points.data(), points.size_bytes());
  const auto queries = static_cast<unsigned>(results_.size());
  for (std::size_t step = 0; step < setup_.steps; ++step) {
    device_->launch(Fill{reinterpret_cast<Word*>(totals_), 0},
                    queries * (sizeof(Total) / sizeof(Word)));
    for (int offset = -setup_.reach(); offset <= setup_.reach() && !points.empty(); ++offset) {
      const Cached& slice = diagram(static_cast<int>(step) * setup_.time_scale + offset);
      device_->launch(Steal{setup_.shape, slice.frame, slice.deepest, totals_,
                            setup_.shifts[std::abs(offset)], offset == 0},
                      queries * Steal::threads_per_query);
    }
    device_->download(results_.data(), totals_, std::span(results_).size_bytes());
    take(step, results_);
  }
}

}  // namespace tinbench::terranni
