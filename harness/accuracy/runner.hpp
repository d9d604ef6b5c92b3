#pragma once

#include "algorithms/interpolate/terrain.hpp"
#include "harness/worker/worker.hpp"
#include "terrain/methods/surface_methods.hpp"

namespace tinbench::accuracy {

/// The entry of terrain/ behind one of our surface modules.
inline const terrain::SurfaceMethod& surface_method_of(const Selection& method) {
  return *terrain::find_method(terrain::surface_methods(), method.module.name);
}

/// Runs methods for a study of accuracy: ours in this process, and outside ones in workers, which
/// it keeps between runs. Throws ModuleFailure.
class Runner {
 public:
  Runner(int threads, const Limits& limits) : threads_(threads), limits_(limits) {}

  struct Timed {
    Answer answer;
    double seconds;
    double setup_seconds = 0;  ///< Further time before the queries, if the method marked any.
  };
  Timed run(const Selection& method, const Problem& problem);

  struct Heights {
    Buffer<double> values;
    double seconds;
    std::vector<double>
        intervals;  ///< Half-widths, if they were asked for and the method has them.
    Figures figures;
  };
  /// A surface method's heights. As for ours, there are none outside the terrain, unless it
  /// extrapolates.
  Heights heights_at(const Selection& method, const Terrain& terrain, Points queries,
                     bool with_intervals = false);
  /// The same for one of ours. Safe from many threads.
  [[nodiscard]] Heights own_heights_at(const Selection& method, const Terrain& terrain,
                                       Points queries, bool with_intervals, int threads) const;

  [[nodiscard]] int threads() const { return threads_; }

  bool extrapolates = false;

 private:
  int threads_;
  Limits limits_;
  std::map<std::string, Worker> workers_;
};

}  // namespace tinbench::accuracy
