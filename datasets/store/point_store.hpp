#pragma once

#include <functional>

#include "datasets/dataset.hpp"
#include "datasets/read_options.hpp"
#include "datasets/store/record_file.hpp"

namespace tinbench {

/// An out-of-core point set: on disk, with repeats merged, and grouped into spatial cells.
class PointStore {
 public:
  struct Record {
    Point p;
    double height;
    std::uint64_t index;  ///< Its index in the input, counting repeats.
  };
  struct Cell {
    Box box;
    std::uint64_t first = 0;  ///< The position of its first record in the store.
    std::uint64_t count = 0;
  };
  struct Options {
    ReadOptions read;
    DuplicateRule duplicates = DuplicateRule::first;
    std::size_t cell_size =
        32768;                ///< About the most points in a cell; building takes 1 KB for each.
    bool keep_order = false;  ///< Needed by number_of() and for_each_block(); prevents resuming.
    void (*pause)() = [] {};  ///< Called between blocks; it may throw.
  };

  /// Opens the finished store in `folder`, or else fills it. Throws as read_in_blocks() does.
  PointStore(std::string folder, const std::vector<std::string>& sources, const Options& options);

  /// The dataset's metadata, without its points.
  [[nodiscard]] const Dataset& head() const { return head_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] std::span<const Cell> cells() const { return cells_; }
  [[nodiscard]] std::vector<Box> boxes() const;
  [[nodiscard]] std::vector<Record> read(const Cell& cell) const {
    return records_.read<Record>(cell.first, cell.count);
  }
  [[nodiscard]] Record at(std::uint64_t place) const { return records_.read<Record>(place, 1)[0]; }

  /// Passes the distinct points to `take` in input order. number_of() maps an input index to a
  /// position in that sequence.
  void for_each_block(const std::function<void(const Dataset&)>& take) const;
  [[nodiscard]] std::uint64_t number_of(std::uint64_t index) const;

 private:
  void fill(const std::vector<std::string>& sources);
  void deal(const RecordFile& spool);
  void merge(Cell& cell);
  void save() const;
  void load();

  /// Which of 64 input points are repeats, and how many repeats come before them.
  struct Repeats {
    std::uint64_t bits = 0;
    std::uint64_t before = 0;
  };

  std::string folder_;
  Options options_;
  RecordFile records_;
  std::optional<RecordFile> spool_;  ///< The points in the input's order.
  Dataset head_;
  std::vector<Cell> cells_;
  std::uint64_t input_size_ = 0;
  std::uint64_t size_ = 0;
  Box bounds_;
  std::vector<Repeats> repeats_;  ///< Empty if there are none.
};

}  // namespace tinbench
