#include "oracles/radial_fits.hpp"

#include <numbers>
#include <numeric>

namespace tinbench::oracle {
namespace {

using Real = long double;
using RealRows = std::vector<std::vector<Real>>;

/// The generalised covariance, scaled to about 1.
Real covariance(const RadialModel& model, Real distance, Real extent) {
  using enum RadialModel::Kind;
  if (distance == 0) return 0;
  if (model.kind == thin_plate)
    return distance * distance / (extent * extent) * std::log(distance / extent);
  const Real h = distance / model.range;
  Real correlation = 1 - h;
  if (model.kind == spherical) correlation = h < 1 ? (1 - h) * (1 - h) * (1 + h / 2) : 0;
  if (model.kind == gaussian) correlation = std::exp(-h * h);
  if (model.kind == exponential || model.kind == matern32 || model.kind == matern52)
    correlation = std::exp(-h) * (1 + (model.kind != exponential ? h : 0) +
                                  (model.kind == matern52 ? h * h / 3 : 0));
  return model.sill / (model.sill + model.nugget) * (correlation - 1);
}

/// Leaves the solutions in the columns beyond the square.
void eliminate(RealRows& rows) {
  const std::size_t n = rows.size();
  for (std::size_t k = 0; k < n; ++k) {
    const auto rest = std::span(rows).subspan(k);
    std::swap(rows[k], *std::ranges::max_element(
                           rest, {}, [&](const auto& row) { return std::abs(row[k]); }));
    for (std::size_t i = k + 1; i < n; ++i) {
      const Real factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j < rows[i].size(); ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = n; j < rows[k].size(); ++j) {
      rows[k][j] /= rows[k][k];
      for (std::size_t i = 0; i < k; ++i) rows[i][j] -= rows[i][k] * rows[k][j];
    }
  }
}

Real separation(Point3 a, Point3 b) { return std::hypot(0.0L + a.x - b.x, 0.0L + a.y - b.y); }

Box patch_of(const Box& box) {
  const Point margin{box.width() / 4, box.height() / 4};
  return {box.low - margin, box.high + margin};
}

Real smooth_step(double at, double low, double high) {
  const Real t = std::clamp(
      0.5L + 2 * std::min(0.0L + at - low, 0.0L + high - at) / (0.0L + high - low), 0.0L, 1.0L);
  return 6 * std::pow(t, 5) - 15 * std::pow(t, 4) + 10 * std::pow(t, 3);
}

}  // namespace

RadialSystem::RadialSystem(Samples samples, const RadialModel& model)
    : samples_(samples.begin(), samples.end()),
      model_(model),
      furthest_(
          std::ranges::max(samples, {}, [&](Point3 s) { return separation(s, samples[0]); })) {
  const std::size_t n = samples.size();
  Real thickness = 0;
  for (const Point3 s : samples)
    thickness = std::max(thickness, std::abs(rows_.emplace_back(terms_at(s)).back()));
  const std::size_t size = rows_[0].size();
  rows_.resize(size);
  for (std::vector<Real>& row : rows_) row.resize(2 * size + 1);
  const Real scale = model.kind == RadialModel::Kind::thin_plate
                         ? std::pow(separation(furthest_, samples[0]), 2)
                         : model.sill + model.nugget;
  for (std::size_t i = 0; i < n; ++i) {
    for (const Real entry : rows_[i]) largest_entry_ = std::max(largest_entry_, std::abs(entry));
    rows_[i][i] = 1e-12L + model.nugget / scale;
    for (std::size_t k = n; k < size; ++k) rows_[k][i] = rows_[i][k];
    rows_[i].back() = 0.0L + samples[i].z - samples[0].z;
  }
  for (std::size_t i = 0; i < size; ++i) rows_[i][size + i] = 1;
  // A spline on samples all but in a line is left undecided.
  thickness > 2e-9 ? eliminate(rows_) : rows_.clear();
}

std::vector<Real> RadialSystem::terms_at(Point3 place) const {
  const Point3 first = samples_[0];
  const Real extent = separation(first, furthest_);
  std::vector<Real> terms;
  terms.reserve(samples_.size() + 3);
  for (const Point3 s : samples_) terms.push_back(covariance(model_, separation(s, place), extent));
  terms.push_back(1);
  const Point along{furthest_.x - first.x, furthest_.y - first.y};
  const Point offset{place.x - first.x, place.y - first.y};
  if (model_.kind == RadialModel::Kind::thin_plate)
    terms.insert(terms.end(),
                 {dot(along, offset) / extent / extent, cross(along, offset) / extent / extent});
  return terms;
}

Expected RadialSystem::at(Point p) const {
  for (const Point3 s : samples_) {
    if (Point{s.x, s.y} == p &&
        !(model_.kind == RadialModel::Kind::thin_plate && model_.nugget > 0))
      return {s.z};
  }
  if (rows_.empty()) return Expected::anything();
  const std::vector<Real> terms = terms_at({p.x, p.y, 0});
  Real value = samples_[0].z;
  Real weights = 0;
  Real shares = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    value += rows_[i].back() * terms[i];
    weights += std::abs(rows_[i].back());
    shares +=
        std::abs(std::inner_product(terms.begin(), terms.end(), &rows_[i][terms.size()], 0.0L));
  }
  // The first-order effect of rounding each entry of the matrix.
  return {static_cast<double>(value),
          static_cast<double>(1e-14L * largest_entry_ * weights * shares)};
}

