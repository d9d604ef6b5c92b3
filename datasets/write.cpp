#include "datasets/write.hpp"

#include <filesystem>

#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/read.hpp"
#include "datasets/text/strings.hpp"
#include "platform/step.hpp"

namespace tinbench {
namespace {

const Format& format_for(const std::string& path) {
  if (can_write(path)) return *format_of(path);
  if (path == "-" || path.starts_with("/dev/")) return fallback_format();
  throw_input_error(path, "cannot write this kind of file; use " + writable_extensions());
}

/// What the dataset holds and the format cannot.
std::vector<std::string> losses(const Dataset& data, const Format& format) {
  std::vector<std::string> lost;
  const bool has_records = data.records.format != Records::Format::absent;
  if (data.triangle_count() > 0 && !format.is(Format::faces))
    lost.push_back(fmt::format("{} faces", data.triangle_count()));
  if (!format.is(Format::lines) && !format.is(Format::segments)) {
    if (!data.segments.empty()) {
      lost.push_back(fmt::format("the marks on {} edges that are lines", data.segments.size()));
    } else if (!data.shapes.empty()) {
      lost.push_back(fmt::format("{} lines or polygons", data.shapes.size()));
    }
  }
  if (!data.times.empty() && !format.is(Format::times) && !has_records) lost.emplace_back("times");
  return lost;
}

/// The dataset with its shapes as segments, for a format that has only those.
Dataset with_segments(Dataset data, const std::string& path, WriteNotes& notes) {
  const auto flat = std::erase_if(data.shapes, [&](const Shape& shape) {
    return data.has_heights &&
           std::ranges::any_of(shape.paths, [](const Path& p) { return p.heights.empty(); });
  });
  if (flat > 0)
    notes.push_back(fmt::format("{}: {} lines have no heights, and are not written", path, flat));
  if (data.points_from_shapes) keep_points(data, {});
  add_shapes_as_segments(data);
  weld_vertices(data);
  std::erase_if(data.segments, [](Segment s) { return s.a == s.b; });
  return data;
}

}  // namespace

void check_mesh_name(const std::string& path) {
  if (!can_write(path, Format::faces))
    throw_input_error(path,
                      "a mesh's name must end in one of " + writable_extensions(Format::faces));
  const ScratchFolder proves_writable(path);
}

void check_dataset_name(const std::string& path) {
  format_for(path);
  if (path != "-" && !path.starts_with("/dev/")) const ScratchFolder proves_writable(path);
}

std::vector<std::string> attributes_lost(const Dataset& data, const std::string& path) {
  const Format& format = format_for(path);
  const bool kept =
      format.is(Format::keeps_records)
          ? data.records.format == Records::Format::las
          : &format == &fallback_format() && data.records.format == Records::Format::text;
  return kept ? std::vector<std::string>() : data.extra_attributes;
}

void permit_rewrite(const Dataset& data, const std::vector<std::string>& sources,
                    const std::string& path) {
  if (!is_protected(path)) return;
  const std::vector<std::string> files = expand_folders(sources);
  const bool is_source = std::ranges::any_of(files, [&](const std::string& file) {
    std::error_code ignored;
    return std::filesystem::equivalent(file, path, ignored) && format_of(file) == format_of(path);
  });
  if (!is_source) return check_output(path);
  std::vector<std::string> lost = attributes_lost(data, path);
  for (const LeftOut& entry : data.left_out) {
    if (!entry.what.starts_with("no-data cell"))
      lost.push_back(fmt::format("{} {}", entry.count, entry.noun()));
  }
  if (!lost.empty()) check_output(path, join(lost, ", "));
  release_input(path);
}

WriteNotes write_dataset(const Dataset& data, const std::string& path,
                         const WriteOptions& options) {
  const Format& format = format_for(path);
  const std::optional<Step> step =
      path == "-" ? std::nullopt : std::make_optional<Step>("writing " + path);
  WriteNotes notes;
  if (const std::vector<std::string> lost = losses(data, format); !lost.empty())
    notes.push_back(fmt::format("{}: {} cannot hold {}", path, format.name, join(lost, ", nor ")));
  if (!data.has_heights && format.is(Format::needs_heights) && !data.points.empty())
    notes.push_back(path + ": the points have no heights, and are written at 0");
  const bool converts =
      format.is(Format::segments) && !data.shapes.empty() && data.segments.empty();
  const WriteNotes own = converts ? format.write(with_segments(data, path, notes), path, options)
                                  : format.write(data, path, options);
  notes.insert(notes.end(), own.begin(), own.end());
  if (!format.is(Format::crs)) write_crs_sidecar(data.crs, path);
  return notes;
}

}  // namespace tinbench
