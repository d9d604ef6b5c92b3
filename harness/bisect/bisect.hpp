#pragma once

#include "harness/twin/gate.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::bisect {

/// Finds the first commit that is slower or wrong, between the request's base and head. Publishes
/// its run against its parent, prints a last line that names it.
/// `settings` are the words of the command that decide the search: with the same ones, a search
/// that was stopped goes on.
Reply run(const twin::Request& request, const std::vector<std::string>& settings);

}  // namespace tinbench::bisect
