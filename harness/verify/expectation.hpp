// What a test that has no tinbench can ask of an answer. It is never more than the judge asks.
#pragma once

#include <variant>

#include "harness/worker/worker.hpp"

namespace tinbench {

/// A constant of the test, under its name in harness/verify/templates.
struct Fact {
  std::string name;
  std::variant<bool, double, std::string, std::vector<double>> value;
  std::string remark;
  std::size_t columns = 1;
};

/// `segments` are those that the mesh must have.
std::vector<Fact> expect_of_mesh(const Selection& module, const Problem& posed,
                                 const Outcome& outcome, std::span<const Segment> segments);
std::vector<Fact> expect_of_values(const Selection& module, const Problem& posed,
                                   const Outcome& outcome);

std::vector<double> numbers_in(const Port& port, std::span<const std::byte> rows);

}  // namespace tinbench
