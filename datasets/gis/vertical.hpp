#pragma once

// What heights are measured from, and in which direction.

#include "datasets/dataset.hpp"

namespace tinbench {

/// The vertical datum of heights that are measured from the ellipsoid.
inline constexpr std::string_view ellipsoid_datum = "the ellipsoid";

/// Heights are taken to share the horizontal unit unless the file says otherwise.
inline double metres_per_height_unit(const Crs& crs) {
  return crs.height_scale() * crs.horizontal.metres;
}

/// Negates the values of a file that states them as depths, or keeps them, and says which.
void settle_depths(Dataset& data, std::optional<Depths> depths);

/// Brings the heights of `data` onto the vertical datum of `target`, in their own unit, as far as
/// `datums` allows. Throws InputError if they cannot be used together.
void match_vertical(Dataset& data, const Dataset& target, Datums datums);

}  // namespace tinbench
