#include "harness/verify/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ranges>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/repeats.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// Fewer significant digits are those of round numbers, and not a printer's limit.
constexpr int fewest_printed_digits = 5;

/// The significant digits and the exponent of the shortest decimal that reads back as `value`.
std::pair<int, int> decimal_form(double value) {
  std::array<char, 32> buffer{};
  const std::string_view text(
      buffer.data(),
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific)
          .ptr);
  const std::size_t mark = text.find('e');
  return {std::max(1, static_cast<int>(mark) - 1),
          static_cast<int>(parse_number(text.substr(mark + 1)).value_or(0))};
}

double in_circle_determinant(const std::array<Point, 4>& p) {
  const std::array d{p[0] - p[3], p[1] - p[3], p[2] - p[3]};
  return squared_length(d[0]) * cross(d[1], d[2]) + squared_length(d[1]) * cross(d[2], d[0]) +
         squared_length(d[2]) * cross(d[0], d[1]);
}

}  // namespace

Precision::Precision(Points vertices) {
  for (const Point p : vertices) {
    for (const double value : {p.x, p.y}) {
      const auto [digits, exponent] = decimal_form(value);
      digits_ = std::max(digits_, digits);
      decimals_ = std::max(decimals_, digits - 1 - exponent);
    }
  }
  const auto is_near_float = [&](double value) {
    return std::abs(value) < 1e38 &&
           std::abs(static_cast<float>(value) - value) <= printing_error(value);
  };
  may_be_float_ = std::ranges::all_of(
      vertices, [&](Point p) { return is_near_float(p.x) && is_near_float(p.y); });
}

double Precision::printing_error(double value) const {
  const double fixed = decimals_ > 0 ? std::pow(10.0, -decimals_) : 0;
  const double floating = digits_ >= fewest_printed_digits && value != 0
                              ? std::pow(10.0, decimal_form(value).second + 1 - digits_)
                              : 0;
  return 0.500001 * std::max(fixed, floating) + 0x1p-52 * std::abs(value);
}

double Precision::error_of(double value) const {
  return printing_error(value) +
         (may_be_float_ && value != 0 ? std::ldexp(1.0, std::ilogb(value) - 24) : 0);
}

std::string Precision::name() const {
  if (may_be_float_ && digits_ > 7) return "single precision";
  return decimals_ > 0 && decimals_ < digits_ && digits_ != 6
             ? fmt::format("{} decimals", decimals_)
             : fmt::format("{} digits", digits_);
}

bool Precision::may_explain(const Violation& violation, Points points) const {
  if (violation.rule != Rule::empty_circle || violation.points.size() != 4 ||
      (digits_ > 15 && !may_be_float_))
    return false;
  std::array<Point, 4> quad{};
  std::ranges::transform(violation.points, quad.begin(), [&](VertexId v) { return points[v]; });
  const double determinant = in_circle_determinant(quad);
  double reach = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    const Point error = error_at(quad[k]);
    for (const Point step : {Point{error.x, 0}, Point{0, error.y}}) {
      std::array moved = quad;
      moved[k] = moved[k] + step;
      reach += std::abs(in_circle_determinant(moved) - determinant);
    }
  }
  return std::abs(determinant) <= reach;
}

RoundedMatch match_rounded_vertices(Points all, std::size_t vertices, const Precision& precision) {
  const Points given = all.subspan(vertices);
  const Buffer<VertexId> first = first_occurrences(all);
  std::vector<bool> is_exact(vertices);
  std::vector<bool> is_taken(given.size());
  for (std::size_t i = 0; i < given.size(); ++i) {
    const VertexId same = first[vertices + i];
    if (same < vertices) is_exact[same] = true;
    is_taken[i] = same != vertices + i;
  }
  const auto is_open = [&](std::size_t v) { return !is_exact[first[v]]; };
  if (given.empty() || std::ranges::none_of(std::views::iota(std::size_t{0}, vertices), is_open))
    return {};

  RoundedMatch match{0, {all.begin(), all.end()}, {all.begin(), all.end()}};
  const auto rounds_to = [&](std::size_t i, std::size_t v) {
    const Point error = precision.error_at(all[v]);
    return std::abs(given[i].x - all[v].x) <= error.x && std::abs(given[i].y - all[v].y) <= error.y;
  };
  // Points that round alike can be told apart only by their order.
  const bool keeps_order = vertices <= given.size() &&
                           std::ranges::all_of(std::views::iota(std::size_t{0}, vertices),
                                               [&](std::size_t v) { return rounds_to(v, v); });
  const KdTree tree(given);
  std::vector<KdTree::Neighbour> near;
  for (std::size_t v = 0; v < vertices; ++v) {
    tree.nearest(all[v], 16, 1.01 * std::sqrt(squared_length(precision.error_at(all[v]))), near);
    std::erase_if(near, [&](const auto& n) { return !rounds_to(n.id, v); });
    for (const auto& n : near) {
      if (first[vertices + n.id] >= vertices) match.rounded[vertices + n.id] = all[v];
    }
    const auto free = std::ranges::find_if(near, [&](const auto& n) { return !is_taken[n.id]; });
    if (!keeps_order && (!is_open(v) || near.empty())) continue;
    const std::size_t i = keeps_order ? v : (free != near.end() ? free : near.begin())->id;
    is_taken[i] = true;
    match.count += given[i] != all[v] ? 1 : 0;
    match.exact[v] = given[i];
  }
  return match;
}

}  // namespace tinbench
