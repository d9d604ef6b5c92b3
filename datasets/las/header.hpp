#pragma once

// The layout of LAS 1.0 to 1.5, point formats 0 to 10.

#include <array>
#include <cstdio>
#include <string>
#include <vector>

#include "datasets/dataset.hpp"

namespace tinbench::las {

/// Byte offsets in the public header.
namespace at {
constexpr std::size_t global_encoding = 6;
constexpr std::size_t version = 24;
constexpr std::size_t system = 26;
constexpr std::size_t software = 58;
constexpr std::size_t creation = 90;  ///< The day of the year, and the year.
constexpr std::size_t header_size = 94;
constexpr std::size_t point_offset = 96;
constexpr std::size_t record_count = 100;
constexpr std::size_t point_format = 104;
constexpr std::size_t point_size = 105;
constexpr std::size_t legacy_count = 107;
constexpr std::size_t legacy_returns = 111;
constexpr std::size_t scale = 131;
constexpr std::size_t offset = 155;
constexpr std::size_t bounds = 179;
constexpr std::size_t waveform_start = 227;
constexpr std::size_t extended_start = 235;
constexpr std::size_t extended_count = 243;
constexpr std::size_t count = 247;
constexpr std::size_t returns = 255;
constexpr std::size_t end = 375;
constexpr std::size_t time_offset = 391;
constexpr std::size_t end_of_1_5 = 393;
}  // namespace at

/// Bits of the global encoding.
constexpr char standard_time_bit = 1;
constexpr char wkt_bit = 16;

constexpr std::size_t record_header_size = 54;
constexpr std::size_t extended_header_size = 60;

/// A variable-length record.
struct Record {
  std::string user;
  std::uint16_t id;
  bool extended;
  std::string bytes;  ///< The whole record, including its header.

  [[nodiscard]] std::string_view body() const {
    return std::string_view(bytes).substr(extended ? extended_header_size : record_header_size);
  }
};

struct Header {
  std::string bytes;  ///< The public header as stored.
  int format = 0;
  bool compressed = false;
  std::size_t point_size = 0;
  std::uint64_t point_offset = 0;
  std::uint64_t count = 0;
  std::array<double, 3> scale{};
  std::array<double, 3> offset{};
  std::vector<Record> records;

  /// The body of a variable-length record; empty if there is no such record.
  [[nodiscard]] std::string_view body_of(std::string_view user, std::uint16_t id) const;
  /// Whether GPS times count from 1980, and not from the start of some week.
  [[nodiscard]] bool has_dates() const;
  /// Seconds from 1970 to the zero of its GPS times. Requires: has_dates().
  [[nodiscard]] double time_origin() const;
};

/// Reads the header and records, and checks every count against the size of the file.
Header read_header(std::FILE* file, const std::string& name);

/// The CRS, from the WKT record or the GeoTIFF keys.
Crs crs_of(const Header& header);

/// The fields of one point that we use.
struct PointView {
  std::string_view bytes;
  bool extended;  ///< Formats 6 to 10.

  [[nodiscard]] int byte(std::size_t i) const { return static_cast<std::uint8_t>(bytes[i]); }
  [[nodiscard]] int return_number() const { return byte(14) & (extended ? 15 : 7); }
  [[nodiscard]] int return_count() const { return extended ? byte(14) >> 4 : (byte(14) >> 3) & 7; }
  [[nodiscard]] int classification() const { return extended ? byte(16) : byte(15) & 31; }
  [[nodiscard]] bool is_withheld() const { return (byte(15) & (extended ? 4 : 128)) != 0; }
};

/// Seconds from 1970 to the zero of adjusted standard GPS time, leap seconds aside.
constexpr double gps_epoch = 315964800.0 + 1e9;

}  // namespace tinbench::las
