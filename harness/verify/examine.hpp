#pragma once

// Running a module on one case, for `verify -a` and `fuzz`.

#include "harness/worker/worker.hpp"

namespace tinbench {

/// Compares the values of an answer with what a relation expects of them.
void check_relation(const Relation& relation, std::span<const double> values,
                    const Contract& contract, Violations& violations);

/// Runs and judges the worker's module on a case, and then, in further runs, the prefixes of a
/// script and what its contract promises.
Outcome examine(Worker& worker, const Problem& of_case, Worker::Mode mode);

}  // namespace tinbench