PatchBlend::PatchBlend(Points points, std::span<const double> heights, const RadialModel& model,
                       std::size_t whole)
    : points_(points),
      heights_(heights),
      model_(model),
      most_(points.size() <= whole ? whole : 36),
      bounds_(bounding_box(points)),
      all_(points.size()) {
  std::iota(all_.begin(), all_.end(), 0);
}

std::vector<VertexId> PatchBlend::samples_around(const Box& box,
                                                 std::vector<VertexId> inside) const {
  constexpr int sectors = 12;
  std::array<std::vector<std::tuple<double, Point, VertexId>>, sectors> outside;
  for (const VertexId v : all_) {
    if (patch_of(box).holds(points_[v])) continue;
    const Point offset = points_[v] - box.centre();
    const double turns = (std::atan2(offset.y, offset.x) - 0.1) / (2 * std::numbers::pi) + 1;
    outside[static_cast<int>(turns * sectors) % sectors].emplace_back(squared_length(offset),
                                                                      points_[v], v);
  }
  for (auto& sector : outside) {
    for (int ring = 0; ring < 2 && !sector.empty(); ++ring) {
      const auto nearest = *std::min_element(sector.begin(), sector.end());
      inside.push_back(std::get<2>(nearest));
      std::erase_if(sector, [&](const auto& other) {
        return std::get<0>(other) < 2.56 * std::get<0>(nearest);
      });
    }
  }
  std::ranges::sort(inside, std::less<>(), [&](VertexId v) { return points_[v]; });
  return inside;
}

void PatchBlend::add_patches(const Box& box, const std::string& path,
                             const std::vector<VertexId>& candidates, Point p) {
  if (!patch_of(box).holds(p)) return;
  const auto [entry, is_new] = inside_.try_emplace(path);
  std::vector<VertexId>& inside = entry->second;
  if (is_new)
    std::ranges::copy_if(candidates, std::back_inserter(inside),
                         [&](VertexId v) { return patch_of(box).holds(points_[v]); });
  const auto can_halve = [&](double Point::*axis) {
    return box.centre().*axis != box.low.*axis && box.centre().*axis != box.high.*axis;
  };
  double Point::*axis = box.width() >= box.height() ? &Point::x : &Point::y;
  if (!can_halve(axis)) axis = axis == &Point::x ? &Point::y : &Point::x;
  if (inside.size() > most_ && can_halve(axis)) {
    std::array halves{box, box};
    halves[0].high.*axis = halves[1].low.*axis = box.centre().*axis;
    add_patches(halves[0], path + "0", inside, p);
    add_patches(halves[1], path + "1", inside, p);
    return;
  }
  const Real weight =
      smooth_step(p.x, box.low.x, box.high.x) * smooth_step(p.y, box.low.y, box.high.y);
  if (weight == 0) return;
  if (!systems_.contains(path)) {
    std::vector<Point3> samples;
    for (const VertexId v : samples_around(box, inside))
      samples.push_back({points_[v].x, points_[v].y, heights_[v]});
    systems_.try_emplace(path, samples, model_);
  }
  weighted_.emplace_back(weight, systems_.at(path).at(p));
}

Expected PatchBlend::at(Point p) {
  weighted_.clear();
  if (systems_.size() > 500) systems_.clear();
  add_patches(bounds_, "", all_, p);
  Real total = 0;
  Real sum = 0;
  Real tolerance = 0;
  for (const auto& [weight, local] : weighted_) {
    total += weight;
    sum += weight * local.value;
    tolerance +=
        weight * local.tolerance + 1e-14 * std::abs(local.value - weighted_[0].second.value);
  }
  return {static_cast<double>(sum / total), static_cast<double>(tolerance / total)};
}

}  // namespace tinbench::oracle
