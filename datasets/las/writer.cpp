#include <ctime>
#include <filesystem>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/header.hpp"
#include "datasets/las/las.hpp"
#include "datasets/las/laz_stream.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

namespace at = las::at;

double coordinate(const Dataset& data, std::size_t i, std::size_t axis) {
  return axis == 2 ? data.heights[i] : (axis == 0 ? data.points[i].x : data.points[i].y);
}

std::pair<double, double> range_of(const Dataset& data, std::size_t axis) {
  Box box;
  for (std::size_t i = 0; i < data.points.size(); ++i) box.add({coordinate(data, i, axis), 0});
  return data.points.empty() ? std::pair(0.0, 0.0) : std::pair(box.low.x, box.high.x);
}

/// Sets one axis's scale and offset; returns the furthest that a point moves, if any does.
double choose_scale(const Dataset& data, std::size_t axis, std::string& head) {
  const auto [low, high] = range_of(data, axis);
  const double offset = std::round(low / 2 + high / 2);
  const double reach = std::max(high - offset, offset - low);
  const double noise = 0x1p-50 * std::max(std::abs(low), std::abs(high));
  int digits = 2;
  while (reach * std::pow(10.0, digits) > 2e9) --digits;
  for (;; ++digits) {
    const double scale = 1 / std::pow(10.0, digits);
    double moved = 0;
    for (std::size_t i = 0; i < data.points.size(); ++i) {
      const double value = coordinate(data, i, axis);
      moved =
          std::max(moved, std::abs(std::round((value - offset) / scale) * scale + offset - value));
    }
    if (moved > noise && 10 * reach / scale <= 2e9) continue;
    poke(head, at::scale + 8 * axis, scale);
    poke(head, at::offset + 8 * axis, offset);
    return moved > noise ? moved : 0;
  }
}

void add_record(std::string& head, std::string_view user, std::uint16_t id, std::string_view body) {
  if (body.size() < 2 || body.size() > 65535) return;
  std::string record(las::record_header_size, '\0');
  record.replace(2, user.size(), user);
  poke(record, 18, std::array{id, static_cast<std::uint16_t>(body.size())});
  head += record;
  head += body;
  poke(head, at::record_count, peek<std::uint32_t>(head, at::record_count) + 1);
}

/// Replaces the records that state a CRS. `head` is the header and its variable-length records.
void state_crs(std::string& head, const Crs& crs) {
  constexpr std::string_view projection = "LASF_Projection";
  constexpr std::string_view liblas = "liblas";
  constexpr std::uint16_t wkt_record = 2112;
  std::uint32_t count = 0;
  for (std::size_t start = peek<std::uint16_t>(head, at::header_size); start < head.size();) {
    const std::size_t size = las::record_header_size + peek<std::uint16_t>(head, start + 20);
    const auto is_of = [&](std::string_view user) {
      return head.compare(start + 2, user.size(), user) == 0;
    };
    if (is_of(projection) ||
        (is_of(liblas) && peek<std::uint16_t>(head, start + 18) == wkt_record)) {
      head.erase(start, size);
    } else {
      start += size;
      ++count;
    }
  }
  poke(head, at::record_count, count);

  // Versions before 1.4 define only GeoTIFF keys, and point formats from 6 only WKT.
  const bool as_keys =
      head[at::version + 1] < 4 ||
      (head[at::point_format] < 6 && !crs.code.empty() && crs.vertical_datum.empty());
  char& encoding = head[at::global_encoding];
  encoding = static_cast<char>(as_keys ? encoding & ~las::wkt_bit : encoding | las::wkt_bit);
  if (!as_keys) return add_record(head, projection, wkt_record, full_wkt(crs) + '\0');
  const auto [keys, doubles, ascii] = geotiff_keys_for(crs);
  add_record(head, projection, 34735, keys);
  add_record(head, projection, 34736, doubles);
  add_record(head, projection, 34737, ascii);
  // Keys name a vertical datum only by its code. libLAS and PDAL keep the rest in this record.
  if (!crs.vertical_datum.empty() &&
      !is_same_datum(crs_from_geotiff_keys(keys, doubles, ascii).vertical_datum,
                     crs.vertical_datum))
    add_record(head, liblas, wkt_record, full_wkt(crs) + '\0');
}

/// Fills in the system identifier and the day of creation, where they are blank.
void sign(std::string& head, std::string_view operation) {
  if (head[at::system] == '\0') head.replace(at::system, operation.size(), operation);
  if (peek<std::uint16_t>(head, at::creation + 2) != 0) return;
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  gmtime_r(&now, &date);
  poke(head, at::creation,
       std::array{static_cast<std::uint16_t>(date.tm_yday + 1),
                  static_cast<std::uint16_t>(date.tm_year + 1900)});
}

/// `steps` holds the lowest and the highest stored integer of each axis.
void set_bounds(std::string& head,
                const std::array<std::pair<std::int32_t, std::int32_t>, 3>& steps) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto value = [&](std::int32_t count) {
      return count * peek<double>(head, at::scale + 8 * axis) +
             peek<double>(head, at::offset + 8 * axis);
    };
    const auto [low, high] = std::minmax({value(steps[axis].first), value(steps[axis].second)});
    poke(head, at::bounds + 16 * axis, std::array{high, low});
  }
}

