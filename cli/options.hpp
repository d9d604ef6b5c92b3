#pragma once

// Options that several commands share.

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "cli/commands.hpp"
#include "datasets/loading.hpp"
#include "harness/worker/worker.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/regrid.hpp"

namespace tinbench::cli {

/// Adds the options for reading files. Call it last: it starts its own group in the help.
void add_file_options(Arguments& arguments, ReadOptions& options);
/// Adds the options of add_file_options(), and those for thinning.
void add_read_options(Arguments& arguments, ReadOptions& options);
void add_load_options(Arguments& arguments, LoadOptions& options);

/// Warns that any options for reading files have no effect.
void warn_of_read_options(const Arguments& arguments, const std::string& reason);

void add_contract(Arguments& arguments, Contract& contract);
void add_sweeps(Arguments& arguments, std::vector<std::string>& sweeps);
void add_limits(Arguments& arguments, Limits& limits);
void add_threads(Arguments& arguments, int& threads);
void add_resampling_options(Arguments& arguments, terrain::Regridding& options);

void add_surface_options(Arguments& arguments, terrain::SurfaceOptions& options);

void add_box(Arguments& arguments, const std::string& name, std::optional<Box>& box,
             const std::string& help);

void add_sizes(Arguments& arguments, std::vector<std::size_t>& sizes, const std::string& help);

/// Reads 500M or 2G as bytes, in powers of 1024; a bare number is MiB.
std::size_t parse_bytes(const std::string& text);

}  // namespace tinbench::cli
