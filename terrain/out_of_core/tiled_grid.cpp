#include "terrain/out_of_core/tiled_grid.hpp"

#include <malloc.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "platform/child.hpp"
#include "platform/cluster.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "terrain/out_of_core/streamed_tin.hpp"
#include "terrain/out_of_core/tile_job.hpp"
#include "terrain/out_of_core/tiles.hpp"
#include "terrain/out_of_core/work_folder.hpp"
#include "terrain/overshoot.hpp"
#include "terrain/stored_mesh.hpp"

namespace tinbench::terrain {
namespace {

MemoryBudget budget_of(const GridRequest& request) {
  return {request.survey.memory.value_or(MemoryBudget().bytes)};
}

std::string method_of(const GridRequest& request) {
  return request.method.empty() ? default_spec : request.method;
}

Support support_of(const GridRequest& request) {
  const SurfaceOptions& surface = request.surface;
  const BoundaryOptions& rules = surface.boundary;
  if (!can_write(request.output, Format::raster)) throw NotApplicable("a picture is made whole");
  if (!surface.breaklines.empty() || surface.trim || surface.remove_flats)
    throw NotApplicable("tiles take no breaklines, --trim or --no-flats");
  if (rules.spike_angle > 0 || rules.single_points || rules.min_hole > 0 || rules.min_island > 0)
    throw NotApplicable("of the boundary rules, tiles take only --max-edge and --max-diameter");
  const SurfaceChoice choice(method_of(request));
  const SurfaceMethod& method = *choice.method;
  if (method.support == nullptr)
    throw NotApplicable(fmt::format("{} needs all the points", method.name));
  if (is_uncertainty(request.product)) require_uncertainty(method);
  Support support = method.support(choice.values);
  if (request.extrapolate) support.neighbours = std::max<std::size_t>(support.neighbours, 1);
  if (support.neighbours > 0 && rules.is_active())
    throw NotApplicable("in tiles, boundary rules do not go with a search for the nearest points");
  return support;
}

class TiledGrid {
 public:
  TiledGrid(const GridRequest& request, const Support& support, const WorkFolder& work)
      : request_(request),
        support_(support),
        work_(work),
        stream_{budget_of(request).points() / 2, request.surface.threads},
        store_(open_store(request, work)),
        geometry_(plan_raster()),
        tiles_(store_, geometry_, tile_capacity(),
               (is_curvature(request.product) ? 1.25 : 0.01) *
                   std::max(geometry_.step.x, geometry_.step.y)) {}

  void run() const {
    std::vector<std::size_t> missing;
    const std::size_t count = tiles_.windows().size();
    for (std::size_t tile = 0; tile < count; ++tile) {
      if (!work_.has(name("tile", tile))) missing.push_back(tile);
    }
    if (missing.size() < count)
      add_note(fmt::format("resuming with {} of {} tiles done", count - missing.size(), count));
    if (!work_.has(name("halo", count - 1))) {
      const std::vector<Places> halos = tiles_.find_halos(support_, stream_);
      for (std::size_t tile = 0; tile < count; ++tile)
        write_file(path("halo", tile), bytes_of(halos[tile]));
    }
    make(missing);
    assemble();
    add_note(fmt::format("wrote {} x {} cells of {} to {}, from {} points in {} tiles",
                         geometry_.columns, geometry_.rows, geometry_.step.x, request_.output,
                         store_.size(), count));
  }

 private:
  static std::string name(std::string_view kind, std::size_t tile) {
    return fmt::format("{}-{}", kind, tile);
  }
  [[nodiscard]] std::string path(std::string_view kind, std::size_t tile) const {
    return work_.file(name(kind, tile));
  }

  static PointStore open_store(const GridRequest& request, const WorkFolder& work) {
    ReadOptions read = request.load.read;
    read.prefer_ground = true;
    return {work.path(),
            request.sources,
            {read, request.load.duplicates, budget_of(request).cell_size(), false,
             throw_if_interrupted}};
  }

  [[nodiscard]] std::optional<Point> gaps() const {
    return gap_rule(store_.head(), request_.surface);
  }

  /// Small data is cut up too, to give a cluster something to share.
  [[nodiscard]] std::size_t tile_capacity() const {
    return std::min(budget_of(request_).points(),
                    std::max<std::size_t>(store_.size(), geometry_.size()) / 12 + 4096);
  }

  /// As Terrain::spacing().
  [[nodiscard]] double spacing() const {
    double twice_area = 0;
    double count = 0;
    stream_triangles(store_, Ids::places, stream_, "measuring the point spacing",
                     [&](const streaming::Triangles& done) {
                       for (std::size_t h = 0; h < done.corners.size(); h += 3) {
                         const auto [a, b, c] = std::array{done.points[done.corners[h]],
                                                           done.points[done.corners[h + 1]],
                                                           done.points[done.corners[h + 2]]};
                         if (request_.surface.boundary.is_too_large(a, b, c) ||
                             (gaps() && !is_within_cells(a, b, c, *gaps())))
                           continue;
                         twice_area += cross(b - a, c - a);
                         ++count;
                       }
                     });
    return twice_area > 0 ? std::sqrt(twice_area / count) : 1;
  }

