#include <filesystem>

#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "harness/verify/mesh_check.hpp"
#include "reports/viewer.hpp"

namespace tinbench::cli {

int view(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string output = "tinbench-view.html";
  MeshCheckOptions check;
  SurfaceOptions surface{.threads = available_threads()};
  LoadOptions load;
  arguments.list("DATA", "", sources, "Points, or a mesh, which is also verified");
  arguments.text("-o,--output", "HTML", output, "The page (tinbench-view.html)");
  arguments.flag("--partial", check.partial, "A mesh need not cover the hull or use every point");
  arguments.flag("--any-edges", check.any_edges, "A mesh need not be Delaunay");
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"tile.laz --max-edge 20 -o tile.html", "suspect.off"});
  if (output != "-" && extension_of(output) != ".html")
    refuse(output, "the page's name must end in .html");
  OutputFile page(output);

  load.read.prefer_ground = true;
  Dataset data = read_with_lines(sources, load.read, surface);
  reports::Scene scene{std::filesystem::path(data.name).filename(),
                       {},
                       {},
                       {},
                       {},
                       data.crs.height_scale(),
                       !data.crs.geographic};
  if (data.is_mesh && surface.breaklines.empty() && !surface.boundary.is_active()) {
    // As it is stored, since a broken mesh is the one most worth looking at.
    for (Violation& violation : check_mesh(data, check).violations) {
      const std::string text = describe(violation);
      std::erase_if(violation.points, [&](VertexId v) { return v >= data.points.size(); });
      scene.violations.push_back({text, std::move(violation.points)});
    }
    data = prepare(std::move(data), {.merge = false}).data;
    add_shapes_as_segments(data);
    for (double& height : data.heights) height = std::isnan(height) ? data.heights[0] : height;
  } else {
    data = prepare_with_lines(std::move(data), load).data;
    build_surface(data, surface);
  }
  if (data.triangles.empty()) refuse(data.name, "it has no triangle to show");
  scene.xy = {reinterpret_cast<const double*>(data.points.data()), 2 * data.points.size()};
  scene.heights = data.heights;
  scene.triangles = data.triangles;
  scene.breaklines = {reinterpret_cast<const VertexId*>(data.segments.data()),
                      2 * data.segments.size()};
  page.write(reports::to_html(scene));
  page.commit();
  tell(fmt::format("wrote {}, with {} triangles and {} violations", output,
                   data.triangles.size() / 3, scene.violations.size()));
  return status::fine;
}

}  // namespace tinbench::cli
