#pragma once

#include <rapidcheck/Gen.h>
#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/read.hpp"
#include "harness/selection.hpp"
#include "tests/support/catch.hpp"

namespace tinbench {
void showValue(Point p, std::ostream& out);
}

namespace tinbench::test {

using Triangles = std::set<std::array<Point, 3>>;

/// By position, each from its least corner, so that equal triangulations are equal.
Triangles triangles_of(const Mesh& mesh, Points points);

/// Empty if there are none, so that a failed check prints the finding.
std::string first_of(const Violations& violations);

Dataset dataset_of(std::vector<Point> points);
inline std::vector<Point> generated(const std::string& spec) { return read_dataset(spec).points; }

/// Points on a small lattice, so that two such TINs share vertices and run along each other's
/// edges.
Dataset rough_ground(std::uint64_t seed, std::size_t count, std::uint32_t side);

/// Runs a registered module in this process.
Answer run(const std::string& family, const std::string& spec, const Dataset& data,
           Counters* counters = nullptr);
inline Mesh triangles_by(const std::string& spec, const Dataset& data) {
  return *run("triangulate", spec, data).mesh();
}

/// The same, then its oracle's first finding.
std::string finding(const std::string& family, const std::string& spec, const Dataset& data);

/// The fuzzer's hard shapes, in a form that RapidCheck can shrink.
rc::Gen<std::vector<Point>> hard_points();

/// Random segments between `count` points; they may cross.
rc::Gen<std::vector<Segment>> any_segments(std::size_t count);

/// Checks a RapidCheck property, always with the same seed.
void for_all(int cases, const std::function<void()>& testable);

/// Checks a property on seeded RapidCheck point sets, and shrinks a failure. The property returns a
/// complaint, or nothing.
void for_hard_points(int cases,
                     const std::function<std::string(const std::vector<Point>&)>& property);

}  // namespace tinbench::test
