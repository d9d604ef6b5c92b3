#include "algorithms/interpolate/grid_sampler.hpp"

#include "algorithms/core/parallel.hpp"
#include "algorithms/core/tuning.hpp"

namespace tinbench {
namespace {

/// Between the rows of a block in memory, whatever its size.
constexpr std::size_t stride = ScanBlock::side;
static_assert(Tuning().scan_block == stride);

std::span<const double> part_of(std::span<const double> nodes, std::size_t first,
                                std::size_t size) {
  return nodes.subspan(first, std::min(size, nodes.size() - first));
}

}  // namespace

GridSampler::GridSampler(const Interpolator& method)
    : method_(method),
      domain_(method.domain()),
      scanner_(method.scanner()),
      heights_(stride * stride) {}

void GridSampler::fill_nodes(std::span<const double> xs, std::span<const double> ys, GridView out,
                             bool only_wanted) {
  const std::size_t block_side = tuning.scan_block;
  for (std::size_t top = 0; top < ys.size() && !xs.empty(); top += block_side) {
    const std::span<const double> rows = part_of(ys, top, block_side);
    const std::vector<RowBits> covered = covered_in_band(xs, rows);
    for (std::size_t i = 0; i < covered.size(); ++i) {
      const std::span<const double> columns = part_of(xs, i * block_side, block_side);
      const GridView part = out.from(i * block_side, top);
      ScanBlock block{ScanBlock::Axis(columns), ScanBlock::Axis(rows)};
      RowBits asked{};
      for (std::size_t row = 0; row < rows.size(); ++row) {
        asked[row] = only_wanted ? 0 : ScanBlock::bits_of({0, block.xs.size()});
        for (std::size_t k = 0; only_wanted && k < columns.size(); ++k)
          asked[row] |= static_cast<std::uint64_t>(part.at(k, row) == wanted) << k;
        block.wanted[row] = asked[row] & covered[i][row];
      }
      fill_block(block, asked);
      for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t k = 0; k < columns.size(); ++k) {
          if (!only_wanted || (asked[row] >> k & 1) != 0)
            part.at(k, row) = heights_[row * stride + k];
        }
      }
    }
  }
}

/// For each block of a band of rows, the nodes that the terrain may cover.
std::vector<GridSampler::RowBits> GridSampler::covered_in_band(std::span<const double> xs,
                                                               std::span<const double> ys) const {
  const std::size_t block_side = tuning.scan_block;
  std::vector<RowBits> covered((xs.size() + block_side - 1) / block_side);
  std::vector<Outline::Stretch> stretches{{xs.front(), xs.back()}};
  for (std::size_t row = 0; row < ys.size(); ++row) {
    if (domain_.terrain != nullptr) domain_.terrain->cover({ys[row], ys[row]}, stretches);
    for (const auto [low, high] : stretches) {
      const std::size_t end = std::ranges::upper_bound(xs, high) - xs.begin();
      for (std::size_t at = std::ranges::lower_bound(xs, low) - xs.begin(); at < end;) {
        const std::size_t start = at / block_side * block_side;
        const std::size_t stop = std::min(end, start + block_side);
        covered[at / block_side][row] |=
            ScanBlock::bits_of({static_cast<int>(at - start), static_cast<int>(stop - start)});
        at = stop;
      }
    }
  }
  return covered;
}

/// Leaves the heights in heights_. Queries answer whatever the scan does not.
void GridSampler::fill_block(const ScanBlock& block, const RowBits& asked) {
  std::ranges::fill(heights_, no_value);
  const auto wanted_count = static_cast<std::size_t>(block.wanted_count());
  const bool scans = scanner_ && wanted_count > 0 && block.xs.size() > 1 && block.ys.size() > 1 &&
                     blocks_to_skip_-- <= 0;
  if (scans) scanner_->scan(block, heights_);

  queries_.clear();
  queried_.clear();
  for (int row = 0; row < block.ys.size(); ++row) {
    const std::size_t first = queried_.size();
    for (std::uint64_t left = domain_.goes_beyond ? asked[row] : block.wanted[row]; left != 0;
         left &= left - 1) {
      const unsigned node = row * stride + std::countr_zero(left);
      if (std::isnan(heights_[node])) queried_.push_back(node);
    }
    // To and fro, so that successive queries are close.
    if (row % 2 == 1) std::ranges::reverse(std::span(queried_).subspan(first));
  }
  for (const unsigned node : queried_) queries_.push_back(block.position_of(node));
  samples_.resize(queries_.size());
  method_.sample(queries_, samples_, false);
  for (std::size_t i = 0; i < queried_.size(); ++i) heights_[queried_[i]] = samples_[i].value;
  // Nodes that lie on the data's own lattice all need queries, and so will the next blocks'.
  if (!scans) return;
  const bool is_full = wanted_count == tuning.scan_block * tuning.scan_block;
  blocks_to_skip_ =
      is_full && 4 * queries_.size() > 3 * wanted_count ? 7 : 0;  // Fallback: so skip them.
}

void sample_grid(const Interpolator& method, std::span<const double> xs, std::span<const double> ys,
                 GridView out, int threads) {
  const std::size_t block_side = tuning.scan_block;
  const std::size_t width = 8 * block_side;
  const std::size_t across = (xs.size() + width - 1) / width;
  const std::size_t bands = (ys.size() + block_side - 1) / block_side;
  std::vector<std::unique_ptr<GridSampler>> samplers(threads);
  parallel_for(threads, across * bands, [&](std::size_t part, std::size_t worker) {
    if (!samplers[worker]) samplers[worker] = std::make_unique<GridSampler>(method);
    const std::size_t column = part % across * width;
    const std::size_t row = part / across * block_side;
    samplers[worker]->fill(part_of(xs, column, width), part_of(ys, row, block_side),
                           out.from(column, row));
  });
}

}  // namespace tinbench
