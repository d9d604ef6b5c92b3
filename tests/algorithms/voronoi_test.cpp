#include "algorithms/voronoi/voronoi.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("Voronoi cells of collinear and repeated points") {
  const VoronoiCells cells =
      voronoi_cells(std::vector<Point>{{0, 0}, {2, 0}, {6, 0}, {2, 0}}, {{0, -1}, {10, 1}});
  CHECK(cells.areas == Buffer<double>{2, 6, 12, 0});
}

}  // namespace tinbench::test
