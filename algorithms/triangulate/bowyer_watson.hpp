#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/cavity_inserter.hpp"

namespace tinbench::bowyer_watson {

struct Options {
  Order order = Order::brio;
  Counters* counters = nullptr;
};

/// Delaunay triangulation by cavity insertion with a ghost vertex (Lucas 2018, 2.2.8).
Mesh triangulate(Points points, const Options& options = {});

/// Bowyer-Watson triangulation that reuses its memory from one build to the next (Lucas
/// 2018, 2.1.1).
class Triangulator {
 public:
  /// The mesh is valid until the next call.
  const Mesh& triangulate(Points points, const Options& options = {});

 private:
  SiteOrderer orderer_;
  Sites sites_;
  CavityInserter inserter_;
  Mesh mesh_;
};

}  // namespace tinbench::bowyer_watson
