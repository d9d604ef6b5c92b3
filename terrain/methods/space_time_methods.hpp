#pragma once
// The table of methods that grid repeated surveys in space and time.

#include "algorithms/grid/terranni.hpp"
#include "terrain/methods/choice.hpp"

namespace tinbench::terrain {

struct SpaceTimeMethod {
  std::string_view name;
  std::string_view summary;
  std::vector<Option> options;
  bool is_default = false;
};

std::span<const SpaceTimeMethod> space_time_methods();

inline constexpr auto cell_size =
    real_option("cell", "0", "the cell size; 0 is about the point spacing");
inline constexpr auto step_length = real_option("omega", "1", "the cells that one step counts as");
inline constexpr auto device_choice =
    choice_option<terranni::Plan::Backend>("device", "auto", "auto|cpu|cuda", "where it runs")
        .tried_at("");

terranni::Model model_of(const OptionValues& values);
terranni::Plan plan_of(const OptionValues& values, int threads);

/// A time axis that covers the times, on multiples of `step`.
terranni::TimeAxis axis_for(std::span<const double> times, double step);

/// A cell size that gives about one cell for each point, or for every five in repeated surveys.
double default_cell(Points points, bool are_repeated_surveys);

}  // namespace tinbench::terrain
