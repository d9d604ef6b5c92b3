#include "reports/colours.hpp"

#include <fmt/core.h>
#include <png.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace tinbench::reports {

Colour ramp_colour(std::string_view ramp, double t) {
  using Stops = std::array<std::uint32_t, 5>;
  constexpr Stops terrain{0x3f8f7a, 0x93c182, 0xece3a4, 0xc99a68, 0xf5efe8};
  constexpr Stops diverging{0x1f5fa8, 0x8fbcdc, 0xf7f7f5, 0xf0a384, 0xb2222e};
  constexpr Stops grey{0x000000, 0x404040, 0x808080, 0xbfbfbf, 0xffffff};
  constexpr Stops lines{0x1f5fa8, 0x14806b, 0x6f7d1c, 0xb0611a, 0x8c1d2a};
  const Stops& coloured = ramp == "terrain" ? terrain : (ramp == "diverging" ? diverging : lines);
  const Stops& stops = ramp == "grey" ? grey : coloured;
  const double position = t > 0 ? std::min(t, 1.0) * 4 : 0;
  const auto stop = std::min<std::size_t>(static_cast<std::size_t>(position), 3);
  Colour colour{0, 0, 0, 255};
  for (int channel = 0; channel < 3; ++channel) {
    const auto at = [&](std::size_t i) {
      return static_cast<double>((stops[i] >> (16 - 8 * channel)) & 255);
    };
    colour[channel] = static_cast<std::uint8_t>(
        std::lround(std::lerp(at(stop), at(stop + 1), position - static_cast<double>(stop))));
  }
  return colour;
}

std::string css(Colour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2]);
}

std::string_view series_colour(std::size_t index) {
  constexpr std::array<std::string_view, 10> palette{"#0b6aa8", "#d9690f", "#14916b", "#c2529a",
                                                     "#54a9de", "#b79a00", "#5b4bb7", "#3b3f45",
                                                     "#b2222e", "#8a6a4b"};
  return palette[index % palette.size()];
}

std::string encode_png(std::span<const Colour> pixels, std::size_t width) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(width);
  image.height = static_cast<png_uint_32>(pixels.size() / width);
  image.format = PNG_FORMAT_RGBA;
  png_alloc_size_t size =
      pixels.size_bytes() + pixels.size() / 16 + 2 * std::size_t{image.height} + 1024;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
    throw std::runtime_error(fmt::format("cannot encode the picture: {}", image.message));
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace tinbench::reports
