#include "algorithms/interpolate/kernel_system.hpp"

#include <Eigen/Cholesky>
#include <numeric>

namespace tinbench {
namespace {

/// On the diagonal, it keeps samples that all but coincide from making the system singular.
constexpr double jitter = 1e-12;

Point plan_of(Point3 p) { return {p.x, p.y}; }

/// Divides a vector by a lower triangle, or by its transpose.
void divide_by(const std::vector<double>& triangle, std::vector<double>& vector, bool transposed) {
  const std::size_t n = vector.size();
  for (std::size_t step = 0; step < n; ++step) {
    const std::size_t j = transposed ? n - 1 - step : step;
    const double* column = &triangle[j * n];
    if (transposed)
      vector[j] -= std::inner_product(column + j + 1, column + n, vector.data() + j + 1, 0.0);
    vector[j] /= column[j];
    for (std::size_t i = j + 1; i < n && !transposed; ++i) vector[i] -= column[i] * vector[j];
  }
}

}  // namespace

double KernelSum::kernel_at(Point offset) const {
  if (kernel_.variogram)
    return -kernel_.variogram->sill * kernel_.variogram->shape(std::sqrt(squared_length(offset)));
  const double square = inverse_area_ * squared_length(offset);
  return square > 0 ? 0.5 * square * std::log(square) : 0;
}

Sample KernelSum::at(Point p, bool with_gradient) const {
  Sample found{trend_.value + dot(trend_.gradient, p - plan_of(samples_[0])), trend_.gradient};
  double exact = no_value;
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    const Point offset = p - plan_of(samples_[i]);
    if (offset == Point{0, 0}) {
      if (kernel_.smoothing == 0) exact = samples_[i].z;
      continue;
    }
    found.value += weights_[i] * kernel_at(offset);
    if (!with_gradient) continue;
    const double distance = std::sqrt(squared_length(offset));
    const double rate =
        kernel_.variogram
            ? -kernel_.variogram->sill * kernel_.variogram->shape_slope(distance) / distance
            : inverse_area_ * (1 + std::log(inverse_area_ * distance * distance));
    found.gradient = found.gradient + weights_[i] * rate * offset;
  }
  return {std::isnan(exact) ? samples_[0].z + found.value : exact, found.gradient};
}

KernelSystem::KernelSystem(const RadialKernel& kernel, std::span<const Point3> samples) {
  sum_.kernel_ = kernel;
  sum_.samples_.assign(samples.begin(), samples.end());
  if (std::optional<Variogram>& v = sum_.kernel_.variogram) {
    total_sill_ = v->nugget + v->sill;
    diagonal_ = v->nugget /= total_sill_;
    v->sill /= total_sill_;
  } else {
    choose_anchors();
    diagonal_ = kernel.smoothing * sum_.inverse_area_;
  }
  diagonal_ += jitter;
  while (!factor() && diagonal_ < 1) diagonal_ *= 100;

  const std::vector<Point3>& all = sum_.samples_;
  for (std::size_t i = anchors_; i < all.size(); ++i) {
    const std::array basis = basis_at(plan_of(all[i]));
    double rise = all[i].z - all[0].z;
    for (std::size_t k = 1; k < anchors_; ++k) rise -= basis[k] * (all[k].z - all[0].z);
    whitened_.push_back(rise);
  }
  divide_by(factor_, whitened_, false);
}

/// After the first sample, the furthest from it, and the furthest from their line.
void KernelSystem::choose_anchors() {
  const std::span<Point3> all = sum_.samples_;
  const auto offset = [&](Point3 p) { return plan_of(p) - plan_of(all[0]); };
  const auto promote = [&](const auto& size) {
    if (anchors_ == all.size()) return 0.0;
    const auto rest = all.subspan(anchors_);
    std::iter_swap(rest.begin(), std::ranges::max_element(rest, {}, size));
    return size(rest[0]);
  };
  const double area = promote([&](Point3 p) { return squared_length(offset(p)); });
  if (area == 0) return;
  sum_.inverse_area_ = 1 / area;
  const Point u = offset(all[anchors_++]);
  basis_slopes_[0] = sum_.inverse_area_ * u;
  if (promote([&](Point3 p) { return std::abs(cross(u, offset(p))); }) <= 1e-9 * area) return;
  const Point v = offset(all[anchors_++]);
  basis_slopes_ = {(1 / cross(u, v)) * Point{v.y, -v.x}, (1 / cross(u, v)) * Point{-u.y, u.x}};
}

