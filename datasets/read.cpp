#include "datasets/read.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/formats.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/ground.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/up_axis.hpp"
#include "datasets/plausibility.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

bool exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

/// A source split into its file and the options that name a part of it, as in FILE#NAME.
struct Request {
  std::string path;
  ReadOptions options;
  const Format* format;
};

Request request_for(const std::string& source, ReadOptions options) {
  for (std::size_t mark = exists(source) ? std::string::npos : source.find('#');
       mark != std::string::npos; mark = source.find('#', mark + 1)) {
    const Format* format = format_of(source.substr(0, mark));
    if (format == nullptr || !format->is(Format::has_parts)) continue;
    options.part = source.substr(mark + 1);
    return {source.substr(0, mark), std::move(options), format};
  }
  const Format* format = format_of(source);
  return {source, std::move(options), format != nullptr ? format : &fallback_format()};
}

Dataset read_file(const std::string& source, const ReadOptions& options) {
  const auto [path, own, format] = request_for(source, options);
  Dataset data = format->read(path, own);
  if (format->is(Format::any_axis_up))
    settle_up_axis(data, path, format->is(Format::usually_y_up), own);
  return data;
}

void read_file_in_blocks(const std::string& source, const ReadOptions& options,
                         std::size_t block_size, const TakeBlock& take) {
  const auto [path, own, format] = request_for(source, options);
  if (format->read_blocks != nullptr) return format->read_blocks(path, own, block_size, take);
  Dataset whole = read_file(source, options);
  take(whole);
}

/// Where some lines have heights, the others give no points.
void use_shape_vertices(Dataset& data) {
  const auto is_raised = [](const Path& path) { return !path.heights.empty(); };
  if (data.shapes.empty()) return;
  data.points_from_shapes = true;
  data.has_heights = std::ranges::any_of(
      data.shapes, [&](const Shape& shape) { return std::ranges::any_of(shape.paths, is_raised); });
  for (const Shape& shape : data.shapes) {
    for (const Path& path : shape.paths) {
      for (std::size_t i = 0; is_raised(path) == data.has_heights && i < path.points.size(); ++i)
        data.add(path.points[i], data.has_heights ? path.heights[i] : 0);
    }
  }
}

void check_coordinates(const Dataset& data) {
  try {
    check_points(data.points);
    for (const Shape& shape : data.shapes) {
      for (const Path& path : shape.paths) check_points(path.points);
    }
  } catch (const InputError& error) {
    throw_input_error(data.name, error.what());
  }
}

/// Lines that are drawn in plan lie on the other data, and so add no points to it.
void yield_to(Dataset& lines, const Dataset& other) {
  if (!lines.points_from_shapes || lines.has_heights || !other.has_heights) return;
  keep_points(lines, {});
  lines.has_heights = true;
}

/// Refuses, from their headers alone, lidar files whose points would not fit together.
void check_total_size(const std::vector<std::string>& files, const ReadOptions& options) {
  if (files.size() < 2 || options.filters()) return;
  std::uint64_t total = 0;
  for (const std::string& file : files) {
    const Format* format = format_of(file);
    if (format != nullptr && format->is(Format::keeps_records) && !file.ends_with(".gz") &&
        fs::is_regular_file(file))
      total += count_las_points(file);
  }
  if (total > max_points) {
    throw InputError(
        fmt::format("the {} files hold {} points, over the limit of {} in memory; --memory works "
                    "in parts, and --frame takes one",
                    files.size(), total, max_points));
  }
}

void select_points(Dataset& data, const GroundCensus& census, const ReadOptions& options) {
  if (options.selects_ground() && !data.classes.empty()) {
    const bool has_ground = census.has_ground();
    filter_points(data,
                  [&](VertexId i) { return GroundCensus::keeps(data.classes[i], has_ground); });
    census.report(data);
  }
  if (!options.frame && options.thin == 1) return;
  if (!data.segments.empty())
    throw_input_error(data.name, "--frame and --thin would break its segments");
  if (data.faces) data.note("its triangles are dropped, since points are filtered");
  data.faces.reset();
  data.triangle_attributes.clear();
  if (options.thin != 1) data.cell_span.reset();
  if (options.frame)
    filter_points(data, [&](VertexId i) { return options.frame_holds(data.points[i]); });
  const double count =
      options.thin > 1 ? options.thin : options.thin * static_cast<double>(data.points.size());
  keep_random_subset(data, static_cast<std::size_t>(std::llround(count)), options.seed);
}

