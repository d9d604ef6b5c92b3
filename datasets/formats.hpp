#pragma once
// The table of file formats. Reading, writing, `tinbench list` and the errors for unknown
// extensions all go through it, so a new format needs its own source file and one line in
// formats.cpp.

#include <functional>

#include "datasets/dataset.hpp"
#include "datasets/read_options.hpp"

namespace tinbench {

struct StreamedMesh;

struct WriteOptions {
  bool binary = false;  ///< Use the binary variant of a format that has both.
};

/// Messages for the user about what a writer could not store exactly.
using WriteNotes = std::vector<std::string>;

using TakeBlock = std::function<void(Dataset&)>;

struct Format {
  enum Trait : unsigned {
    // What a file can hold.
    points = 1 << 0,
    faces = 1 << 1,
    lines = 1 << 2,
    raster = 1 << 3,
    crs = 1 << 4,
    times = 1 << 5,
    segments = 1 << 12,       ///< Lines only as pairs of its points.
    needs_heights = 1 << 13,  ///< It cannot say that a point has no height.
    // How it is handled.
    has_parts = 1 << 6,        ///< FILE#NAME selects one part of it.
    by_name_only = 1 << 7,     ///< Reading a folder passes over it: it repeats or is rarely data.
    keeps_records = 1 << 8,    ///< Converting to it keeps every attribute of its own input records.
    features = 1 << 9,         ///< A GIS vector format: any shapes, each as a feature.
    appendable = 1 << 10,      ///< Its streamed form never seeks, so it may go to a pipe or gzip.
    binary_variant = 1 << 11,  ///< It is written as text unless WriteOptions::binary is set.
    any_axis_up = 1 << 14,     ///< Modelling programs write it, perhaps with y up.
    usually_y_up = 1 << 15,
  };

  std::string_view name;
  std::string_view extensions;  ///< Separated by spaces, in lower case, each with its dot.
  unsigned traits;
  Dataset (*read)(const std::string& path, const ReadOptions&);
  /// Null if the format is only read.
  WriteNotes (*write)(const Dataset&, const std::string& path, const WriteOptions&) = nullptr;
  /// Reads blocks of about `size` points. Null if the file must be read whole.
  void (*read_blocks)(const std::string& path, const ReadOptions&, std::size_t size,
                      const TakeBlock&) = nullptr;
  /// Writes a mesh that is not in memory. Null if the format cannot.
  void (*write_streamed)(const StreamedMesh&, const std::string& path,
                         const WriteOptions&) = nullptr;

  /// Whether it has all of these traits.
  [[nodiscard]] bool is(unsigned wanted) const { return (traits & wanted) == wanted; }
};

/// For a reader of a file with parts: which of them `wanted` names, as one name or as several with
/// commas between, in any letter case. Empty chooses all. `kind` is a part's noun, for the error.
std::vector<bool> choose_parts(const std::vector<std::string>& names, const std::string& wanted,
                               const std::string& file, std::string_view kind);

std::span<const Format> formats();

/// The format with the path's extension; null if there is none.
const Format* format_of(std::string_view path);

/// The format of standard input, of devices, and of files whose extension is unknown.
const Format& fallback_format();

/// Whether the path names a format that is written and has these traits.
bool can_write(std::string_view path, unsigned traits = 0);

/// The extensions of the formats that pass `test`, separated by spaces, for messages.
std::string extensions_where(const std::function<bool(const Format&)>& test);

/// The extensions of the formats that are written and have these traits.
std::string writable_extensions(unsigned traits = 0);

}  // namespace tinbench
