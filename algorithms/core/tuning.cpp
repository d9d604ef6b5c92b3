#include "algorithms/core/tuning.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {
namespace {

struct Threshold {
  std::string_view name;
  std::size_t Tuning::*member;
  std::size_t least;
  std::size_t shrunk;
  std::size_t plain;
};

constexpr Tuning usual;

constexpr std::array thresholds_by_name{
    Threshold{"avx2", &Tuning::avx2, 0, usual.avx2, 0},
    Threshold{"avx512", &Tuning::avx512, 0, usual.avx512, 0},
    Threshold{"tile-points", &Tuning::tile_points, 0, 150, max_points},
    Threshold{"curve-tile", &Tuning::curve_tile, 0, 0, usual.curve_tile},
    Threshold{"hull-steps", &Tuning::hull_steps, 0, 2, 0},
    Threshold{"batch-vertices", &Tuning::batch_vertices, 0, 200, 0},
    Threshold{"batch-run", &Tuning::batch_run, 2, 6, usual.batch_run},
    Threshold{"batch-waits", &Tuning::batch_waits, 0, 2, usual.batch_waits},
    Threshold{"batch-triangles", &Tuning::batch_triangles, 0, 200, usual.batch_triangles},
    Threshold{"star-edges", &Tuning::star_edges, 0, 6, 0},
    Threshold{"star-steps", &Tuning::star_steps, 0, 4, 0},
    Threshold{"scan-block", &Tuning::scan_block, 1, 9, 1},
    Threshold{"scan-patience", &Tuning::scan_patience, 0, 4, 0},
    Threshold{"scan-nodes", &Tuning::scan_nodes, 4, 4, usual.scan_nodes},
    Threshold{"vast-circle", &Tuning::vast_circle, 0, 8, usual.vast_circle},
    Threshold{"overlay-walk", &Tuning::overlay_walk, 0, usual.overlay_walk, 0},
    Threshold{"overlay-batch", &Tuning::overlay_batch, 1, 50, usual.overlay_batch},
    Threshold{"overlay-crossings", &Tuning::overlay_crossings, 0, 40, 0},
    Threshold{"small-ring", &Tuning::small_ring, 0, 12, 0},
    Threshold{"ear-patience", &Tuning::ear_patience, 0, 6, 0},
    Threshold{"circumcentres", &Tuning::circumcentres, 0, usual.circumcentres, 0},
    Threshold{"lattice-scan", &Tuning::lattice_scan, 0, usual.lattice_scan, 0},
    Threshold{"raster-tile", &Tuning::raster_tile, 0, 256, 0},
    Threshold{"curve-strays", &Tuning::curve_strays, 0, usual.curve_strays, 0},
    Threshold{"near-candidates", &Tuning::near_candidates, 0, 40, 0},
    Threshold{"search-nodes", &Tuning::search_nodes, 0, 1, 0},
    Threshold{"regression-lanes", &Tuning::regression_lanes, 0, usual.regression_lanes, 0},
    Threshold{"gradient-cache", &Tuning::gradient_cache, 0, usual.gradient_cache, 0},
    Threshold{"cell-sides", &Tuning::cell_sides, 0, 0, usual.cell_sides},
    Threshold{"overlay-ties", &Tuning::overlay_ties, 0, 1, usual.overlay_ties},
    Threshold{"outline-edges", &Tuning::outline_edges, 0, 4, 0},
};

void assign(Tuning& thresholds, std::string_view term) {
  const std::string_view name = term.substr(0, term.find('='));
  const auto* found = std::ranges::find(thresholds_by_name, name, &Threshold::name);
  if (found == thresholds_by_name.end())
    throw InputError("there is no threshold '" + std::string(name) + "'");
  const std::string_view digits = term.substr(std::min(name.size() + 1, term.size()));
  const std::size_t most = usual.*found->member > 0 ? usual.*found->member : max_points;
  std::size_t& value = thresholds.*found->member;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc() || end != digits.end() || value < found->least || value > most)
    throw InputError(std::string(name) + " must be a whole number from " +
                     std::to_string(found->least) + " to " + std::to_string(most));
}

}  // namespace

Tuning parse_tuning(std::string_view text) {
  Tuning thresholds;
  while (!text.empty()) {
    const std::string_view term = text.substr(0, text.find(','));
    text.remove_prefix(std::min(term.size() + 1, text.size()));
    if (term == "plain" || term == "shrunk") {
      for (const Threshold& each : thresholds_by_name)
        thresholds.*each.member = term == "plain" ? each.plain : each.shrunk;
    } else if (!term.empty()) {
      assign(thresholds, term);
    }
  }
  return thresholds;
}

std::string to_string(const Tuning& thresholds) {
  std::string text;
  for (const Threshold& each : thresholds_by_name) {
    if (thresholds.*each.member == usual.*each.member) continue;
    text += (text.empty() ? "" : ",") + std::string(each.name) + "=" +
            std::to_string(thresholds.*each.member);
  }
  return text;
}

void tune_from_environment() try {
  const char* text = std::getenv("TINBENCH_TUNING");
  tuning = parse_tuning(text != nullptr ? text : "");
} catch (const InputError& error) {
  throw InputError(std::string("TINBENCH_TUNING: ") + error.what());
}

}  // namespace tinbench
