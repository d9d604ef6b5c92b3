#include "algorithms/polygon/polygon.hpp"

#include <numeric>

#include "algorithms/core/hash.hpp"
#include "oracles/exact.hpp"
#include "oracles/polygon_cover.hpp"
#include "oracles/ring_flaws.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

struct Rings {
  std::vector<Point> points;
  std::vector<VertexId> starts;
  std::vector<Segment> edges;

  void add(Points ring) {
    const auto first = static_cast<VertexId>(points.size());
    starts.push_back(first);
    for (VertexId i = 0; i < ring.size(); ++i)
      edges.push_back({first + i, first + (i + 1) % static_cast<VertexId>(ring.size())});
    points.insert(points.end(), ring.begin(), ring.end());
  }

  [[nodiscard]] oracle::Cover cover_by(const PolygonMesh& found,
                                       const oracle::CoverOptions& options = {}) const {
    std::vector<Point> all = points;
    all.insert(all.end(), found.added.begin(), found.added.end());
    return oracle::check_cover(found.mesh, all, edges, {}, options);
  }
};

/// On a small lattice they touch, overlap and cross.
Rings lattice_rings(std::uint64_t seed, std::size_t count, std::uint32_t side) {
  Rings rings;
  for (std::uint64_t state = hash(seed); rings.starts.size() < count;) {
    std::vector<Point> ring(1 + pick(hash(state++), 7));
    for (Point& p : ring) {
      ++state;
      p = {1.0 * pick(hash(state), side), 1.0 * pick(hash(~state), side)};
    }
    rings.add(ring);
  }
  return rings;
}

/// Counts the triangles, and the edges overhead, at a point in every face that lattice lines can
/// make.
bool covers_by_brute_force(const Rings& rings, const Mesh& mesh, int side) {
  for (int i = 0; i < 900; ++i) {
    const Point p = (side - 1.0) / 30 * Point{i % 30 + 0.3719, std::floor(i / 30.0) + 0.6173};
    const auto is_left = [&](VertexId a, VertexId b) {
      return oracle::turn(rings.points[a], rings.points[b], p) > 0;
    };
    const auto overhead = std::ranges::count_if(rings.edges, [&](Segment s) {
      const bool ends_left = rings.points[s.b].x < p.x;
      return (rings.points[s.a].x < p.x) != ends_left && is_left(s.a, s.b) == ends_left;
    });
    if (std::ranges::count_if(mesh.triangles(), [&](auto t) {
          return is_left(t[0], t[1]) && is_left(t[1], t[2]) && is_left(t[2], t[0]);
        }) != overhead % 2)
      return false;
  }
  return true;
}

}  // namespace

TEST_CASE("rings that touch, overlap and cross are covered by the even-odd rule") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Rings rings = lattice_rings(seed, 1 + seed % 3, seed % 2 == 0 ? 4 : 50);
    for (Point& p : rings.points) p = seed % 5 == 0 ? 0.1 * p + Point{1000, 0} : p;
    INFO(seed);
    REQUIRE(first_of(rings.cover_by(triangulate_polygon(rings.points, rings.starts)).violations) ==
            "");
  }
  CHECK_THROWS_AS(triangulate_polygon(generated("uniform:9"), std::array<VertexId, 2>{0, 10}),
                  InputError);
}

TEST_CASE("the flaws of rings are told apart") {
  using Ring = std::vector<Point>;
  const Ring square{{0, 0}, {8, 0}, {8, 8}, {0, 8}};
  const Ring hole{{2, 2}, {6, 2}, {6, 6}, {2, 6}};
  const auto flaws = [](const std::vector<Ring>& all) {
    Rings rings;
    for (const Ring& ring : all) rings.add(ring);
    return oracle::flaws_of_rings(rings.points, rings.starts);
  };
  constexpr unsigned invalid = oracle::touching | oracle::crossing;
  CHECK(flaws({square, hole}) == 0);
  CHECK(flaws({{{0, 0}, {1, 0}, {1, 0}, {0, 1}}}) == oracle::touching);
  CHECK(flaws({square, {{4, 0}, {6, 4}, {2, 4}}}) == oracle::touching);
  CHECK(flaws({square, {{4, 0}, {8, 4}, {4, 4}}}) == (oracle::touching | oracle::several_parts));
  CHECK(flaws({square, {{8, 8}, {9, 8}, {9, 9}}}) == (oracle::touching | oracle::several_parts));
  CHECK(flaws({hole, square}) == oracle::several_parts);
  CHECK(flaws({square, hole, {{3, 3}, {4, 3}, {4, 4}}}) == oracle::several_parts);
  CHECK(flaws({square, {{4, 0}, {5, -1}, {6, 0}, {5, 1}}}) == invalid);  // It crosses at vertices.
  CHECK(flaws({{{0, 0}, {1, 1}, {2, 2}, {2, 0}, {1, 1}, {0, 2}}}) == invalid);
  CHECK(flaws({square, {{1, 0}, {2, 0}, {2, 1}}}) == invalid);
  CHECK(flaws({square, {{3, 3}}}) == invalid);
}

TEST_CASE("the judge of polygons agrees with brute force on damaged meshes") {
  std::array<int, 2> seen{};
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Rings rings = lattice_rings(seed, 1 + seed % 2, 4);
    PolygonMesh found = triangulate_polygon(rings.points, rings.starts);
    if (!found.added.empty() || found.mesh.origin.empty()) continue;
    Buffer<VertexId>& corners = found.mesh.origin;
    const auto any_point = [&](std::uint64_t k) {
      return pick(hash(hash(seed) + 99 + k), rings.points.size());
    };
    if (seed % 3 == 0) corners[pick(hash(~seed), corners.size())] = any_point(0);
    if (seed % 3 == 1) corners.insert(corners.end(), {any_point(0), any_point(1), any_point(2)});
    if (seed % 5 == 0) corners.erase(corners.begin(), corners.begin() + 3);
    const bool turns_right = std::ranges::all_of(found.mesh.triangles(), [&](auto t) {
      return oracle::turn(rings.points[t[0]], rings.points[t[1]], rings.points[t[2]]) >= 0;
    });
    const bool is_right = turns_right && covers_by_brute_force(rings, found.mesh, 4);
    INFO(seed);
    REQUIRE(rings.cover_by(found, {false, true, true}).violations.empty() == is_right);
    ++seen[is_right ? 1 : 0];
  }
  CHECK(std::ranges::min(seen) > 100);
}

}  // namespace tinbench::test
