#include "terrain/view.hpp"

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "platform/notes.hpp"
#include "reports/viewer.hpp"

namespace tinbench::terrain {

bool write_viewer(ViewRequest request) {
  if (request.output != "-" && extension_of(request.output) != ".html")
    throw_input_error(request.output, "the page's name must end in .html");
  OutputFile page(request.output);

  request.load.read.prefer_ground = true;
  Dataset data = read_with_lines(request.sources, request.load.read, request.surface);
  reports::Scene scene{std::filesystem::path(data.name).filename(),
                       {},
                       {},
                       {},
                       {},
                       data.crs.height_scale(),
                       !data.crs.geographic};
  const bool is_stored =
      data.faces && request.surface.breaklines.empty() && !request.surface.boundary.is_active();
  if (is_stored) {
    // As it is stored, since a broken mesh is the one most worth looking at.
    for (Violation& violation : request.check(data)) {
      const std::string text = describe(violation);
      std::erase_if(violation.points, [&](VertexId v) { return v >= data.points.size(); });
      scene.violations.push_back({text, std::move(violation.points)});
    }
    data = prepare(std::move(data), {.merge = false}).data;
    add_shapes_as_segments(data);
    for (double& height : data.heights) height = std::isnan(height) ? data.heights[0] : height;
  } else if (data.has_heights) {
    data = make_surface(std::move(data), request.load, request.surface).data;
  } else {
    data = prepare_with_lines(std::move(data), request.load).data;
    build_surface(data, request.surface);
  }
  if (data.corners().empty()) throw_input_error(data.name, "it has no triangle to show");
  scene.xy = {reinterpret_cast<const double*>(data.points.data()), 2 * data.points.size()};
  scene.heights = data.heights;
  scene.triangles = data.corners();
  scene.breaklines = {reinterpret_cast<const VertexId*>(data.segments.data()),
                      2 * data.segments.size()};
  page.write(reports::to_html(scene));
  page.commit();
  add_note(fmt::format("wrote {}, with {} triangles and {} violations", request.output,
                       data.triangle_count(), scene.violations.size()));
  return is_stored;
}

}  // namespace tinbench::terrain
