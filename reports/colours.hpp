#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace tinbench::reports {

using Colour = std::array<std::uint8_t, 4>;  ///< Red, green, blue, opacity.

/// The colour at t, from 0 to 1, of the ramp "terrain", "diverging" (blue, white, red), "grey",
/// or "lines", which is dark throughout.
Colour ramp_colour(std::string_view ramp, double t);

std::string css(Colour colour);

/// Colours for the series of a chart, chosen to stay apart for colour-blind readers.
std::string_view series_colour(std::size_t index);

/// Encodes pixels, from the top row down, as a PNG file.
std::string encode_png(std::span<const Colour> pixels, std::size_t width);

}  // namespace tinbench::reports
