#include <fmt/core.h>

#include <bitset>

#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/las/las.hpp"
#include "datasets/las/laz_stream.hpp"
#include "datasets/text/strings.hpp"
#include "platform/step.hpp"

namespace tinbench {
namespace {

using las::Header;
using las::PointView;

/// The header and records of the same file uncompressed. Counts are left to the writer.
Records uncompressed_frame(const Header& header, const Crs& crs) {
  Records frame{.format = Records::Format::las, .head = header.bytes, .wkt = full_wkt(crs)};
  std::array<std::uint32_t, 2> counts{};
  for (const las::Record& record : header.records) {
    if (record.user == "laszip encoded" || record.user == "copc") continue;
    (record.extended ? frame.tail : frame.head) += record.bytes;
    ++counts[record.extended ? 1 : 0];
  }
  poke(frame.head, las::at::point_format, static_cast<std::uint8_t>(header.format));
  poke(frame.head, las::at::record_count, counts[0]);
  if (header.bytes[las::at::version + 1] >= 4) poke(frame.head, las::at::extended_count, counts[1]);
  return frame;
}

class PointDecoder {
 public:
  PointDecoder(const Header& header, const ReadOptions& options, const std::string& path)
      : header_(header), options_(options), path_(path) {
    if (options.classes.empty()) classes_.set();
    for (const int wanted : options.classes) classes_.set(wanted);
  }

  void decode(std::string_view bytes, std::uint64_t index, Dataset& data) {
    const PointView point{bytes, header_.format >= 6};
    if (!classes_[point.classification()] || !has_wanted_return(point)) return;
    if (point.is_withheld() && !options_.keep_withheld) {
      ++withheld;
      return;
    }
    // Older deliveries used this class for withheld points.
    if (point.classification() == 11 && !point.extended && options_.selects_ground()) {
      ++reserved;
      return;
    }
    const auto coordinate = [&](std::size_t axis) {
      const double value =
          peek<std::int32_t>(bytes, 4 * axis) * header_.scale[axis] + header_.offset[axis];
      if (!is_valid_coordinate(value)) {
        throw_input_error(
            path_, fmt::format("point {}: {} {}", index + 1, "xyz"[axis], coordinate_fault(value)));
      }
      return value;
    };
    const Point p{coordinate(0), coordinate(1)};
    if (!options_.frame_holds(p)) return;
    data.add(p, coordinate(2));
    data.classes.push_back(static_cast<std::uint16_t>(point.classification()));
    if (options_.want_labels)
      data.labels["flight-line"].push_back(
          std::to_string(peek<std::uint16_t>(bytes, point.extended ? 20 : 18)));
    if (options_.want_times && header_.has_dates()) {
      const auto seconds = peek<double>(bytes, point.extended ? 22 : 20);
      has_times = has_times || seconds != 0;
      data.times.push_back(to_decimal_year(seconds + header_.time_origin()));
    }
    if (options_.keep_records) {
      data.records.spans.push_back({data.records.bytes.size(),
                                    static_cast<std::uint32_t>(bytes.size()), 0, 0,
                                    data.heights.back()});
      data.records.bytes += bytes;
    }
  }

  std::size_t withheld = 0;
  std::size_t reserved = 0;
  bool has_times = false;  ///< Writers that know no time leave 0.

 private:
  [[nodiscard]] bool has_wanted_return(const PointView& point) const {
    switch (options_.returns) {
      case Returns::first: return point.return_number() <= 1;
      case Returns::last: return point.return_number() >= point.return_count();
      case Returns::single: return point.return_count() <= 1;
      default: return true;
    }
  }

  const Header& header_;
  const ReadOptions& options_;
  const std::string& path_;
  std::bitset<256> classes_;
};

}  // namespace

void read_las_blocks(const std::string& path, const ReadOptions& options, std::size_t block_size,
                     const std::function<void(Dataset&)>& take) {
  const File file = open_file(path);
  const Header header = las::read_header(file.get(), path);
  if (block_size > max_points && header.count > max_points && !options.frame &&
      options.classes.empty()) {
    throw_input_error(path, fmt::format("the header counts {} points, over the limit of {}",
                                        header.count, max_points));
  }
  std::optional<las::LazStream> laz;
  if (header.compressed && header.count > 0) laz.emplace(path, header, options);
  fseeko(file.get(), static_cast<off_t>(header.point_offset), SEEK_SET);

  Dataset empty{.name = path,
                .crs = las::crs_of(header),
                .extra_attributes = {"intensity, returns and the other LAS attributes"}};
  if (options.keep_records) empty.records = uncompressed_frame(header, empty.crs);
  Dataset block = empty;
  if (!header.compressed && !options.filters()) {
    const std::size_t size = std::min<std::uint64_t>(header.count, block_size);
    block.points.reserve(size);
    block.heights.reserve(size);
    block.classes.reserve(size);
  }
  PointDecoder decoder(header, options, path);
  std::string bytes((1 << 20) / header.point_size * header.point_size, '\0');
  for (std::uint64_t done = 0; done < header.count;) {
    const std::size_t wanted =
        std::min<std::uint64_t>(bytes.size() / header.point_size, header.count - done);
    if (std::fread(bytes.data(), header.point_size, wanted, laz ? laz->records() : file.get()) !=
        wanted) {
      throw_input_error(path, laz ? laz->failure() : "the file is truncated");
    }
    Step::advance(static_cast<double>(done) / static_cast<double>(header.count));
    for (std::size_t i = 0; i < wanted; ++i) {
      if (block.points.size() == block_size) {
        take(block);
        block = empty;
      }
      decoder.decode({bytes.data() + i * header.point_size, header.point_size}, done++, block);
    }
  }
  block.leave_out("withheld point*", decoder.withheld, "--withheld keeps them");
  block.leave_out("point* of class 11", decoder.reserved,
                  "it is road surface only from point format 6 on, and --class chooses");
  if (!decoder.has_times) block.times.clear();
  take(block);
}

std::uint64_t count_las_points(const std::string& path) {
  return las::read_header(open_file(path).get(), path).count;
}

Dataset read_las(const std::string& path, const ReadOptions& options) {
  Dataset data;
  read_las_blocks(path, options, max_points + 1, [&](Dataset& block) {
    check_point_count(block.points.size());
    data = std::move(block);
  });
  return data;
}

}  // namespace tinbench
