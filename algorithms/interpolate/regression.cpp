#include "algorithms/interpolate/regression.hpp"

#include <Eigen/Cholesky>
#include <numeric>

namespace tinbench::regression {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, max_terms, max_terms>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, max_terms, 1>;

/// The normal equations at one place, scaled to a unit diagonal so that the pivots tell
/// singularity.
class Equations {
 public:
  Equations(const Model& model, Point p)
      : model_(model), size_(static_cast<Eigen::Index>(model.terms)) {
    for (const Observation& o : model.observations)
      nearest_ = std::min(nearest_, squared_length(o.position - p));
    weights_.reserve(model.observations.size());
    for (const Observation& o : model.observations)
      weights_.push_back(std::exp((nearest_ - squared_length(o.position - p)) /
                                  (2 * model.bandwidth * model.bandwidth)));
    Vector right = Vector::Zero(size_);
    Matrix moments = moments_of(1, &right);
    scale_ = moments.diagonal().cwiseSqrt().cwiseInverse();
    if (!scale_.allFinite()) return;
    moments = scale_.asDiagonal() * moments * scale_.asDiagonal();
    factors_.compute(moments);
    regular_ = columns_are_independent();
    if (regular_) coefficients = solve(right);
  }

  [[nodiscard]] bool is_regular() const { return regular_; }
  [[nodiscard]] Vector solve(const Vector& right) const {
    return scale_.cwiseProduct(factors_.solve(Vector(scale_.cwiseProduct(right))));
  }
  [[nodiscard]] Vector terms_of(const Observation& o) const {
    return Eigen::Map<const Vector>(o.terms.data(), size_);
  }

  /// Relative to the nearest observation's, which keeps them from all vanishing.
  [[nodiscard]] double weight(const Observation& o) const {
    return weights_[&o - model_.observations.data()];
  }

  /// The sum of weight^power * terms * terms'.
  Matrix moments_of(int power, Vector* right = nullptr) const {
    Matrix sum = Matrix::Zero(size_, size_);
    for (const Observation& o : model_.observations) {
      const double w = power == 1 ? weight(o) : std::pow(weight(o), power);
      for (Eigen::Index i = 0; i < size_; ++i) {
        for (Eigen::Index j = i; j < size_; ++j) sum(j, i) += w * o.terms[i] * o.terms[j];
        if (right != nullptr) (*right)(i) += w * o.terms[i] * o.value;
      }
    }
    return sum.selfadjointView<Eigen::Lower>();
  }

  [[nodiscard]] Matrix solve_columns(Matrix columns) const {
    for (Eigen::Index j = 0; j < size_; ++j) columns.col(j) = solve(columns.col(j));
    return columns;
  }

  Vector coefficients;

 private:
  /// Whether each column's squared distance from the span of the others is above 1e-9. A pivot is
  /// only an upper bound on that, and a third of their product a lower bound.
  [[nodiscard]] bool columns_are_independent() const {
    constexpr double least = 1e-9;
    if (!(factors_.vectorD().minCoeff() > least)) return false;
    if (factors_.vectorD().prod() > 3 * least) return true;
    for (Eigen::Index j = 0; j < size_; ++j) {
      if (!(least * factors_.solve(Vector(Vector::Unit(size_, j)))(j) < 1)) return false;
    }
    return true;
  }

  const Model& model_;

  Eigen::Index size_;
  double nearest_ = Box::infinity;
  std::vector<double> weights_;
  Vector scale_;
  Eigen::LDLT<Matrix> factors_;
  bool regular_ = false;
};

/// Student's 97.5% point, by the Cornish-Fisher series (Abramowitz and Stegun 26.7.5).
double student_quantile(double freedom) {
  const double r = 1 / freedom;
  return 1.959964 + r * (2.372272 + r * (2.822500 + r * (2.555849 + r * (1.589534 + r * 1.406))));
}

/// The weighted residual sum is a quadratic form in the noise. Its mean gives the variance, and
/// Satterthwaite's rule its degrees of freedom.
void add_errors(const Model& model, const Equations& equations, Fit& fit) {
  double weights = 0;
  double squared_weights = 0;
  double residuals = 0;
  for (const Observation& o : model.observations) {
    const double w = equations.weight(o);
    weights += w;
    squared_weights += w * w;
    residuals += w * std::pow(o.value - equations.terms_of(o).dot(equations.coefficients), 2);
  }
  const Matrix second = equations.solve_columns(equations.moments_of(2));
  const double mean = weights - second.trace();
  const double spread = squared_weights -
                        2 * equations.solve_columns(equations.moments_of(3)).trace() +
                        second.cwiseProduct(second.transpose()).sum();
  if (!(mean > 1e-7 * weights && spread > 0)) return;
  const double leverage = second.row(0).dot(equations.solve(Vector::Unit(second.rows(), 0)));
  fit.standard_error = std::sqrt(residuals / mean * leverage);
  fit.prediction_interval = student_quantile(std::max(1.0, mean * mean / spread)) *
                            std::sqrt(residuals / mean * (1 + leverage));
}

}  // namespace

std::optional<Fit> fit_at(const Model& model, Point p, bool with_errors) {
  const Equations equations(model, p);
  if (!equations.is_regular()) return std::nullopt;
  Fit fit{{}, std::nan(""), std::nan("")};
  std::copy_n(equations.coefficients.data(), model.terms, fit.coefficients.begin());
  const Vector first = equations.solve(Vector::Unit(static_cast<Eigen::Index>(model.terms), 0));
  fit.gain = 0;
  for (const Observation& o : model.observations)
    fit.gain +=
        equations.weight(o) * std::abs(std::inner_product(first.data(), first.data() + model.terms,
                                                          o.terms.begin(), 0.0));
  if (with_errors) add_errors(model, equations, fit);
  return fit;
}

}  // namespace tinbench::regression
