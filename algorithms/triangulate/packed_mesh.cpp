#include "algorithms/triangulate/packed_mesh.hpp"

#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/simd_memory.hpp"

namespace tinbench {

void pack_triangles(const Mesh& mesh, TriangleId first, std::span<PackedTriangle> triangles) {
  const VertexId* apex = &mesh.origin[3 * std::size_t{first}];
  const HalfedgeId* twin = &mesh.twin[3 * std::size_t{first}];
  const auto last = static_cast<TriangleId>(triangles.size() - 1);
  for (PackedTriangle& triangle : triangles) {
    for (PackedTriangle::Side& side : triangle.sides)
      side = {static_cast<std::uint16_t>(*apex++),
              static_cast<std::uint16_t>(std::min(*twin++ / 3 - first, last))};
    triangle.is_dug = 0;
  }
}

void unpack_triangles(std::span<const PackedTriangle> triangles, Mesh& mesh, TriangleId first) {
  using Words = SimdVector<std::uint32_t, 4>;
  VertexId* apex = &mesh.origin[3 * std::size_t{first}];
  HalfedgeId* twin = &mesh.twin[3 * std::size_t{first}];
  with_best_instructions([&] {
    const PackedTriangle* all = triangles.data();
    const auto count = static_cast<std::uint32_t>(triangles.size());
    const auto unpacked = [&](std::uint32_t t) {
      const auto own = load_lanes<Words>(all + t);
      const auto beyond = [&](int k) { return load_lanes<Words>(all + all[t].sides[k].neighbour); };
      const auto words = transpose_pieces(beyond(0), beyond(1), beyond(2), Words{});
      const auto faces = [&](int k) { return reinterpret_cast<Words>(words[k] >> 16 == t); };
      const Words neighbours = (own >> 16) + first;
      return std::array{own & 0xffff, 3 * neighbours - faces(1) - 2 * faces(2)};
    };
    for (std::uint32_t t = 0; t + 1 < count; ++t) {
      const auto [apexes, twins] = unpacked(t);
      store_lanes(apex + 3 * std::size_t{t}, apexes);
      store_lanes(twin + 3 * std::size_t{t}, twins);
    }
    const auto [apexes, twins] = unpacked(count - 1);
    __builtin_memcpy(apex + 3 * std::size_t{count - 1}, &apexes, 3 * sizeof(VertexId));
    __builtin_memcpy(twin + 3 * std::size_t{count - 1}, &twins, 3 * sizeof(HalfedgeId));
  });
}

}  // namespace tinbench
