#include "datasets/meshes/index_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "algorithms/core/predicates.hpp"
#include "datasets/io/input.hpp"
#include "datasets/meshes/face_list.hpp"

namespace tinbench {
namespace {

class IndexedMesh {
 public:
  IndexedMesh(IndexRows table, Dataset points, const std::string& file)
      : table_(std::move(table)), rows_(table_.rows), mesh_(std::move(points)), file_(file) {
    mesh_.faces.reset();
    mesh_.notes.clear();
    mesh_.left_out.clear();
    mesh_.triangle_attributes.clear();
  }

  Dataset run() && {
    drop_header();
    if (!rows_.empty()) find_layout();
    if (table_.may_have_header && starts_with_column_numbers()) {
      mesh_.notes.emplace_back(
          "its first row, 0 1 2, fits no other triangle, and is taken for a header");
      rows_.erase(rows_.begin());
    }
    const std::int64_t base = choose_base();
    mesh_.notes.push_back(
        fmt::format("read as indices into {}, numbered from {}", mesh_.name, base));
    FaceList faces;
    std::vector<VertexId> nodes;
    for (const Row& row : rows_) {
      nodes.clear();
      for (const std::int64_t index : numbers_of(row)) {
        if (index < base || index - base >= std::ssize(mesh_.points))
          fail(row,
               fmt::format("vertex index {} is out of range: {} has {} points, numbered from {}",
                           index, mesh_.name, mesh_.points.size(), base));
        nodes.push_back(static_cast<VertexId>(index - base));
      }
      faces.add_element(nodes, 3, mesh_);
    }
    faces.move_into(mesh_);
    return std::move(mesh_);
  }

 private:
  using Row = IndexRows::Row;

  [[noreturn]] void fail(const Row& row, std::string_view cause) const {
    if (row.line > 0) throw_input_error(file_, row.line, cause);
    throw_input_error(file_, fmt::format("row {}: {}", &row - rows_.data(), cause));
  }

  [[nodiscard]] std::span<const std::int64_t> numbers_of(const Row& row) const {
    return std::span(table_.numbers).subspan(row.begin, row.size);
  }

  [[nodiscard]] bool counts_from_zero(const Row& row) const {
    std::int64_t next = 0;
    return std::ranges::all_of(numbers_of(row), [&](std::int64_t n) { return n == next++; });
  }

  /// A first row that is shorter than the next counts the triangles, or numbers the columns.
  void drop_header() {
    if (rows_.empty() || (rows_.size() > 1 ? rows_[0].size >= rows_[1].size : rows_[0].size > 1))
      return;
    const std::int64_t count = numbers_of(rows_[0])[0];
    const bool is_count = count + 1 == std::ssize(rows_) ||
                          (rows_.size() == 2 && 3 * count == std::ssize(numbers_of(rows_[1])));
    if (!is_count && !(rows_[0].size > 2 && counts_from_zero(rows_[0])))
      fail(rows_[0],
           fmt::format("this is no triangle, and {} is not the number of rows below it, {}", count,
                       rows_.size() - 1));
    rows_.erase(rows_.begin());
    table_.may_have_header = false;
  }

  /// Leaves one row for each triangle, which holds its nodes alone.
  void find_layout() {
    const std::size_t width = rows_[0].size;
    for (const Row& row : rows_) {
      if (row.size != width)
        fail(row, fmt::format("this row has {} numbers, but the first has {}", row.size, width));
    }
    if (width == 1 || (rows_.size() == 1 && width > 4)) return split_flat_list();
    std::int64_t next = numbers_of(rows_[0])[0];
    const bool is_numbered =
        width > 3 && (next == 0 || next == 1) &&
        std::ranges::all_of(rows_, [&](const Row& row) { return numbers_of(row)[0] == next++; });
    const auto all_rows = [&](const auto& test) {
      return width == 4 &&
             std::ranges::all_of(rows_, [&](const Row& row) { return test(numbers_of(row)); });
    };
    if (is_numbered || all_rows([](auto row) { return row[0] == 3; })) {
      for (Row& row : rows_) row = {row.begin + 1, width >= 7 ? 6U : 3U, row.line};
    } else if (all_rows([](auto row) { return row[0] == row[3]; })) {
      for (Row& row : rows_) row.size = 3;
    } else if (rows_.size() == 3 && width != 3) {
      transpose();
    } else if (width != 3 && width != 6) {
      fail(rows_[0], fmt::format("its rows have {} numbers, but a triangle has 3 or 6", width));
    }
  }

