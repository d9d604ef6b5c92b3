#pragma once

// A study on a cluster. Its parts are its experiments' datasets: all the modules and sizes of one
// are timed together, on one worker.

#include "harness/compare/study.hpp"

namespace tinbench {

/// Runs one part of a study, numbered from 0. Each cell records this machine.
void run_part(const Study& study, std::size_t part, reports::Results& results);

/// Runs `tinbench WORDS --part N` for each part, and adds those that finish to `results`, whose
/// machine becomes the workers'.
void spread_study(const Study& study, const std::vector<std::string>& words,
                  const std::string& scheduler, reports::Results& results);

}  // namespace tinbench
