// The pipelines of terrain/, called as a program would, against closed forms.

#include <filesystem>

#include "datasets/io/output.hpp"
#include "platform/notes.hpp"
#include "terrain/change.hpp"
#include "terrain/contour.hpp"
#include "terrain/grid.hpp"
#include "terrain/info.hpp"
#include "terrain/simplify.hpp"
#include "terrain/triangulate.hpp"
#include "terrain/volume.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// A scratch folder, and the notes of whatever runs beside it.
struct Site {
  ScratchFolder folder;
  std::string notes;
  NoteListener listener{[this](const std::string& note) { notes += note + "\n"; }};

  [[nodiscard]] std::string path(const std::string& name) const {
    return folder.path() + "/" + name;
  }
  [[nodiscard]] std::string file(const std::string& name, std::string_view text) const {
    write_file(path(name), text);
    return path(name);
  }
  /// A square of 10, with a peak of 6 in the middle.
  [[nodiscard]] std::string pyramid() const {
    return file("pyramid.xyz", "0 0 0\n10 0 0\n10 10 0\n0 10 0\n5 5 6\n");
  }
};

double ground_of_plane(Point p) { return p.x / 2 + p.y / 4 + 1; }

}  // namespace

TEST_CASE("a surface keeps a mesh's faces, and notes go to the listener") {
  Site site;
  // The stored diagonal is not the Delaunay one.
  Dataset mesh{.name = "kite",
               .points = {{0, 0}, {5, -1}, {10, 0}, {5, 1}},
               .heights = {0, 4, 0, 4},
               .faces = Mesh{{0, 1, 2, 0, 2, 3}}};
  const auto middle_of = [](const Dataset& data) {
    const terrain::Surface surface(terrain::make_surface(data, {}, {}));
    return interpolate_values(terrain::SurfaceModel(surface, "facet", false, 1).method(),
                              std::array{Point{5, 0}})[0];
  };
  CHECK(middle_of(mesh) == 0);
  mesh.faces.reset();
  mesh.add({0, 0}, 9);
  CHECK(middle_of(mesh) == 4);
  CHECK(site.notes ==
        "kite: 1 points repeat a position and are merged, keeping the first height\n");
}

TEST_CASE("each method of the table is chosen by name, and refuses what it lacks") {
  const terrain::Surface surface(terrain::make_surface(read_dataset("plane:400"), {}, {}));
  for (const terrain::SurfaceMethod& method : terrain::surface_methods()) {
    INFO(method.name);
    const terrain::SurfaceModel model(surface, std::string(method.name), false, 1);
    const GridGeometry cells = model.geometry_for({20, {}});
    const Raster heights = model.grid(cells, terrain::Product::elevation);
    CHECK(heights.at(2, 3) == Approx(ground_of_plane(cells.node(2, 3))).margin(3));
    if (method.is(terrain::SurfaceMethod::uncertainty))
      CHECK(model.grid(cells, terrain::Product::standard_error).at(2, 3) >= 0);
    else
      CHECK_THROWS_WITH(model.grid(cells, terrain::Product::standard_error),
                        ContainsSubstring("uncertainty"));
  }
  CHECK_THROWS_WITH(terrain::SurfaceChoice("idw:k=2.5"),
                    ContainsSubstring("k must be a whole number"));
  CHECK_THROWS_WITH(terrain::SurfaceChoice("cgal"), ContainsSubstring("there are facet"));
}

TEST_CASE("a grid of a plane is the plane, in memory and in tiles") {
  const Site site;
  terrain::GridRequest request{
      .sources = {"plane:9k"}, .cells = {2.5, {}}, .output = site.path("dem.asc")};
  if (GENERATE(false, true)) request.survey.memory = 1 << 20;
  terrain::make_grid(request);
  const Dataset cells = read_dataset(request.output);
  CHECK(cells.points.size() == 1600);
  int wrong = 0;
  for (std::size_t i = 0; i < cells.points.size(); ++i)
    wrong += std::abs(cells.heights[i] - ground_of_plane(cells.points[i])) < 1e-9 ? 0 : 1;
  CHECK(wrong == 0);
  CHECK((site.notes.find(" tiles") != std::string::npos) == request.survey.memory.has_value());
}

TEST_CASE("a pyramid's volume, contour and description") {
  const Site site;
  const terrain::Volumes volumes =
      terrain::measure_volumes({.sources = {site.pyramid()}, .levels = {0, 3}});
  CHECK(volumes.by_level[0].second.above == Approx(100 * 6 / 3.0));
  CHECK(volumes.by_level[1].second.above == Approx(25 * 3 / 3.0));

  terrain::write_contours(
      {.sources = {site.pyramid()}, .levels = {3}, .output = site.path("ring.geojson")});
  const Box ring =
      bounding_box(read_dataset(site.path("ring.geojson"), {.crs = "none", .as_lines = true})
                       .shapes.at(0)
                       .paths.at(0)
                       .points);
  CHECK((ring.low == Point{2.5, 2.5} && ring.high == Point{7.5, 7.5}));

  CHECK(reports::to_line(terrain::facts_about({site.pyramid()}, {})["bounds"]) ==
        "[0, 0, 0, 10, 10, 6]");
}

TEST_CASE("triangulation takes any triangulator, and lines only with a constrainer") {
  const Site site;
  terrain::TriangulateRequest request{.sources = {site.pyramid()}, .output = site.path("a.off")};
  terrain::write_triangulation(request);
  CHECK(read_dataset(request.output).triangle_count() == 4);
  request.triangulator = {"one", [](const Dataset&, int) { return Mesh{{0, 1, 2}}; }};
  terrain::write_triangulation(request);
  CHECK(read_dataset(request.output).triangle_count() == 1);
  request.surface.refine.min_angle = 20;
  CHECK_THROWS_WITH(terrain::write_triangulation(request), StartsWith("one does not take lines"));
}

TEST_CASE("a plane simplifies to its corners") {
  const Site site;
  const terrain::Simplified result = terrain::simplify_surface(
      {.sources = {"plane:900"}, .max_error = 1e-9, .output = site.path("a.off")});
  CHECK(result.vertices == 4);
  CHECK(result.fit.max < 1e-9);
}

TEST_CASE("a survey that has risen evenly gains its area times the rise") {
  const Site site;
  const std::string later = site.file("later.xyz", "0 0 2\n10 0 2\n10 10 2\n0 10 2\n5 5 8\n");
  const terrain::Changes changes =
      terrain::analyse_change({.sources = {site.pyramid() + "@2001", later + "@2005"},
                               .cells = {1, {}},
                               .folder = site.path("out")});
  CHECK(changes.intervals.at(0).growth == Approx(200));
  CHECK(changes.intervals.at(0).erosion == 0);
  CHECK(std::filesystem::exists(site.path("out/rate.tif")));
}

}  // namespace tinbench::test
