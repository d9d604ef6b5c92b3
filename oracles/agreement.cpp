#include "oracles/agreement.hpp"

#include "oracles/exact.hpp"
#include "oracles/verify.hpp"

namespace tinbench {
namespace {

struct KeyedEdge {
  std::uint64_t ends;
  HalfedgeId halfedge;
};

class EdgeList {
 public:
  EdgeList(const Mesh& mesh, Points points) : mesh_(mesh), points_(points) {
    Violations ignored;
    twin_ = match_edges(mesh, points.size(), ignored);
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      if (twin_[h] < h) continue;
      const VertexId a = mesh.origin[h];
      const VertexId b = mesh.target(h);
      edges_.push_back({std::uint64_t{std::min(a, b)} << 32 | std::max(a, b), h});
    }
    std::ranges::sort(edges_, {}, &KeyedEdge::ends);
  }

  void count_missing_from(const EdgeList& other, Agreement& agreement) const {
    auto match = other.edges_.begin();
    for (const auto [ends, h] : edges_) {
      while (match != other.edges_.end() && match->ends < ends) ++match;
      if (match != other.edges_.end() && match->ends == ends) continue;
      const bool tie =
          twin_[h] != none &&
          oracle::circle_side(points_[mesh_.origin[h]], points_[mesh_.target(h)],
                              points_[mesh_.apex(h)], points_[mesh_.apex(twin_[h])]) == 0 &&
          oracle::turn(points_[mesh_.origin[h]], points_[mesh_.target(h)],
                       points_[mesh_.apex(h)]) != 0;
      ++(tie ? agreement.ties : agreement.differences);
    }
  }

 private:
  const Mesh& mesh_;
  Points points_;
  Buffer<HalfedgeId> twin_;
  std::vector<KeyedEdge> edges_;
};

}  // namespace

std::uint64_t triangle_set_hash(const Mesh& mesh) {
  const auto mix = [](std::uint64_t value) {
    value = (value ^ (value >> 33)) * 0xff51afd7ed558ccdU;
    value = (value ^ (value >> 33)) * 0xc4ceb9fe1a85ec53U;
    return value ^ (value >> 33);
  };
  std::uint64_t sum = 0;
  for (HalfedgeId h = 0; h + 2 < mesh.halfedge_count(); h += 3) {
    const auto lowest = static_cast<HalfedgeId>(
        std::min_element(&mesh.origin[h], &mesh.origin[h] + 3) - mesh.origin.data());
    sum += mix(mix(std::uint64_t{mesh.origin[lowest]} << 32 | mesh.target(lowest)) +
               mesh.apex(lowest));
  }
  return sum;
}

Agreement compare_triangles(const Mesh& first, const Mesh& second, Points points) {
  Agreement agreement;
  if (triangle_set_hash(first) == triangle_set_hash(second)) return agreement;
  const EdgeList a(first, points);
  const EdgeList b(second, points);
  a.count_missing_from(b, agreement);
  b.count_missing_from(a, agreement);
  return agreement;
}

}  // namespace tinbench
