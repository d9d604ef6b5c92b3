#pragma once
// The places where a CRS and its units are stated, for reading and for writing.

#include "datasets/dataset.hpp"

namespace tinbench {

/// Settles the CRS and units from what the reader found, a .prj file beside `file`, --crs and
/// --units.
void settle_crs(Dataset& data, const std::string& file, const ReadOptions& options);

/// Parses "H" or "H,V" into a CRS that has only units. Throws InputError.
Crs parse_units(std::string_view text);

/// WKT that also states the units and vertical datum that `crs.wkt` lacks; empty if nothing is
/// known.
std::string full_wkt(const Crs& crs);

/// Writes FILE.prj for a file that cannot state its CRS, or removes one that no longer holds.
void write_crs_sidecar(const Crs& crs, const std::string& file);

}  // namespace tinbench
