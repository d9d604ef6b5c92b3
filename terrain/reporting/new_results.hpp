#pragma once

#include "reports/results.hpp"

namespace tinbench {

/// Empty results that describe this machine, this build and this moment.
reports::Results new_results(std::string title, std::string command);

}  // namespace tinbench
