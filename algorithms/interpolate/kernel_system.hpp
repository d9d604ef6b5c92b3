#pragma once

// The dense linear system behind one thin-plate spline, or one neighbourhood of kriging.

#include <array>
#include <vector>

#include "algorithms/interpolate/variogram.hpp"

namespace tinbench {

struct RadialKernel {
  std::optional<Variogram> variogram;  ///< Without one, the thin-plate spline's r^2 log r.
  double smoothing = 0;                ///< Added to the diagonal of the latter.
};

/// A solved system: a trend, and a multiple of the kernel around each sample.
class KernelSum {
 public:
  [[nodiscard]] Sample at(Point p, bool with_gradient) const;

 private:
  friend class KernelSystem;
  [[nodiscard]] double kernel_at(Point offset) const;

  RadialKernel kernel_;      ///< A variogram is scaled to reach 1.
  double inverse_area_ = 1;  ///< Scales squared distances for the spline.
  std::vector<Point3> samples_;
  std::vector<double> weights_;
  Sample trend_;  ///< At the first sample.
};

/// The trend is interpolated through one to three samples, the anchors. What it leaves of the
/// others is a positive definite system, which Cholesky's method solves (Beatson, Light and
/// Billings 2001).
class KernelSystem {
 public:
  /// Requires: there is a sample. The result depends on their order only by rounding.
  KernelSystem(const RadialKernel& kernel, std::span<const Point3> samples);

  [[nodiscard]] KernelSum solve() const;

  // These require a variogram. The last two are for one that is scaled to reach 1.
  /// The variance of the error in predicting a new height.
  [[nodiscard]] double variance_at(Point p) const;
  [[nodiscard]] double log_determinant() const;
  [[nodiscard]] double whitened_squares() const;

 private:
  void choose_anchors();
  /// The trend's Lagrange basis.
  [[nodiscard]] std::array<double, 3> basis_at(Point p) const;
  [[nodiscard]] double entry(std::size_t i, std::size_t j) const;
  bool factor();

  KernelSum sum_;  ///< Without weights. The anchors are its first samples.
  double total_sill_ = 1;
  double diagonal_ = 0;
  std::size_t anchors_ = 1;
  std::array<Point, 2> basis_slopes_{};  ///< Of the second and third anchors.
  std::vector<double> factor_;           ///< The lower triangle, by columns.
  std::vector<double> whitened_;         ///< The detrended heights, divided by that.
};

}  // namespace tinbench
