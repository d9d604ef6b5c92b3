#pragma once

// The `league` command: every outside library that can be installed, scored and timed.

#include <string>
#include <vector>
#include "terrain/reporting/publish.hpp"

namespace tinbench::league {

struct Request {
  std::vector<std::string> peers;  ///< Empty is all of them.
  std::string family;              ///< Empty is all that have peers.
  std::vector<std::string> data;   ///< In place of the generators.
  bool quick = false;
  bool install_only = false;
  bool no_install = false;
  std::string folder = "tinbench-league";
  std::string command;  ///< The command line that repeats the run.
};

/// Publishes the results. Another project's failure fails no run.
Reply run(const Request& request);

}  // namespace tinbench::league
