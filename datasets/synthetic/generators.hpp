#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "datasets/dataset.hpp"

namespace tinbench {

/// Identifies one generated point, and is its source of random numbers. A point depends on nothing
/// else, so data is the same on any machine and can be made in any order.
struct Draw {
  std::uint64_t index;
  std::uint64_t count;
  std::uint64_t seed;

  /// The k-th random number in [0, 1) of this point.
  [[nodiscard]] double uniform(std::uint64_t k) const;
  /// Two independent standard normal numbers, from random numbers k and k + 1.
  [[nodiscard]] Point normal(std::uint64_t k) const;
};

struct Generator {
  std::string_view name;
  std::string_view summary;
  Point3 (*point)(const Draw&);
  double (*time)(const Draw&) = nullptr;  ///< In years, for repeated surveys.
  /// For data with lines: the other end of a segment from this point, or the point itself for none.
  std::uint64_t (*joined_to)(const Draw&) = nullptr;
  /// For data with holes: a position in one, from one point of each.
  std::optional<Point> (*hole)(const Draw&) = nullptr;
};

std::span<const Generator> generators();

/// A parsed NAME:COUNT[:SEED].
struct GeneratorSpec {
  const Generator* generator;
  std::size_t count;
  std::uint64_t seed;
};

/// Parses NAME:COUNT[:SEED]; returns nothing unless `text` starts with a generator's name. Throws
/// InputError if the rest is wrong; the count may be missing if `default_count` is given.
std::optional<GeneratorSpec> parse_generator(std::string_view text,
                                             std::optional<std::size_t> default_count = {});

Dataset generate(const GeneratorSpec& spec);
/// Generates only the points with indices from `begin` up to `end`.
Dataset generate(const GeneratorSpec& spec, std::uint64_t begin, std::uint64_t end);

/// Reads 1500, 50k, 1.5m or 2g. Throws InputError.
std::size_t parse_count(std::string_view text);

/// The shortest spelling that parse_count() reads back.
std::string format_count(std::size_t count);

}  // namespace tinbench