/// The header of a LAS 1.4 file in point format 6, without CRS, scales or counts.
std::string new_head(bool has_times) {
  std::string head = "LASF";
  head.resize(at::end);
  head.replace(at::software, 8, "tinbench");
  if (has_times) head[at::global_encoding] = las::standard_time_bit;
  poke(head, at::version, std::array<std::uint8_t, 2>{1, 4});
  poke(head, at::header_size, std::uint16_t{at::end});
  poke(head, at::point_format, std::uint8_t{6});
  poke(head, at::point_size, std::uint16_t{30});
  return head;
}

double to_gps_time(double year) {
  const auto start_of = [](double whole) {
    std::tm date{.tm_mday = 1, .tm_year = static_cast<int>(whole) - 1900};
    return static_cast<double>(timegm(&date));
  };
  const double whole = std::floor(std::clamp(year, 0.0, 1e6));
  return start_of(whole) + (year - whole) * (start_of(whole + 1) - start_of(whole)) -
         las::gps_epoch;
}

void set_counts(std::string& head, std::uint64_t count,
                const std::array<std::uint64_t, 16>& by_return) {
  const bool legacy = peek<std::uint8_t>(head, at::point_format) < 6;
  poke(head, at::point_offset, static_cast<std::uint32_t>(head.size()));
  poke(head, at::legacy_count, static_cast<std::uint32_t>(legacy ? count : 0));
  for (std::size_t r = 0; r < 5; ++r) {
    poke(head, at::legacy_returns + 4 * r,
         static_cast<std::uint32_t>(legacy ? by_return[r + 1] : 0));
  }
  // Waveforms are not carried over.
  head[at::global_encoding] = static_cast<char>(head[at::global_encoding] & ~2);
  if (peek<std::uint16_t>(head, at::header_size) >= at::extended_start &&
      head[at::version + 1] >= 3) {
    poke(head, at::waveform_start, std::uint64_t{0});
  }
  if (head[at::version + 1] < 4) return;
  const bool has_tail = peek<std::uint32_t>(head, at::extended_count) > 0;
  poke(head, at::extended_start,
       has_tail ? head.size() + count * peek<std::uint16_t>(head, at::point_size) : 0);
  poke(head, at::count, count);
  for (std::size_t r = 0; r < 15; ++r) poke(head, at::returns + 8 * r, by_return[r + 1]);
}

/// Returns the furthest that a point moves.
double write_points(const Dataset& data, const std::string& path) {
  const bool kept = data.records.format == Records::Format::las;
  std::string head = kept ? data.records.head : new_head(!data.times.empty());
  if (!kept || data.records.wkt != full_wkt(data.crs)) state_crs(head, data.crs);
  double moved = 0;
  for (std::size_t axis = 0; axis < 3 && !kept; ++axis)
    moved = std::max(moved, choose_scale(data, axis, head));
  sign(head, kept ? "MODIFICATION" : "OTHER");

  OutputFile out(path);
  out.write(head);
  std::array<std::uint64_t, 16> by_return{};
  std::array<std::pair<std::int32_t, std::int32_t>, 3> range{};
  std::string record(30, '\0');
  record[14] = 0x11;  // The first return of one.
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    if (kept) {
      record.assign(data.records.bytes, data.records.spans[i].begin, data.records.spans[i].size);
    } else {
      if (!data.classes.empty())
        poke<std::uint8_t>(record, 16, static_cast<std::uint8_t>(data.classes[i] % no_class));
      if (!data.times.empty()) poke(record, 22, to_gps_time(data.times[i]));
    }
    for (std::size_t axis = kept ? 2 : 0; axis < 3; ++axis) {
      const double steps =
          std::round((coordinate(data, i, axis) - peek<double>(head, at::offset + 8 * axis)) /
                     peek<double>(head, at::scale + 8 * axis));
      if (!(steps >= -0x1p31 && steps < 0x1p31))
        throw_input_error(path, fmt::format("point {} does not fit the file's scale", i + 1));
      poke(record, 4 * axis, static_cast<std::int32_t>(steps));
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto steps = peek<std::int32_t>(record, 4 * axis);
      auto& [low, high] = range[axis];
      low = i == 0 ? steps : std::min(low, steps);
      high = i == 0 ? steps : std::max(high, steps);
    }
    ++by_return[las::PointView{record, head[at::point_format] >= 6}.return_number()];
    out.write(record);
  }
  if (kept) out.write(data.records.tail);
  set_counts(head, data.points.size(), by_return);
  set_bounds(head, range);
  out.patch(0, head);
  out.commit();
  return moved;
}

WriteNotes notes_on_moving(double moved, const std::string& path) {
  if (moved == 0) return {};
  return {fmt::format("{}: LAS stores 32-bit integers, so coordinates moved by up to {:.2g}", path,
                      moved)};
}

}  // namespace

WriteNotes write_las(const Dataset& data, const std::string& path,
                     const WriteOptions& /*options*/) {
  return notes_on_moving(write_points(data, path), path);
}

WriteNotes write_laz(const Dataset& data, const std::string& path,
                     const WriteOptions& /*options*/) {
  if (path.ends_with(".gz"))
    throw_input_error(path, "LAZ is compressed already; leave out the .gz");
  check_output(path);
  const ScratchFolder scratch(path);
  const std::string plain = scratch.path() + "/points";
  const double moved = write_points(data, plain);
  las::compress(plain, scratch.path() + "/" + std::filesystem::path(path).filename().string(),
                path);
  std::filesystem::remove(plain);
  scratch.publish();
  return notes_on_moving(moved, path);
}

}  // namespace tinbench