  [[nodiscard]] GridGeometry plan_raster() const {
    if (work_.has("raster")) return RecordFile(work_.file("raster")).read<GridGeometry>(0, 1)[0];
    require_heights(store_.head());
    if (gaps() && support_.neighbours > 0)
      throw NotApplicable(
          "in tiles, no-data holes do not go with a search for the nearest points (--fill-holes "
          "bridges them)");
    if (measures_lengths(request_.product) &&
        ground_area_scale(store_.head().crs, store_.bounds().centre()) != 1)
      throw NotApplicable("its projection is not true to scale");
    log_notes(store_.head(), request_.load.duplicates);
    if (gaps()) log_gaps(store_.head());
    const std::optional<GridGeometry>& own = store_.head().grid;
    if (const Dataset* like = request_.cells.like.get()) {
      const std::vector corners{store_.bounds().low, store_.bounds().high};
      Dataset probe{.name = store_.head().name, .points = corners, .crs = store_.head().crs};
      match_in_plan(probe, *like);
      if (probe.points != corners)
        throw InputError(like->name +
                         ": its system is not that of the data, which --memory and --scheduler "
                         "cannot reproject");
    }
    const bool has_step =
        request_.cells.like || request_.cells.size || (own && !request_.cells.extent);
    const std::array geometry{
        choose_geometry(request_.cells, store_.bounds(), own, has_step ? 1 : spacing())};
    write_file(work_.file("raster"), bytes_of(geometry));
    return geometry[0];
  }

  [[nodiscard]] TileJob job_for(std::size_t tile) const {
    const BoundaryOptions& rules = request_.surface.boundary;
    return {
        {geometry_, tiles_.windows()[tile], store_.bounds(), store_.head().crs.height_scale(),
         rules.max_edge, rules.max_diameter, request_.product, request_.extrapolate ? 1U : 0U,
         gaps().value_or(Point{Box::infinity, Box::infinity})},
        method_of(request_),
        tiles_.gather(tile, RecordFile(path("halo", tile)).read_all<std::uint64_t>(), support_)};
  }

  void make(std::span<const std::size_t> missing) const {
    std::vector<RemoteJob> remote;
    const Progress progress;
    for (std::size_t i = 0; i < missing.size(); ++i) {
      const std::size_t tile = missing[i];
      throw_if_interrupted();
      malloc_trim(0);
      progress.show(static_cast<double>(i) / static_cast<double>(missing.size()), "tiles");
      if (request_.scheduler.empty()) {
        write_file(path("tile", tile), bytes_of(run_tile(job_for(tile), request_.surface.threads)));
      } else {
        write_file(path("job", tile), encode(job_for(tile)));
        remote.push_back({{std::string(tile_command)}, path("job", tile), path("tile", tile)});
      }
    }
    if (!remote.empty()) run_on_cluster(request_.scheduler, remote, work_.path());
  }

  void assemble() const {
    malloc_trim(0);
    RasterWriter writer(request_.output, geometry_, store_.head().crs, name_of(request_.product),
                        {name_of(request_.product)});
    RasterWriter::limit_cache(budget_of(request_).bytes / 8);
    const bool is_of_heights = request_.product == Product::elevation;
    Overshoot overshoot;
    for (const PointStore::Cell& cell :
         store_.cells().first(is_of_heights ? store_.cells().size() : 0)) {
      for (const PointStore::Record& record : store_.read(cell))
        overshoot.add_data({&record.height, 1});
    }
    for (std::size_t tile = 0; tile < tiles_.windows().size(); ++tile) {
      throw_if_interrupted();
      const Window window = tiles_.windows()[tile];
      Raster part;
      part.lattice = window.of(geometry_);
      part.values = RecordFile(path("tile", tile)).read<double>(0, window.size());
      if (is_of_heights) overshoot.add_cells(part);
      if (!std::ranges::all_of(part.values, [](double value) { return std::isnan(value); }))
        writer.write(part, 0, window.column, window.row);
    }
    writer.commit();
    overshoot.warn();
  }

  const GridRequest& request_;
  Support support_;
  const WorkFolder& work_;
  streaming::Options stream_;
  PointStore store_;
  GridGeometry geometry_;
  Tiles tiles_;
};

}  // namespace

void grid_in_tiles(const GridRequest& request) {
  const Support support = support_of(request);
  const WorkFolder work(request.output, request.job, request.sources);
  catch_interrupts();
  try {
    TiledGrid(request, support, work).run();
  } catch (...) {
    // Until the raster is planned, there is little to keep, and the input itself may be at fault.
    if (work.has("raster")) {
      add_note(fmt::format("the same command resumes from {}", work.path()));
    } else {
      work.remove();
    }
    throw;
  }
  work.remove();
}

}  // namespace tinbench::terrain