std::array<double, 3> KernelSystem::basis_at(Point p) const {
  const Point offset = p - plan_of(sum_.samples_[0]);
  const double second = dot(basis_slopes_[0], offset);
  const double third = dot(basis_slopes_[1], offset);
  return {1 - second - third, second, third};
}

double KernelSystem::entry(std::size_t i, std::size_t j) const {
  return i == j ? diagonal_ : sum_.kernel_at(plan_of(sum_.samples_[i]) - plan_of(sum_.samples_[j]));
}

bool KernelSystem::factor() {
  const std::size_t n = sum_.samples_.size() - anchors_;
  std::array<std::array<double, 3>, 3> among_anchors{};
  for (std::size_t k = 0; k < anchors_ * anchors_; ++k)
    among_anchors[k / anchors_][k % anchors_] = entry(k / anchors_, k % anchors_);
  std::vector<std::array<double, 3>> basis(n);
  std::vector<std::array<double, 3>> link(n);
  for (std::size_t i = 0; i < n; ++i) {
    basis[i] = basis_at(plan_of(sum_.samples_[anchors_ + i]));
    for (std::size_t k = 0; k < anchors_; ++k)
      link[i][k] =
          entry(anchors_ + i, k) -
          std::inner_product(basis[i].begin(), basis[i].end(), among_anchors[k].begin(), 0.0) / 2;
  }
  factor_.resize(n * n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = j; i < n; ++i) {
      double value = entry(anchors_ + i, anchors_ + j);
      for (std::size_t k = 0; k < 3; ++k)
        value -= basis[i][k] * link[j][k] + basis[j][k] * link[i][k];
      factor_[j * n + i] = value;
    }
  }
  const auto size = static_cast<Eigen::Index>(n);
  Eigen::Map<Eigen::MatrixXd> matrix(factor_.data(), size, size);
  return n == 0 || Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(matrix).info() == Eigen::Success;
}

KernelSum KernelSystem::solve() const {
  KernelSum sum = sum_;
  std::vector<double> others = whitened_;
  divide_by(factor_, others, true);
  sum.weights_.assign(anchors_, 0);
  for (std::size_t i = 0; i < others.size(); ++i) {
    const std::array basis = basis_at(plan_of(sum.samples_[anchors_ + i]));
    for (std::size_t k = 0; k < anchors_; ++k) sum.weights_[k] -= basis[k] * others[i];
  }
  sum.weights_.insert(sum.weights_.end(), others.begin(), others.end());
  std::array<double, 3> trend{};
  for (std::size_t k = 0; k < anchors_; ++k) {
    trend[k] = sum.samples_[k].z - sum.samples_[0].z;
    for (std::size_t i = 0; i < sum.weights_.size(); ++i) trend[k] -= sum.weights_[i] * entry(k, i);
  }
  sum.trend_ = {trend[0], (trend[1] - trend[0]) * basis_slopes_[0] +
                              (trend[2] - trend[0]) * basis_slopes_[1]};
  return sum;
}

double KernelSystem::variance_at(Point p) const {
  const std::vector<Point3>& all = sum_.samples_;
  if (std::ranges::count(all, p, plan_of) > 0) return 0;
  const double to_anchor = sum_.kernel_at(p - plan_of(all[0]));
  std::vector<double> link;
  for (std::size_t i = 1; i < all.size(); ++i)
    link.push_back(sum_.kernel_at(p - plan_of(all[i])) - to_anchor - entry(0, i) + diagonal_);
  divide_by(factor_, link, false);
  const double explained = std::inner_product(link.begin(), link.end(), link.begin(), 0.0);
  return total_sill_ * std::max(0.0, 2 * (diagonal_ - to_anchor) - explained);
}

double KernelSystem::log_determinant() const {
  double sum = 0;
  for (std::size_t i = 0; i < whitened_.size(); ++i)
    sum += 2 * std::log(factor_[i * (whitened_.size() + 1)]);
  return sum;
}

double KernelSystem::whitened_squares() const {
  return std::inner_product(whitened_.begin(), whitened_.end(), whitened_.begin(), 0.0);
}

}  // namespace tinbench
