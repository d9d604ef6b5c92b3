#pragma once
// What a run rested on: its files, and the machine's load.

#include "harness/selection.hpp"
#include "platform/load.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// A file's CRC-32 and size, in words; empty if it is no regular file.
std::string file_checksum(const std::string& path);

/// Adds the checksum of each file that was read so far, of its sidecars, and of the files that the
/// modules name.
void record_inputs(std::span<const Selection> modules, reports::Results& results);

/// Stores the load, with a note if it was high.
void record_load(const LoadWatch& watch, reports::Results& results);

/// A sentence for each recorded input that is now different or gone.
std::vector<std::string> changed_inputs(const reports::Results& results);

/// Says which module a cell is of: its options, and its place in any sweep.
void record_module(const Selection& module, reports::Cell& cell);

}  // namespace tinbench
