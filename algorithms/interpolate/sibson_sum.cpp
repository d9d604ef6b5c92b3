#include "algorithms/interpolate/sibson_sum.hpp"

#include "algorithms/core/dispatch.hpp"
#include "algorithms/interpolate/sibson_smooth_sum.hpp"

namespace tinbench::sibson {
namespace {

/// The cavity has no inner vertex, so it is a tree and needs no marks. Returns its size, and leaves
/// room for three more.
std::size_t find_cavity(const Terrain& terrain, HalfedgeId root, Point p,
                        std::vector<InConflict>& cavity) {
  const Mesh& mesh = terrain.mesh();
  const Points points = terrain.points();
  std::size_t size = 1;
  const auto try_beyond = [&](HalfedgeId h) {
    if (terrain.is_wall(h)) [[unlikely]]
      return std::uint8_t{1};
    const HalfedgeId twin = mesh.twin[h];
    const bool conflicts = side_of_circle(points[mesh.origin[twin]], points[mesh.origin[h]],
                                          points[mesh.apex(twin)], p) > 0;
    cavity[size] = {twin, {}};
    size += static_cast<std::size_t>(conflicts);
    return static_cast<std::uint8_t>(!conflicts);
  };
  if (cavity.empty()) cavity.resize(32);
  cavity[0] = {root, {}};
  cavity[0].is_rim[root % 3] = try_beyond(root);
  for (std::size_t i = 0; i < size; ++i) {
    if (size + 6 > cavity.size()) [[unlikely]]
      cavity.resize(2 * size + 6);
    for (const HalfedgeId h : {next(cavity[i].entry), previous(cavity[i].entry)})
      cavity[i].is_rim[h % 3] = try_beyond(h);
  }
  return size;
}

template <class SomeTerms>
double sum_by_walk(const typename SomeTerms::Source& source, Terrain::Location at, Point p,
                   std::vector<InConflict>& cavity) {
  const Terrain& terrain = *SomeTerms::terrain_of(&source);
  if (at.on_border) return no_value;
  for (const HalfedgeId h : {at.edge, next(at.edge), previous(at.edge)}) {
    if (terrain.points()[terrain.mesh().origin[h]] == p) return no_value;
  }
  return with_best_instructions([&] {
    const std::size_t size = find_cavity(terrain, at.edge, p, cavity);
    std::fill_n(&cavity[size], 3, InConflict(cavity[0]));
    std::array<typename SomeTerms::Total, 2> sums;  // The second takes the spare lanes.
    for (std::size_t i = 0; i < size; i += 4) {
      const InConflict* some = &cavity[i];
      const SomeTerms terms(
          source, {some[0].entry / 3, some[1].entry / 3, some[2].entry / 3, some[3].entry / 3});
      const auto rim_of = [&](std::size_t k) {
        return as_quad(
            -QuadMask{some[0].is_rim[k], some[1].is_rim[k], some[2].is_rim[k], some[3].is_rim[k]});
      };
      const ByCorner<Quad> rim = terms.in_order({rim_of(0), rim_of(1), rim_of(2)});
      const auto sum_for = [&](std::size_t lane) { return &sums[i + lane < size ? 0 : 1]; };
      terms.add_to({sum_for(0), sum_for(1), sum_for(2), sum_for(3)},
                   terms.seen_from({four(p.x), four(p.y)}),
                   {as_mask(rim[0]), as_mask(rim[1]), as_mask(rim[2])}, QuadMask{});
    }
    return sums[0].height();
  });
}

}  // namespace

double height_by_walk(const Terrain& terrain, Terrain::Location at, Point p,
                      std::vector<InConflict>& cavity) {
  return sum_by_walk<Terms>(terrain, at, p, cavity);
}

double height_by_walk(const VertexGradients& gradients, Terrain::Location at, Point p,
                      std::vector<InConflict>& cavity) {
  return sum_by_walk<SmoothTerms>(gradients, at, p, cavity);
}

}  // namespace tinbench::sibson
