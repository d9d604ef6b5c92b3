#pragma once
// What a library promises. docs/plugins.md defines each term.

#include "datasets/dataset.hpp"
#include "oracles/allowances.hpp"

namespace tinbench {

/// The default is the full promise: exact on any doubles, with repeats, over the whole hull.
struct Contract {
  // Terms on the input. They apply to every module in a run, so that all get the same points.
  bool float32 = false;
  bool int32 = false;
  bool no_repeats = false;
  bool no_segments = false;  ///< Of a script of edits.

  // Terms on the output.
  Allowances allowances;
  bool trimmed = false;      ///< Any triangles may be missing.
  bool any_edges = false;    ///< The mesh need not be Delaunay.
  bool any_turn = false;     ///< Each triangle may turn either way.
  bool approximate = false;  ///< A volume, or a simplifier's error, is reported and not enforced.

  // Promises of a method that gives heights.
  bool exact_at_samples = false;
  bool reproduces_planes = false;
  bool within_range = false;
  bool order_independent = false;
  bool offset_independent = false;
  // Terms on the mesh of a polygon.
  bool dropped_vertices = false;
  bool t_junctions = false;
  // Terms on the polygons that a module takes. It skips any others.
  bool no_crossing = false;
  bool no_touching = false;
  bool one_part = false;
  std::string like;  ///< An outside module gives the answers of this one of ours.

  [[nodiscard]] bool relaxes_output() const {
    return allowances.partial_hull || allowances.tolerance > 0 || trimmed || any_edges || any_turn;
  }
  [[nodiscard]] bool promises_properties() const {
    return exact_at_samples || reproduces_planes || within_range || order_independent ||
           offset_independent;
  }
  [[nodiscard]] Contract input_terms() const { return {float32, int32, no_repeats, no_segments}; }
  [[nodiscard]] Contract shape_terms() const {
    return {.no_crossing = no_crossing, .no_touching = no_touching, .one_part = one_part};
  }

  /// Adds the terms of another contract.
  Contract& operator|=(const Contract& other);
};

/// Parses a comma-separated list of terms. Throws InputError.
Contract parse_contract(std::string_view text);

/// The terms, as parse_contract() reads them; empty for the full promise.
std::vector<std::string> terms_of(const Contract& contract);
std::string to_string(const Contract& contract);

/// Makes a dataset meet the contract's terms on input, with notes on what changed. Doing so again
/// changes nothing. Throws InputError for a coordinate that float32 cannot hold.
void conform_input(Dataset& data, const Contract& contract,
                   DuplicateRule rule = DuplicateRule::first);

class Problem;
/// The same for a family's problem.
void conform_input(Problem& problem, const Contract& contract,
                   DuplicateRule rule = DuplicateRule::first);

/// The metric that says how much of the hull a mesh covers, where it need not cover all.
inline constexpr const char* hull_covered_key = "allowed.hull_covered";

/// Verifies a mesh under the contract's terms on output. What they excuse is counted in `metrics`.
Violations verify_under(const Contract& contract, const Mesh& mesh, Points points,
                        VerifyOptions options, std::map<std::string, double>& metrics);

/// As a percentage.
std::string format_share(double share);

/// Those counts in words; empty if nothing was excused.
std::string describe_allowed(const std::map<std::string, double>& metrics);

}  // namespace tinbench
