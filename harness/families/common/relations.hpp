#pragma once
// Metamorphic tests (Chen, Cheung and Yiu 1998) of what a contract promises of a method that gives
// heights.

#include "harness/family.hpp"

namespace tinbench {

/// Where the values in the answer to a problem lie.
using PlacesOf = std::function<std::vector<Point>(const Problem&, const Settings&)>;

/// The relations for planes, order and offset that the contract promises. `follows_points` says
/// that the values go in the order of the points.
std::vector<Relation> relations_at(const Problem& problem, const Settings& settings,
                                   const PlacesOf& places_of, bool follows_points);

}  // namespace tinbench
