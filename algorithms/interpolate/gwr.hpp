#pragma once

#include <atomic>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/interpolate/derivatives.hpp"
#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/interpolate/regression.hpp"

namespace tinbench {

/// Geographically weighted regression of a polynomial on the nearest points (Lucas 2018, 2.3.3).
/// It smooths, and takes no notice of breaklines. Where the nearest points do not determine the
/// value, as beside a gap, the corners of the query's triangle join them, and the model is
/// simplified until they do.
class Gwr : public Interpolator {
 public:
  /// The polynomial, by rising number of terms. A singular fit falls back to the previous one.
  enum class Model {
    constant,
    planar,
    planar_cross,
    quadratic,
    quadratic_cross,
    cubic,
    cubic_cross
  };
  enum class Bandwidth {
    fixed,         ///< The bandwidth is `width`.
    proportional,  ///< `width` times the neighbours' mean distance.
    aicc,          ///< The proportion with the least AICc among the neighbours.
    unweighted,
  };
  struct Options {
    Model model = Model::quadratic_cross;
    Bandwidth bandwidth = Bandwidth::proportional;
    double width = 0.5;
    std::size_t neighbours = 0;  ///< 0 is three for each term, and at least 12.
    bool extrapolate = false;
    bool choose_model = false;  ///< Take the model with the least AICc, up to `model`.
  };

  struct Fit {
    Model model = Model::constant;  ///< It may be simpler than asked for.
    /// The coefficients of 1, x, y, xx, yy, xy, xxy, xyy, xxx, yyy about the query; 0 for terms not
    /// in the model.
    regression::Coefficients coefficients{no_value, no_value, no_value};
    double bandwidth = no_value;
    double standard_error = no_value;
    double prediction_interval = no_value;

    [[nodiscard]] Derivatives derivatives() const {
      return {{coefficients[1], coefficients[2]},
              2 * coefficients[3],
              2 * coefficients[4],
              coefficients[5]};
    }
  };

  Gwr(const Terrain& terrain, const Options& options);
  static std::size_t neighbour_count(const Options& options);

  void sample(Points queries, std::span<Sample> out, bool gradients) const override;
  [[nodiscard]] bool derivatives(Points queries, std::span<Derivatives> out) const override;
  void uncertainty(Points queries, std::span<Uncertainty> out) const override;
  /// Counts of fits: simpler_models, widened, and with choose_model, chosen_1 to chosen_6.
  [[nodiscard]] Figures figures() const override;
  [[nodiscard]] Domain domain() const override { return {&terrain_, options_.extrapolate}; }
  /// The full fit at each query, with its standard error and prediction interval.
  void fit(Points queries, std::span<Fit> out) const;
  /// How many fits so far fell back to a simpler model.
  [[nodiscard]] std::size_t fallbacks() const { return fallbacks_; }

 private:
  struct Scratch {
    std::vector<KdTree::Neighbour> neighbours;
    std::vector<regression::Observation> observations;
    HalfedgeId hint = 0;
    Point query{};
    double mean_distance = 0;  ///< Of the nearest points.
  };
  struct Attempt {
    Fit fit;
    double gain = Box::infinity;  ///< Infinite if the model is singular.
  };
  /// What the lanes have found for a query.
  struct Head {
    std::optional<double> bandwidth;
    std::optional<regression::Fit> fit;
  };

  /// Calls take(index, fit) for each query.
  template <class Take>
  void fit_all(Points queries, bool with_errors, const Take& take) const;
  std::array<Head, 4> start_four(std::span<Scratch> some, bool with_errors) const;
  Fit fit_at(const Head& head, bool with_errors, Scratch& scratch) const;
  [[nodiscard]] Attempt in_units(Model model, double bandwidth, const regression::Fit& found,
                                 const Scratch& scratch) const;
  regression::Model pose(Model model, Scratch& scratch) const;
  Attempt attempt(Model model, double bandwidth, bool with_errors, Scratch& scratch) const;
  [[nodiscard]] std::vector<double> bandwidths(const Scratch& scratch) const;
  /// The model from `simplest` to `fullest`, and the bandwidth, with the least AICc.
  std::pair<Model, double> choose(Model simplest, Model fullest, Scratch& scratch) const;
  double add_corners(HalfedgeId h, Scratch& scratch) const;

  const Terrain& terrain_;
  Options options_;
  KdTree tree_;
  mutable std::atomic<std::size_t> fallbacks_ = 0;
  mutable std::atomic<std::size_t> widened_ = 0;
  mutable std::array<std::atomic<std::size_t>, 7> chosen_{};
};

}  // namespace tinbench
