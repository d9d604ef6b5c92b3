#pragma once

// Triangles as a bare table of indices, as SciPy, MATLAB, Qhull and Delaunator give them.

#include "datasets/dataset.hpp"

namespace tinbench {

/// The numbers of a table, before their meaning is known.
struct IndexRows {
  struct Row {
    std::size_t begin;
    std::size_t size;
    std::size_t line;  ///< 0 in a binary file.
  };
  std::vector<std::int64_t> numbers;
  std::vector<Row> rows;
  bool may_have_header = false;  ///< The first row may be the numbers of the columns.
};

/// Reads lines of whole numbers, lists of them in brackets, or a JSON object with such a list under
/// "triangles", "simplices", "faces", "cells" or "indices". Throws InputError.
IndexRows parse_index_rows(std::string_view text, const std::string& file);

/// Gives the points the triangles of a table. It works out the table's layout, and whether indices
/// start at 0 or at 1, and says so in the notes. The result keeps the name of the points. Throws
/// InputError.
Dataset mesh_over(IndexRows table, Dataset points, const std::string& file);

}  // namespace tinbench
