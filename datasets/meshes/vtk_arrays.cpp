#include "datasets/meshes/vtk_arrays.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <utility>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::vtk {

/// Bytes as they are, or in base64, which writers may pad and restart after an array's header.
class ArrayFile::Stream {
 public:
  Stream(std::string_view rest, bool is_base64) : rest_(rest), is_base64_(is_base64) {}

  /// The next `size` bytes; nothing if the data ends first, or is not base64.
  std::optional<std::string> take(std::size_t size) {
    if (size > rest_.size()) return std::nullopt;
    if (!is_base64_) return std::string(std::exchange(rest_, rest_.substr(size)).substr(0, size));
    std::string bytes;
    for (; bytes.size() < size && !rest_.empty(); rest_.remove_prefix(1)) {
      const char c = rest_.front();
      if (c == '=') held_ = 0;
      if (c == '=' || (c >= 0 && c <= ' ')) continue;
      const int digit = digit_of(c);
      if (digit < 0) break;
      bits_ = bits_ << 6 | static_cast<unsigned>(digit);
      held_ += 6;
      if (held_ < 8) continue;
      held_ -= 8;
      bytes += static_cast<char>(bits_ >> held_);
    }
    return bytes.size() == size ? std::optional(std::move(bytes)) : std::nullopt;
  }

 private:
  static int digit_of(char c) {
    if (c >= 'A' && c <= 'Z') return c - 'A';
    if (c >= 'a' && c <= 'z') return c - 'a' + 26;
    if (c >= '0' && c <= '9') return c - '0' + 52;
    return c == '+' ? 62 : (c == '/' ? 63 : -1);
  }

  std::string_view rest_;
  bool is_base64_;
  unsigned bits_ = 0;
  unsigned held_ = 0;  ///< How many of the lowest bits are not yet part of a byte.
};

ArrayFile::ArrayFile(std::string_view bytes, const std::string& file)
    : markup_(bytes), file_(file) {
  // Appended data starts after an underscore, and may hold bytes that XML does not allow.
  const std::size_t mark = bytes.find('_', bytes.find('>', bytes.find("<AppendedData")));
  std::string markup(bytes.substr(0, mark));
  if (mark != std::string_view::npos) {
    markup_ = bytes.substr(0, mark);
    appended_ = bytes.substr(mark + 1);
    markup += "</AppendedData></VTKFile>";
  }
  if (const pugi::xml_parse_result parsed = document_.load_buffer(markup.data(), markup.size());
      !parsed)
    throw_input_error(file, line_at(parsed.offset),
                      fmt::format("the XML is truncated or damaged ({})", parsed.description()));
  if (!root()) throw_input_error(file, "expected a VTKFile element");
  size_type_.big_endian = std::string_view(root().attribute("byte_order").value()) == "BigEndian";
  if (std::string_view(root().attribute("header_type").value()) == "UInt64") size_type_.size = 8;
}

std::size_t ArrayFile::line_at(std::ptrdiff_t offset) const {
  return 1 + std::ranges::count(markup_.substr(0, std::max<std::ptrdiff_t>(offset, 0)), '\n');
}

void ArrayFile::fail(pugi::xml_node node, std::string_view cause) const {
  throw_input_error(file_, line_at(node.offset_debug()), cause);
}

std::vector<double> ArrayFile::read_text(pugi::xml_node array, std::size_t count) const {
  constexpr std::string_view blanks = " \t\r\n";
  std::vector<double> values;
  const std::string_view text = array.text().get();
  for (std::size_t at = text.find_first_not_of(blanks); at != std::string_view::npos;) {
    const std::string_view word = text.substr(at, text.find_first_of(blanks, at) - at);
    const std::optional<double> value = parse_number(word);
    if (!value) fail(array, "this array holds " + excerpt(word) + ", which is not a number");
    values.push_back(*value);
    at = text.find_first_not_of(blanks, at + word.size());
  }
  if (values.size() != count)
    fail(array, fmt::format("this array has {} numbers, not {}", values.size(), count));
  return values;
}

std::string ArrayFile::read_block(Stream& stream, pugi::xml_node array, std::size_t size) const {
  constexpr std::size_t best_deflate_ratio = 1032;
  const auto require = [&](bool holds) {
    if (!holds) fail(array, "this array is truncated or damaged");
  };
  const auto take = [&](std::size_t count) {
    std::optional<std::string> bytes = stream.take(count);
    require(bytes.has_value());
    return std::move(bytes).value_or("");
  };
  const auto take_size = [&] {
    return static_cast<std::size_t>(std::min(size_type_.decode(take(size_type_.size)), 0x1p48));
  };
  const std::string_view compressor = root().attribute("compressor").value();
  if (compressor.empty()) {
    require(take_size() == size);
    return take(size);
  }
  if (compressor != "vtkZLibDataCompressor")
    fail(root(), excerpt(compressor) + " is not read; save it with zlib, or uncompressed");

  const std::size_t blocks = take_size();
  const std::size_t block_size = take_size();
  take_size();  // That of the last block, which follows from the whole.
  std::vector<std::size_t> packed_sizes;
  while (packed_sizes.size() < blocks) packed_sizes.push_back(take_size());
  std::string bytes;
  for (const std::size_t packed_size : packed_sizes) {
    const std::string packed = take(packed_size);
    const std::size_t start = bytes.size();
    uLongf length = std::min(block_size, size - start);
    require(length / best_deflate_ratio <= packed_size);
    bytes.resize(start + length);
    require(uncompress(reinterpret_cast<Bytef*>(bytes.data() + start), &length,
                       reinterpret_cast<const Bytef*>(packed.data()), packed_size) == Z_OK &&
            start + length == bytes.size());
  }
  require(bytes.size() == size);
  return bytes;
}

std::vector<double> ArrayFile::read(pugi::xml_node array, std::size_t count) const {
  if (count == 0) return {};
  const std::string_view format = array.attribute("format").as_string("ascii");
  if (format == "ascii") return read_text(array, count);
  const std::string_view name = array.attribute("type").value();
  const std::optional<Scalar> type = scalar_named(name, size_type_.big_endian);
  if (!type) fail(array, excerpt(name) + " is no type of number that is read");
  const std::string_view encoding = root().child("AppendedData").attribute("encoding").value();
  const std::size_t offset =
      std::min<std::size_t>(array.attribute("offset").as_ullong(), appended_.size());
  Stream stream = format == "appended" ? Stream(appended_.substr(offset), encoding != "raw")
                                       : Stream(array.text().get(), true);
  const std::string bytes = read_block(stream, array, count * type->size);
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = type->decode(bytes, i);
  return values;
}

}  // namespace tinbench::vtk
