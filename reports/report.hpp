#pragma once

#include "reports/document.hpp"
#include "reports/results.hpp"

namespace tinbench::reports {

/// The report of any run.
Document make_report(const Results& results);

/// The trend page of a history of twin runs, oldest first.
Document make_trend_report(const std::vector<Results>& history);

/// CSV with one row for each cell, or for each case of a twin run.
std::string to_csv(const Results& results);
std::string to_junit(const Results& results);
/// The samples in Google Benchmark's JSON format, with each sample as a repetition.
std::string to_benchmark_json(const Results& results);

// The parts of make_report().
void add_comparison(const Results& results, Document& document);
void add_twin(const Twin& twin, Document& document);
void add_paired_samples(const Twin& twin, Document& document);

/// Whether a cell fails the run: an inexact peer never does, nor does a known failure.
inline bool is_failure(const Cell& cell) {
  return cell.exact && !cell.known && is_fault(cell.status);
}

inline bool is_failure(const Pairing& pairing) {
  return pairing.verdict == Change::slower || pairing.verdict == Change::wrong ||
         pairing.verdict == Change::failed || !pairing.exceeded.empty();
}

}  // namespace tinbench::reports
