#include "datasets/las/header.hpp"

#include <fmt/core.h>

#include "datasets/gis/crs.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"

namespace tinbench::las {
namespace {

class HeaderReader {
 public:
  HeaderReader(std::FILE* file, const std::string& name) : file_(file), name_(name) {
    if (fseeko(file, 0, SEEK_END) != 0)
      throw_input_error(name, "cannot read it: " + system_error_text());
    size_ = ftello(file);
  }

  Header run() && {
    if (size_ < 4 || read(0, 4, "the signature") != "LASF") {
      throw_input_error(name_, "this is not a LAS file: it does not start with LASF");
    }
    const std::string start = read(0, at::waveform_start, "the header");
    const int minor = peek<std::uint8_t>(start, at::version + 1);
    if (start[at::version] != 1 || minor > 5) {
      throw_input_error(name_, fmt::format("LAS {}.{} is not read; 1.0 to 1.5 are",
                                           peek<std::uint8_t>(start, at::version), minor));
    }
    const std::size_t header_size = peek<std::uint16_t>(start, at::header_size);
    if (header_size < (minor == 5 ? at::end_of_1_5 : (minor == 4 ? at::end : at::waveform_start)))
      throw_input_error(name_, "the header's size is too small for its version");
    header_.bytes = read(0, header_size, "the header");
    read_layout(minor);
    read_records(header_size, field<std::uint32_t>(at::record_count), false);
    std::uint64_t end = size_;
    if (minor >= 4 && field<std::uint32_t>(at::extended_count) > 0) {
      end = field<std::uint64_t>(at::extended_start);
      read_records(end, field<std::uint32_t>(at::extended_count), true);
    }
    if (header_.point_offset < header_size || header_.point_offset > end) {
      throw_input_error(
          name_, "the points are said to start outside the file; it is truncated or damaged");
    }
    const std::uint64_t room = (end - header_.point_offset) / header_.point_size;
    if (!header_.compressed &&
        (header_.count > room || (header_.count == 0 && room > 0 && minor != 3))) {
      throw_input_error(
          name_,
          fmt::format(
              "the header counts {} points, but the file holds {}; it is truncated or damaged",
              header_.count, room));
    }
    return std::move(header_);
  }

 private:
  template <class T>
  [[nodiscard]] T field(std::size_t offset) const {
    return peek<T>(header_.bytes, offset);
  }

  std::string read(std::uint64_t offset, std::uint64_t count, std::string_view what) {
    if (offset > size_ || count > size_ - offset)
      throw_input_error(name_, fmt::format("the file is truncated: it ends within {}", what));
    std::string bytes(count, '\0');
    if (fseeko(file_, static_cast<off_t>(offset), SEEK_SET) != 0 ||
        std::fread(bytes.data(), 1, count, file_) != count) {
      throw_input_error(name_, "cannot read it: " + system_error_text());
    }
    return bytes;
  }

  void read_layout(int minor) {
    constexpr std::array<std::size_t, 11> least_size{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
    header_.format = field<std::uint8_t>(at::point_format) & 63;
    header_.compressed = field<std::uint8_t>(at::point_format) > 63;
    header_.point_size = field<std::uint16_t>(at::point_size);
    header_.point_offset = field<std::uint32_t>(at::point_offset);
    header_.count = minor >= 4 ? field<std::uint64_t>(at::count) : 0;
    if (header_.count == 0) header_.count = field<std::uint32_t>(at::legacy_count);
    header_.scale = field<std::array<double, 3>>(at::scale);
    header_.offset = field<std::array<double, 3>>(at::offset);
    if (header_.format > 10)
      throw_input_error(name_,
                        fmt::format("point format {} is not read; 0 to 10 are", header_.format));
    if (header_.point_size < least_size[header_.format]) {
      throw_input_error(name_, fmt::format("{} bytes are too few for a point of format {}",
                                           header_.point_size, header_.format));
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (header_.scale[axis] == 0 || !std::isfinite(header_.scale[axis] + header_.offset[axis])) {
        throw_input_error(
            name_,
            fmt::format("the header's {} scale or offset is zero or not finite", "xyz"[axis]));
      }
    }
  }

  void read_records(std::uint64_t offset, std::uint32_t count, bool extended) {
    constexpr std::uint16_t waveforms = 65535;
    const std::size_t head_size = extended ? extended_header_size : record_header_size;
    // Some writers count more records than they store.
    for (; count > 0 && (extended || offset + head_size <= header_.point_offset); --count) {
      const std::string head = read(offset, head_size, "a variable-length record");
      const std::uint64_t size =
          extended ? peek<std::uint64_t>(head, 20) : peek<std::uint16_t>(head, 20);
      if (size > size_)
        throw_input_error(name_, "the file is truncated: it ends within a variable-length record");
      const auto id = peek<std::uint16_t>(head, 18);
      if (id != waveforms) {
        header_.records.push_back({head.substr(2, strnlen(&head[2], 16)), id, extended,
                                   read(offset, head_size + size, "a variable-length record")});
      }
      offset += head_size + size;
    }
  }

  std::FILE* file_;
  const std::string& name_;
  std::uint64_t size_;
  Header header_;
};

}  // namespace

std::string_view Header::body_of(std::string_view user, std::uint16_t id) const {
  const auto found =
      std::ranges::find_if(records, [&](const Record& r) { return r.user == user && r.id == id; });
  return found != records.end() ? found->body() : std::string_view();
}

bool Header::has_dates() const {
  return format != 0 && format != 2 && (bytes[at::global_encoding] & 1) != 0;
}

double Header::time_origin() const {
  constexpr char has_time_offset = 0x40;
  const bool is_offset =
      bytes[at::version + 1] >= 5 && (bytes[at::global_encoding] & has_time_offset) != 0;
  return is_offset ? gps_epoch - 1e9 + 1e6 * peek<std::uint16_t>(bytes, at::time_offset)
                   : gps_epoch;
}

Header read_header(std::FILE* file, const std::string& name) {
  return HeaderReader(file, name).run();
}

Crs crs_of(const Header& header) {
  constexpr std::string_view projection = "LASF_Projection";
  const auto from_wkt = [&](std::string_view user) {
    const std::string_view body = header.body_of(user, 2112);
    const std::string wkt(body.substr(0, body.find('\0')));
    return wkt.empty() ? Crs{} : crs_from_wkt(wkt);
  };
  const std::string_view keys = header.body_of(projection, 34735);
  Crs by_keys;
  if (!keys.empty()) {
    by_keys = crs_from_geotiff_keys(keys, header.body_of(projection, 34736),
                                    header.body_of(projection, 34737));
  }
  Crs by_wkt = from_wkt(projection);
  const bool has_own_wkt = !by_wkt.horizontal.name.empty();
  if (!has_own_wkt) by_wkt = from_wkt("liblas");
  // A bit says which kind of record rules. The other fills in what that one lacks.
  const bool wkt_rules = has_own_wkt && (header.bytes[at::global_encoding] & wkt_bit) != 0
                             ? !by_wkt.wkt.empty() || by_keys.wkt.empty()
                             : by_keys.wkt.empty();
  Crs crs = wkt_rules ? by_wkt : by_keys;
  const Crs& other = wkt_rules ? by_keys : by_wkt;
  if (crs.horizontal.name.empty()) crs.horizontal = other.horizontal;
  if (crs.vertical.name.empty()) crs.vertical = other.vertical;
  if (crs.vertical_datum.empty() && (crs.code == other.code || other.wkt.empty()))
    crs.vertical_datum = other.vertical_datum;
  return crs;
}

}  // namespace tinbench::las
