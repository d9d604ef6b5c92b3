#pragma once

#include "platform/exit_status.hpp"
#include "reports/document.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// Reads a results.json file. Throws InputError naming the file and the fault.
reports::Results read_results(const std::string& path);

/// What a command has to show.
struct Reply {
  int status = status::fine;
  std::string text;  ///< For standard output.
  std::string page;  ///< The path of a report that it wrote, or empty.
};

/// Writes report.html, report.md, the charts and the tables into a folder. The reply has the
/// report as a terminal shows it.
[[nodiscard]] Reply write_document(const reports::Document& document, const std::string& folder,
                                   int status = status::fine);

/// The same for the report of some results, with results.json and the exports.
[[nodiscard]] Reply publish(const reports::Results& results, const std::string& folder,
                            int status = status::fine);

}  // namespace tinbench
