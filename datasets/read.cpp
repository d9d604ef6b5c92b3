#include "datasets/read.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

struct MeshParser {
  std::string_view extension;
  Dataset (*parse)(std::string, const std::string&);
};
constexpr std::array mesh_parsers{MeshParser{".off", parse_off},   MeshParser{".obj", parse_obj},
                                  MeshParser{".ply", parse_ply},   MeshParser{".vtk", parse_vtk},
                                  MeshParser{".wrl", parse_vrml},  MeshParser{".vrml", parse_vrml},
                                  MeshParser{".node", parse_node}, MeshParser{".poly", parse_poly},
                                  MeshParser{".ele", parse_ele},   MeshParser{".tin", parse_tin}};

bool exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool is_ascii_grid(std::string_view text, const std::string& path) {
  const std::string start = lower_case(trim(text.substr(0, 16)));
  return (start.starts_with("ncols") || start.starts_with("nrows")) && extension_of(path) != ".csv";
}

/// Text and binary data that arrive under another name, compressed, or through a pipe.
Dataset parse_by_content(std::string bytes, const std::string& path, const ReadOptions& options) {
  const bool las = bytes.starts_with("LASF");
  if (!las) bytes = decode_text(std::move(bytes), path);
  const bool grid = is_ascii_grid(bytes, path);
  if (!las && !grid) return parse_table(bytes, path, options);

  // These readers need a plain file.
  const ScratchFolder scratch;
  const std::string copy = scratch.path() + (las ? "/points.las" : "/grid.asc");
  write_file(copy, bytes);
  try {
    return las ? read_las(copy, options) : read_raster(copy);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    refuse(path, message.substr(message.starts_with(copy) ? copy.size() + 2 : 0));
  }
}

bool is_las_name(const std::string& path) {
  return (extension_of(path) == ".las" || extension_of(path) == ".laz") && !path.ends_with(".gz");
}

/// Nothing if the name does not tell the format.
std::optional<Dataset> read_by_name(const std::string& source, const ReadOptions& options) {
  const std::size_t mark = exists(source) ? std::string::npos : lower_case(source).rfind(".xml#");
  const std::string path = mark == std::string::npos ? source : source.substr(0, mark + 4);
  const std::string extension = extension_of(path);
  if (is_las_name(path)) return read_las(path, options);
  if (extension == ".tif" || extension == ".tiff") return read_raster(path);
  if (is_vector_name(path)) return read_vectors(path, options.height_field);
  if (extension == ".xml") {
    return parse_landxml(read_bytes(path), path,
                         mark == std::string::npos ? "" : source.substr(mark + 5), options);
  }
  const auto* parser = std::ranges::find(mesh_parsers, extension, &MeshParser::extension);
  if (parser == mesh_parsers.end()) return std::nullopt;
  return parser->parse(read_bytes(path), path);
}

Dataset read_file(const std::string& source, const ReadOptions& options) {
  std::optional<Dataset> data = read_by_name(source, options);
  return data ? std::move(*data) : parse_by_content(read_bytes(source), source, options);
}

void read_file_in_blocks(const std::string& source, const ReadOptions& options,
                         std::size_t block_size, const std::function<void(Dataset&)>& take) {
  if (is_las_name(source)) return read_las_blocks(source, options, block_size, take);
  std::optional<Dataset> whole = read_by_name(source, options);
  if (!whole) {
    constexpr std::size_t row_size = 32;
    const std::size_t size = std::max<std::size_t>(row_size * block_size, 1 << 20);
    InputFile input(source);
    std::string bytes;
    // LAS and wide text both have zero bytes.
    if (input.read(bytes, size) && bytes.find('\0') == std::string::npos &&
        !is_ascii_grid(decode_text(bytes.substr(0, 64), source), source))
      return parse_table_in_blocks(input, std::move(bytes), size, source, options, take);
    input.read_rest(bytes);
    whole = parse_by_content(std::move(bytes), source, options);
  }
  take(*whole);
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
    refuse(data.name, error.what());
  }
  for (std::size_t i = 0; i < data.heights.size(); ++i) {
    if (!(std::abs(data.heights[i]) <= max_coordinate)) {
      refuse(data.name, fmt::format("the height at ({}, {}) {}", data.points[i].x, data.points[i].y,
                                    coordinate_fault(data.heights[i])));
    }
  }
}

/// Settles the system from the file, a .prj file beside it, and --crs.
void settle_system(Dataset& data, const ReadOptions& options) {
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
  } else if (data.crs.wkt.empty() && data.lattice && data.lattice->step.x < 0.01 && fits_degrees) {
    data.note("its cells look like degrees; if so, say --crs EPSG:4326");
  }
  if (data.crs.vertical.name.empty()) data.crs.vertical = stated.vertical;
  if (data.crs.geographic && !fits_degrees) {
    refuse(data.name, fmt::format("its coordinates are not degrees, so it cannot be in {}",
                                  describe(data.crs)));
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
  if (options.prefer_ground && options.classes.empty() && !options.every_class) {
    const auto count = static_cast<std::size_t>(std::ranges::count(data.classes, ground_class));
    if (count > 0) {
      // Points that came without a class, from other kinds of file, stay.
      filter_points(data, [&](VertexId i) {
        return data.classes[i] == ground_class || data.classes[i] == no_class;
      });
      data.note(ground_note(count, total));
    }
  }
  if (!options.frame && options.thin == 1) return;
  if (!data.segments.empty()) refuse(data.name, "--frame and --thin would break its segments");
  if (data.is_mesh) data.note("its triangles are dropped, since points are filtered");
  data.is_mesh = false;
  data.triangles.clear();
  data.twins.clear();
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
    refuse(source, "there is no such file or generator; `tinbench list` shows the generators");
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
  settle_system(data, options);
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

std::string readable_extensions() {
  return ".las .laz .xyz .csv .txt .tif .tiff .asc .shp .geojson .gpkg .dxf .xml .off .obj .ply "
         ".vtk .wrl .node .poly .tin";
}

std::vector<std::string> expand_folders(const std::vector<std::string>& sources) {
  const std::string extensions = readable_extensions();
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
    if (found.empty()) refuse(source, "this folder holds no file ending in " + extensions);
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

Dataset read_datasets(const std::vector<std::string>& sources, const ReadOptions& options) {
  const std::vector<std::string> files = expand_folders(sources);
  if (files.empty()) throw InputError("no data was named");
  Dataset data = read_one(files[0], options);
  // The frame is in the first file's system, so the others meet it once they are reprojected.
  ReadOptions later = options;
  later.frame.reset();
  for (std::size_t i = 1; i < files.size(); ++i) {
    Dataset more = read_one(files[i], later);
    match_system(more, data);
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