/// Nothing for a file. Refuses a name that can be neither.
std::optional<GeneratorSpec> generator_named(const std::string& source) {
  const auto spec = exists(source) ? std::nullopt : parse_generator(source);
  if (!spec && source != "-" && !exists(source) &&
      source.find_first_of("./") == std::string::npos) {
    throw_input_error(source,
                      "there is no such file or generator; `tinbench list` shows the generators");
  }
  return spec;
}

/// What follows the parsing of any format.
void settle(Dataset& data, const ReadOptions& options, bool is_generated) {
  if (!is_generated) {
    if (data.corners().empty() && !options.as_mesh) data.faces.reset();
    check_coordinates(data);
    leave_out_missing_heights(data, options);
  }
  for (const std::string& text : std::exchange(data.notes, {})) data.note(text);
  for (LeftOut& entry : data.left_out) entry.file = data.name;
  if (data.points.empty()) use_shape_vertices(data);
  if (data.classes.empty() && !data.points.empty() &&
      (!options.classes.empty() || options.returns != Returns::all)) {
    data.note("it has no classes or returns, so those filters do not apply");
  }
  settle_crs(data, file_of(data.name), options);
  if (!is_generated) question_positions(data, options);
}

Dataset read_one(const std::string& source, const ReadOptions& options) {
  const auto spec = generator_named(source);
  Dataset data = spec ? generate(*spec) : read_file(source, options);
  // A table of indices has its points' system, which is settled.
  const bool is_indexed =
      !spec && options.indexed_points && !data.name.empty() && data.name != file_of(source);
  if (!spec) data.name = source;
  if (is_indexed) {
    for (const std::string& text : std::exchange(data.notes, {})) data.note(text);
    return data;
  }
  settle(data, options, spec.has_value());
  return data;
}

}  // namespace

void read_source_in_blocks(const std::string& source, const ReadOptions& options,
                           std::size_t block_size, const std::function<void(Dataset&)>& take) {
  const Step step("reading " + source);
  const auto spec = generator_named(source);
  const auto pass_on = [&](Dataset& block) {
    block.name = source;
    settle(block, options, spec.has_value());
    take(block);
  };
  if (!spec) return read_file_in_blocks(source, options, block_size, pass_on);
  for (std::uint64_t begin = 0; begin < spec->count; begin += block_size) {
    Dataset block = generate(*spec, begin, std::min(begin + block_size, spec->count));
    pass_on(block);
  }
}

std::string name_of_sources(const std::vector<std::string>& sources,
                            const std::vector<std::string>& files) {
  return sources.size() == 1 ? sources[0]
                             : fmt::format("{} and {} more", files[0], files.size() - 1);
}

std::string file_of(const std::string& source) { return request_for(source, {}).path; }

Dataset read_datasets(const std::vector<std::string>& sources, const ReadOptions& options) {
  std::vector<std::string> notes;
  const std::vector<std::string> files = expand_folders(sources, &notes);
  if (files.empty()) throw InputError("no data was named");
  check_total_size(files, options);
  const Step step(files.size() > 1 ? fmt::format("reading {} files", files.size())
                                   : "reading " + files[0]);
  GroundCensus census;
  Dataset data = read_one(files[0], options);
  if (options.selects_ground()) census.count(data);
  // The frame is in the first file's CRS, so the others meet it once they are reprojected.
  ReadOptions later = options;
  later.frame.reset();
  for (std::size_t i = 1; i < files.size(); ++i) {
    Dataset more = read_one(files[i], later);
    if (options.selects_ground()) census.count(more);
    match_crs(more, data, options.datums);
    fill_in_crs(data.crs, more.crs);
    yield_to(more, data);
    yield_to(data, more);
    if (data.cell_span.has_value() != more.cell_span.has_value() && !more.points.empty() &&
        (data.has_gaps() || more.has_gaps()))
      more.note("rasters and other points are used together, so gaps between cells are bridged");
    append(data, std::move(more));
  }
  if (files.size() > 1) data.name = name_of_sources(sources, files);
  data.notes.insert(data.notes.begin(), notes.begin(), notes.end());
  select_points(data, census, options);
  note_left_out(data);
  return data;
}

Dataset read_indexed_points(const std::vector<std::string>& sources, ReadOptions options) {
  options.plan_only = true;
  options.indexed_points = nullptr;
  Dataset points = read_datasets(sources, options);
  std::ranges::for_each(points.notes, add_note);
  return points;
}

Dataset read_dataset(const std::string& source, const ReadOptions& options) {
  return read_datasets({source}, options);
}

}  // namespace tinbench