  /// The indices follow each other, perhaps each three after their count, as in VTK.
  void split_flat_list() {
    const std::vector<Row> old = std::exchange(rows_, {});
    const std::size_t begin = old[0].begin;
    const std::size_t size = table_.numbers.size() - begin;
    bool is_counted = size % 4 == 0;
    for (std::size_t i = 0; i < size; i += 4)
      is_counted = is_counted && table_.numbers[begin + i] == 3;
    for (std::size_t i = is_counted ? 1 : 0; i < size; i += is_counted ? 4 : 3)
      rows_.push_back({begin + i, 3, old[std::min(i, old.size() - 1)].line});
    if (!is_counted && size % 3 != 0)
      fail(rows_.back(), fmt::format("the list has {} indices, which is no multiple of 3", size));
  }

  void transpose() {
    const std::vector<Row> old = std::exchange(rows_, {});
    std::vector<std::int64_t> numbers;
    for (std::size_t i = 0; i < old[0].size; ++i) {
      rows_.push_back({numbers.size(), 3, old[0].line});
      for (const Row& row : old) numbers.push_back(numbers_of(row)[i]);
    }
    table_.numbers = std::move(numbers);
  }

  [[nodiscard]] Point point_at(std::int64_t index) const {
    return index >= 0 && index < std::ssize(mesh_.points) ? mesh_.points[index] : Point{0, 0};
  }

  /// pandas heads its columns 0, 1, 2. A real triangle of those shares an edge with another, and
  /// lies across every such edge from it.
  [[nodiscard]] bool starts_with_column_numbers() const {
    if (rows_.size() < 2 || rows_[0].size != 3 || !counts_from_zero(rows_[0])) return false;
    bool has_neighbour = false;
    for (const Row& row : std::span(rows_).subspan(1)) {
      const std::span<const std::int64_t> v = numbers_of(row);
      for (std::size_t k = 0; k < 3; ++k) {
        const auto [a, b, apex] = std::array{v[k], v[(k + 1) % 3], v[(k + 2) % 3]};
        if (std::max(a, b) > 2 || std::min(a, b) < 0) continue;
        if (orientation(point_at(a), point_at(b), point_at(apex)) ==
            orientation(point_at(a), point_at(b), point_at(3 - a - b)))
          return true;
        has_neighbour = true;
      }
    }
    return !has_neighbour;
  }

  /// If neither the first point nor the last is used, the reading with the shorter edges wins.
  [[nodiscard]] std::int64_t choose_base() const {
    bool has_last = false;
    std::array<double, 2> lengths{};
    for (const Row& row : rows_) {
      const std::span<const std::int64_t> v = numbers_of(row);
      if (std::ranges::count(v, 0) > 0) return 0;
      has_last = has_last || std::ranges::count(v, std::ssize(mesh_.points)) > 0;
      for (const int base : {0, 1}) {
        for (std::size_t k = 0; k < 3; ++k)
          lengths[base] +=
              std::sqrt(squared_length(point_at(v[k] - base) - point_at(v[(k + 1) % 3] - base)));
      }
    }
    return has_last || lengths[1] < lengths[0] ? 1 : 0;
  }

  IndexRows table_;
  std::vector<Row>& rows_;
  Dataset mesh_;
  const std::string& file_;
};

}  // namespace

Dataset mesh_over(IndexRows table, Dataset points, const std::string& file) {
  return IndexedMesh(std::move(table), std::move(points), file).run();
}

}  // namespace tinbench
