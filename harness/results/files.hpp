#pragma once

#include "harness/process/exit_status.hpp"
#include "reports/document.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// Empty results that describe this machine and this moment.
reports::Results new_results(std::string title, std::string command);

std::string tinbench_version();

/// Fills in medians, relative speeds and fitted exponents from the samples. The reference is CGAL
/// if it ran, else the first module.
void summarise(reports::Results& results);

/// Throws InputError naming the file and the fault.
reports::Results read_results(const std::string& path);

/// Writes report.html, report.md and the charts into a folder.
void write_document(const reports::Document& document, const std::string& folder,
                    bool print = true);

/// Writes results.json, the report, and the exports into a folder; prints the terminal's report.
void publish(const reports::Results& results, const std::string& folder, bool print = true);

/// The exit status that the results call for.
int exit_status(const reports::Results& results);

}  // namespace tinbench
