#include "algorithms/triangulate/bowyer_watson.hpp"

namespace tinbench::bowyer_watson {
namespace {

void build(CavityInserter& inserter, Sites& sites, Mesh& mesh, Counters* counters) {
  resize_triangles(mesh, 2 * std::size_t{sites.size()});
  resize_triangles(mesh, inserter.triangulate(sites, mesh, 0, counters));
  remove_ghosts(mesh);
}

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  Sites sites = ordered_sites(points, options.order);
  CavityInserter inserter;
  Mesh mesh;
  build(inserter, sites, mesh, options.counters);
  return mesh;
}

const Mesh& Triangulator::triangulate(Points points, const Options& options) {
  check_points(points);
  orderer_.arrange(points, options.order, sites_);
  build(inserter_, sites_, mesh_, options.counters);
  return mesh_;
}

}  // namespace tinbench::bowyer_watson
