#include "datasets/store/point_store.hpp"

#include <filesystem>

#include "algorithms/core/partition.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/output.hpp"
#include "datasets/read.hpp"
#include "datasets/read_blocks.hpp"
#include "datasets/write.hpp"

namespace tinbench {
namespace {

constexpr std::size_t cells_per_block = 4;

/// Calls take(index of the first, points) for a spool of `count` points.
template <class Take>
void scan_spool(const RecordFile& spool, std::uint64_t count, std::size_t block_size,
                const Take& take) {
  for (std::uint64_t first = 0; first < count; first += block_size)
    take(first, spool.read<Point3>(first, std::min<std::uint64_t>(block_size, count - first)));
}

}  // namespace

PointStore::PointStore(std::string folder, const std::vector<std::string>& sources,
                       const Options& options)
    : folder_(std::move(folder)), options_(options), records_(folder_ + "/points") {
  if (std::filesystem::exists(folder_ + "/cells")) {
    load();
  } else {
    fill(sources);
    if (!options.keep_order) save();
  }
  for (const Cell& cell : cells_) {
    size_ += cell.count;
    bounds_.add(cell.box.low);
    bounds_.add(cell.box.high);
  }
}

void PointStore::fill(const std::vector<std::string>& sources) {
  // A file without a name goes with the process, however that ends.
  const RecordFile& spool = spool_.emplace(folder_ + "/spool");
  std::filesystem::remove(folder_ + "/spool");
  if (options_.keep_order) std::filesystem::remove(folder_ + "/points");
  std::vector<Point3> rows;
  head_ = read_in_blocks(
      sources, options_.read, cells_per_block * options_.cell_size,
      [&](const Dataset& block) {
        options_.pause();
        rows.clear();
        for (std::size_t i = 0; i < block.points.size(); ++i)
          rows.push_back({block.points[i].x, block.points[i].y, block.heights[i]});
        spool.write(input_size_, rows);
        input_size_ += rows.size();
      },
      [&] { input_size_ = 0; });
  deal(spool);
  if (!options_.keep_order) spool_.reset();
  for (Cell& cell : cells_) merge(cell);
  for (std::size_t i = 1; i < repeats_.size(); ++i)
    repeats_[i].before = repeats_[i - 1].before + std::popcount(repeats_[i - 1].bits);
}

/// A stable counting sort by cell, from the spool into the records.
void PointStore::deal(const RecordFile& spool) {
  // Small data gets small cells, so that it can still be shared out.
  const std::size_t cell_size =
      std::min<std::uint64_t>(options_.cell_size, input_size_ / 100 + 256);
  const Partition partition(input_size_, input_size_ / cell_size + 1, [&](std::uint64_t i) {
    const Point3 p = spool.read<Point3>(i, 1)[0];
    return Point{p.x, p.y};
  });
  const std::size_t block_size = cells_per_block * options_.cell_size;
  cells_.resize(partition.size());
  scan_spool(spool, input_size_, block_size, [&](std::uint64_t /*first*/, const auto& rows) {
    options_.pause();
    for (const Point3 p : rows) ++cells_[partition.cell_of({p.x, p.y})].count;
  });
  for (std::size_t i = 1; i < cells_.size(); ++i)
    cells_[i].first = cells_[i - 1].first + cells_[i - 1].count;
  for (Cell& cell : cells_) cell.count = 0;

  scan_spool(spool, input_size_, block_size, [&](std::uint64_t first, const auto& rows) {
    options_.pause();
    std::vector<std::vector<Record>> runs(cells_.size());
    for (const Point3 p : rows)
      runs[partition.cell_of({p.x, p.y})].push_back({{p.x, p.y}, p.z, first++});
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      records_.write(cells_[i].first + cells_[i].count, runs[i]);
      cells_[i].count += runs[i].size();
    }
  });
  std::erase_if(cells_, [](const Cell& cell) { return cell.count == 0; });
}

/// Repeats always share a cell.
void PointStore::merge(Cell& cell) {
  options_.pause();
  const std::vector<Record> records = read(cell);
  Dataset data{.name = head_.name};
  std::vector<std::uint64_t> indices;
  for (const Record& record : records) {
    data.add(record.p, record.height);
    indices.push_back(record.index);
  }
  cell.box = bounding_box(data.points);
  const Buffer<VertexId> first = merge_heights(data, options_.duplicates, indices);
  std::vector<Record> kept;
  for (VertexId i = 0; i < records.size(); ++i) {
    const auto [p, height, index] = records[i];
    if (first[i] == i) kept.push_back({p, data.heights[i], index});
    if (!options_.keep_order) continue;
    if (data.heights[i] != height)
      spool_->write(index, std::array{Point3{p.x, p.y, data.heights[i]}});
    if (first[i] == i) continue;
    repeats_.resize(input_size_ / 64 + 1);
    repeats_[index / 64].bits |= std::uint64_t{1} << index % 64;
  }
  head_.merged += cell.count - kept.size();
  if (kept.size() < std::exchange(cell.count, kept.size())) records_.write(cell.first, kept);
}

/// The list of cells comes last, and marks the store as finished.
void PointStore::save() const {
  records_.sync();
  write_dataset(head_, folder_ + "/system.tin");
  write_file(folder_ + "/geometry", head_.grid ? bytes_of(std::span(&*head_.grid, 1)) : "");
  write_file(folder_ + "/span", head_.cell_span ? bytes_of(std::span(&*head_.cell_span, 1)) : "");
  write_file(folder_ + "/cells", bytes_of(cells_));
}

void PointStore::load() {
  head_ = read_dataset(folder_ + "/system.tin");
  for (const GridGeometry& geometry : RecordFile(folder_ + "/geometry").read_all<GridGeometry>())
    head_.grid = geometry;
  for (const Point span : RecordFile(folder_ + "/span").read_all<Point>()) head_.cell_span = span;
  cells_ = RecordFile(folder_ + "/cells").read_all<Cell>();
}

std::vector<Box> PointStore::boxes() const {
  std::vector<Box> boxes;
  for (const Cell& cell : cells_) boxes.push_back(cell.box);
  return boxes;
}

std::uint64_t PointStore::number_of(std::uint64_t index) const {
  if (repeats_.empty()) return index;
  const Repeats& near = repeats_[index / 64];
  return index - near.before - std::popcount(near.bits & ((std::uint64_t{1} << index % 64) - 1));
}

void PointStore::for_each_block(const std::function<void(const Dataset&)>& take) const {
  scan_spool(*spool_, input_size_, options_.cell_size, [&](std::uint64_t index, const auto& rows) {
    options_.pause();
    Dataset block;
    for (const Point3 p : rows) {
      if (repeats_.empty() || (repeats_[index / 64].bits >> index % 64 & 1) == 0)
        block.add({p.x, p.y}, p.z);
      ++index;
    }
    take(block);
  });
}

}  // namespace tinbench
