#include "datasets/read.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/formats.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"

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
  return format->read(path, own);
}

void read_file_in_blocks(const std::string& source, const ReadOptions& options,
                         std::size_t block_size, const TakeBlock& take) {
  const auto [path, own, format] = request_for(source, options);
  if (format->read_blocks != nullptr) return format->read_blocks(path, own, block_size, take);
  Dataset whole = format->read(path, own);
  take(whole);
}

void use_shape_vertices(Dataset& data) {
  for (const Shape& shape : data.shapes) {
    for (const Path& path : shape.paths) {
      data.has_heights = data.has_heights && !path.heights.empty();
      for (std::size_t i = 0; i < path.points.size(); ++i) {
        data.add(path.points[i], path.heights.empty() ? 0 : path.heights[i]);
      }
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
  for (std::size_t i = 0; i < data.heights.size(); ++i) {
    if (!(std::abs(data.heights[i]) <= max_coordinate)) {
      throw_input_error(data.name,
                        fmt::format("the height at ({}, {}) {}", data.points[i].x, data.points[i].y,
                                    coordinate_fault(data.heights[i])));
    }
  }
}

/// Settles the CRS from the file, a .prj file beside it, and --crs.
void settle_crs(Dataset& data, const ReadOptions& options) {
  const Box box = extent_of(data);
  const bool fits_degrees =
      !(box.low.x < -360 || box.high.x > 360 || box.low.y < -90.001 || box.high.y > 90.001);
  const bool says_degrees = data.crs.geographic;
  // GeoJSON claims degrees by default, and a text header only hints at them.
  const bool weak_claim =
      data.crs.wkt.empty() || (says_degrees && extension_of(data.name).ends_with("json"));
  const std::string sidecar = fs::path(data.name).replace_extension(".prj");
  const Crs stated = data.crs;
  if (weak_claim && !options.crs.empty()) {
    data.crs = parse_crs(options.crs);
  } else if (weak_claim && exists(sidecar) && sidecar != data.name) {
    data.crs = crs_from_wkt(read_text(sidecar));
  } else if (says_degrees && !fits_degrees) {
    data.note("it claims degrees, but its coordinates are not; state its system with --crs");
    data.crs = {};
  } else if (says_degrees && data.crs.wkt.empty()) {
    data.note("longitude and latitude are taken to be WGS 84; --crs states another system");
    data.crs = parse_crs("EPSG:4326");
  } else if (!data.crs.wkt.empty() && data.crs.name.empty()) {
    data.crs = crs_from_wkt(data.crs.wkt);
  } else if (!options.crs.empty() && parse_crs(options.crs).name != data.crs.name) {
    data.note(
        fmt::format("it states its own system, {}, so --crs does not apply", describe(data.crs)));
  } else if (data.crs.wkt.empty() && data.grid && data.grid->step.x < 0.01 && fits_degrees) {
    data.note("its cells look like degrees; if so, say --crs EPSG:4326");
  }
  if (data.crs.vertical.name.empty()) data.crs.vertical = stated.vertical;
  if (data.crs.geographic && !fits_degrees) {
    throw_input_error(
        data.name,
        fmt::format("its coordinates are not degrees, so it cannot be in {}", describe(data.crs)));
  }
}

template <class Keep>
void filter_points(Dataset& data, const Keep& keep) {
  std::vector<VertexId> kept;
  for (VertexId i = 0; i < data.points.size(); ++i) {
    if (keep(i)) kept.push_back(i);
  }
  keep_points(data, kept);
}

void select_points(Dataset& data, const ReadOptions& options) {
  const std::size_t total = data.points.size();
  if (options.selects_ground()) {
    const auto count = static_cast<std::size_t>(std::ranges::count(data.classes, ground_class));
    if (count > 0) {
      filter_points(data, [&](VertexId i) { return is_ground(data.classes[i]); });
      data.note(ground_note(count, total));
    }
  }
  if (!options.frame && options.thin == 1) return;
  if (!data.segments.empty())
    throw_input_error(data.name, "--frame and --thin would break its segments");
  if (data.faces) data.note("its triangles are dropped, since points are filtered");
  data.faces.reset();
  data.triangle_attributes.clear();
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
void settle(Dataset& data, const ReadOptions& options) {
  for (const std::string& text : std::exchange(data.notes, {})) data.note(text);
  if (data.points.empty()) use_shape_vertices(data);
  if (data.classes.empty() && !data.points.empty() &&
      (!options.classes.empty() || options.returns != Returns::all)) {
    data.note("it has no classes or returns, so those filters do not apply");
  }
  check_coordinates(data);
  settle_crs(data, options);
}

Dataset read_one(const std::string& source, const ReadOptions& options) {
  const auto spec = generator_named(source);
  Dataset data = spec ? generate(*spec) : read_file(source, options);
  if (!spec) data.name = source;
  settle(data, options);
  return data;
}

}  // namespace

void read_source_in_blocks(const std::string& source, const ReadOptions& options,
                           std::size_t block_size, const std::function<void(Dataset&)>& take) {
  const auto pass_on = [&](Dataset& block) {
    block.name = source;
    settle(block, options);
    take(block);
  };
  const auto spec = generator_named(source);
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

std::string ground_note(std::size_t ground, std::size_t total) {
  return fmt::format("using the {} ground points (class 2) of {}; --class all uses every point",
                     ground, total);
}

std::vector<std::string> expand_folders(const std::vector<std::string>& sources) {
  const std::string extensions =
      extensions_where([](const Format& f) { return !f.is(Format::by_name_only); });
  const std::vector<std::string_view> known = split(extensions, ' ');
  std::vector<std::string> files;
  for (const std::string& source : sources) {
    std::error_code ignored;
    if (!fs::is_directory(source, ignored)) {
      files.push_back(source);
      continue;
    }
    std::set<std::string> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(source)) {
      const std::string name = lower_case(entry.path().filename().string());
      const std::string extension = extension_of(name);
      const bool aside = name.starts_with('.') || name.ends_with(".aux.xml") ||
                         name.ends_with(".shp.xml") || name.starts_with("readme") ||
                         name.starts_with("licen");
      if (entry.is_regular_file() && !aside && std::ranges::count(known, extension) > 0)
        found.insert(entry.path());
    }
    if (found.empty())
      throw_input_error(source, "this folder holds no file ending in " + extensions);
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

Dataset read_datasets(const std::vector<std::string>& sources, const ReadOptions& options) {
  const std::vector<std::string> files = expand_folders(sources);
  if (files.empty()) throw InputError("no data was named");
  Dataset data = read_one(files[0], options);
  // The frame is in the first file's CRS, so the others meet it once they are reprojected.
  ReadOptions later = options;
  later.frame.reset();
  for (std::size_t i = 1; i < files.size(); ++i) {
    Dataset more = read_one(files[i], later);
    match_crs(more, data);
    if (data.crs.wkt.empty()) data.crs = more.crs;
    append(data, std::move(more));
  }
  if (files.size() > 1) data.name = name_of_sources(sources, files);
  select_points(data, options);
  return data;
}

Dataset read_dataset(const std::string& source, const ReadOptions& options) {
  return read_datasets({source}, options);
}

}  // namespace tinbench
