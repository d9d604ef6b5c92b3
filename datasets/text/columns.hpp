#pragma once

// Which column of a text table holds what.

#include <array>

#include "datasets/dataset.hpp"
#include "datasets/text/dialect.hpp"

namespace tinbench::text {

struct Columns {
  static constexpr std::size_t absent = static_cast<std::size_t>(-1);
  enum Role : std::uint8_t { x, y, z, time };

  std::array<std::size_t, 4> of{absent, absent, absent, absent};
  bool degrees = false;       ///< The header names longitude and latitude.
  bool depths = false;        ///< It names the third coordinate a depth.
  bool ellipsoidal = false;   ///< It says that heights are above the ellipsoid.
  bool free_tail = false;     ///< A description ends the row, and may hold anything.
  std::string repeated_name;  ///< If the header names x or y twice.
  std::string note;
};

/// Finds the columns by their names; returns nothing unless there are an x and a y. `data` is a
/// row of data, with a value in every column that has any.
std::optional<Columns> columns_from_header(const Row& header, const Row& data, Dialect dialect);

/// Each column's name. Where spaces separate the fields, a bracketed unit joins the name before it.
std::vector<std::string> titles_in(const Row& header);

/// The unit of length that a column's name ends with, as in "Z (ft)" or "elev_m".
Unit unit_in_title(std::string title);

/// Whether the first of these rows is 0,1,2 or 1,2,3, and unlike the others in spelling or size.
bool numbers_the_columns(const std::vector<Row>& rows, Dialect dialect);

/// Finds the columns from the option --columns. `header` may be empty.
Columns columns_from_option(std::string_view option, const Row& header, std::string_view file);

/// Takes the columns as x, y and z from the left. Throws InputError if the rows look like a
/// survey's, whose order cannot be known.
Columns columns_from_position(const std::vector<Row>& rows, Dialect dialect, std::string_view file);

}  // namespace tinbench::text
