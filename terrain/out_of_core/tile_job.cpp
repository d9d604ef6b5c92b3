#include "terrain/out_of_core/tile_job.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/edit/boundary.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/io/binary.hpp"
#include "platform/machine.hpp"
#include "terrain/stored_mesh.hpp"

namespace tinbench::terrain {
namespace {

std::string version_line() { return "tinbench " + tinbench_version() + "\n"; }

}  // namespace

std::vector<double> run_tile(TileJob job, int threads) {
  const TileJob::Terms& terms = job.terms;
  Mesh mesh = tiled::triangulate(job.data.points, {.threads = threads});
  if (const BoundaryOptions rules{terms.max_edge, terms.max_diameter}; rules.is_active())
    keep_triangles(mesh, delineate(mesh, job.data.points, rules));
  if (std::isfinite(terms.cell_span.x))
    keep_triangles(mesh, within_cells(mesh, job.data.points, terms.cell_span));
  Terrain terrain(job.data.points, job.data.heights, std::move(mesh), {}, true);
  terrain.take_rounding_from(terms.bounds);
  job.data = {};
  const AnyInterpolator method = SurfaceChoice(job.method).make(terrain, terms.extrapolate != 0);
  const LocalFrame as_it_is;
  return Gridder(*method, {terms.geometry, terms.product, terms.height_scale, threads}, as_it_is)
      .grid(terms.window)
      .values;
}

std::string encode(const TileJob& job) {
  std::string bytes = version_line() + job.method + "\n";
  bytes += bytes_of(std::span(&job.terms, 1));
  bytes += bytes_of(job.data.points);
  return bytes += bytes_of(job.data.heights);
}

TileJob decode_tile(std::string_view bytes) {
  if (!bytes.starts_with(version_line()))
    throw InputError("a worker has version " + tinbench_version() +
                     ", and the job is from another");
  bytes.remove_prefix(version_line().size());
  TileJob job{.method = std::string(bytes.substr(0, bytes.find('\n')))};
  const auto take = [&](auto items) {
    if (bytes.size() < items.size_bytes()) throw InputError("a tile's job is cut short");
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), items.size_bytes()));
  };
  bytes.remove_prefix(std::min(bytes.size(), job.method.size() + 1));
  take(std::span(&job.terms, 1));
  job.data.points.resize(bytes.size() / sizeof(Point3));
  job.data.heights.resize(job.data.points.size());
  take(std::span(job.data.points));
  take(std::span(job.data.heights));
  return job;
}

}  // namespace tinbench::terrain
