#include "algorithms/interpolate/radial.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/kernel_system.hpp"
#include "algorithms/interpolate/patches.hpp"

namespace tinbench {
namespace {

class RadialSurface : public Interpolator {
 public:
  RadialSurface(const Terrain& terrain, const RadialKernel& kernel, bool extrapolate)
      : terrain_(terrain),
        kernel_(kernel),
        extrapolate_(extrapolate && !terrain.points().empty()) {}

  [[nodiscard]] Domain domain() const override { return {&terrain_, extrapolate_}; }
  [[nodiscard]] Figures figures() const override {
    if (!kernel_.variogram) return {};
    const auto [model, nugget, sill, range] = *kernel_.variogram;
    return {{"model", static_cast<double>(model)},
            {"nugget", nugget},
            {"sill", sill},
            {"range", range}};
  }

 protected:
  template <class Value>
  void sample_by(Points queries, std::span<Sample> out, const Value& value) const {
    sample_inside(terrain_, queries, out, extrapolate_,
                  [&](Terrain::Location /*at*/, Point p) { return value(p); });
  }

  template <class Variance>
  void state_uncertainty(Points queries, std::span<Uncertainty> out,
                         const Variance& variance) const {
    std::vector<Sample> found(queries.size());
    if (kernel_.variogram)
      sample_by(queries, found, [&](Point p) { return Sample{std::sqrt(variance(p))}; });
    std::ranges::transform(found, out.begin(), [](Sample s) {
      return Uncertainty{s.value, 1.959964 * s.value};
    });
  }

  const Terrain& terrain_;
  RadialKernel kernel_;
  bool extrapolate_;
};

class PatchedSurface : public RadialSurface {
 public:
  PatchedSurface(const Terrain& terrain, const RadialKernel& kernel, std::size_t whole,
                 bool extrapolate)
      : RadialSurface(terrain, kernel, extrapolate),
        cover_(terrain, whole),
        patches_(cover_.size()) {}

  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    sample_by(queries, out, [&](Point p) {
      return blend(p, [&](std::size_t patch) { return solved(patch).at(p, gradients); });
    });
  }

  /// Factors are too large to keep, so only those that the last queries used are.
  void uncertainty(Points queries, std::span<Uncertainty> out) const override {
    std::map<std::size_t, KernelSystem> systems;
    state_uncertainty(queries, out, [&](Point p) {
      if (systems.size() > 256) systems.clear();
      return blend(p,
                   [&](std::size_t patch) {
                     if (!systems.contains(patch))
                       systems.try_emplace(patch, kernel_, cover_.samples_of(patch));
                     return Sample{systems.at(patch).variance_at(p)};
                   })
          .value;
    });
  }

 private:
  struct Patch {
    std::once_flag is_solved;
    KernelSum sum;
  };

  const KernelSum& solved(std::size_t index) const {
    Patch& patch = patches_[index];
    std::call_once(patch.is_solved,
                   [&] { patch.sum = KernelSystem(kernel_, cover_.samples_of(index)).solve(); });
    return patch.sum;
  }

  /// The weighted mean, taken from the first value, so that equal values come back exactly.
  template <class Local>
  Sample blend(Point p, const Local& local) const {
    double base = no_value;
    Sample total{0, {0, 0}};
    Sample sum = total;
    cover_.for_patches_at(p, [&](std::size_t patch, Sample weight) {
      if (weight.value == 0) return;
      const Sample found = local(patch);
      if (total.value == 0) base = found.value;
      const double rise = found.value - base;
      total = {total.value + weight.value, total.gradient + weight.gradient};
      sum = {sum.value + weight.value * rise,
             sum.gradient + weight.value * found.gradient + rise * weight.gradient};
    });
    const double mean = sum.value / total.value;
    return {base + mean, (1 / total.value) * (sum.gradient - mean * total.gradient)};
  }

  PatchCover cover_;
  mutable std::vector<Patch> patches_;
};

class MovingWindow : public RadialSurface {
 public:
  MovingWindow(const Terrain& terrain, const RadialKernel& kernel, std::size_t neighbours,
               bool extrapolate)
      : RadialSurface(terrain, kernel, extrapolate),
        tree_(terrain.points()),
        neighbours_(neighbours) {}

  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    sample_by(queries, out, [&](Point p) { return system_at(p).solve().at(p, gradients); });
  }
  void uncertainty(Points queries, std::span<Uncertainty> out) const override {
    state_uncertainty(queries, out, [&](Point p) { return system_at(p).variance_at(p); });
  }

 private:
  [[nodiscard]] KernelSystem system_at(Point p) const {
    const Points points = terrain_.points();
    std::vector<KdTree::Neighbour> nearest;
    tree_.nearest_by_position(points, p, neighbours_, Box::infinity, nearest);
    std::vector<Point3> samples;
    samples.reserve(nearest.size());
    for (const auto [distance, v] : nearest)
      samples.push_back({points[v].x, points[v].y, terrain_.heights()[v]});
    return {kernel_, samples};
  }

  KdTree tree_;
  std::size_t neighbours_;
};

}  // namespace

AnyInterpolator thin_plate_interpolator(const Terrain& terrain, const ThinPlateOptions& options) {
  if (!(options.smoothing >= 0)) throw InputError("the smoothing must not be negative");
  return std::make_unique<PatchedSurface>(terrain, RadialKernel{{}, options.smoothing},
                                          options.whole, options.extrapolate);
}

AnyInterpolator kriging_interpolator(const Terrain& terrain, const Variogram& variogram,
                                     const KrigingOptions& options) {
  if (!(variogram.range > 0 && variogram.sill > 0 && variogram.nugget >= 0))
    throw InputError("a variogram needs a positive range and sill, and no negative nugget");
  const RadialKernel kernel{variogram};
  if (options.neighbours > 0)
    return std::make_unique<MovingWindow>(terrain, kernel, options.neighbours, options.extrapolate);
  return std::make_unique<PatchedSurface>(terrain, kernel, options.whole, options.extrapolate);
}

}  // namespace tinbench
