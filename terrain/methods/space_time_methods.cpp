#include "terrain/methods/space_time_methods.hpp"

#include "platform/notes.hpp"

namespace tinbench::terrain {
namespace {

constexpr auto pixels = integer_option("s", "5", "pixels along a cell", {1}).tried_at("1|3|5");
constexpr auto reach =
    real_option("radius", "5", "the cylinder of influence, in cells").tried_at("1|2.5|5");
constexpr auto time_reach = integer_option("time-radius", "2", "its half height, in steps");
constexpr auto time_voxels = integer_option("time-scale", "1", "voxels in a step", {1});

constexpr auto distance_metric =
    choice_option<terranni::Metric>("metric", "euclidean", "euclidean|manhattan", "the distance");
constexpr auto pass_schedule = choice_option<terranni::Plan::Schedule>(
    "schedule", "1-pass", "r2-pass|r-pass|1-pass", "what is kept between slices");

std::vector<Option> terranni_options(std::string_view schedule, std::string_view device) {
  return {pixels,
          reach,
          time_reach,
          time_voxels,
          step_length,
          distance_metric,
          cell_size,
          pass_schedule.by_default(schedule),
          device_choice.by_default(device)};
}

}  // namespace

std::span<const SpaceTimeMethod> space_time_methods() {
  // clang-format off
  static const std::vector<SpaceTimeMethod> table{
    {"terranni", "Beutel's pixelised method, each point drawn once", terranni_options("1-pass", "auto"), true},
    {"terranni-r", "the same, keeping 2r + 1 slices", terranni_options("r-pass", "auto")},
    {"terranni-r2", "the same, keeping one slice", terranni_options("r2-pass", "auto")},
    {"terranni-cuda", "the same as terranni, on a GPU or not at all", terranni_options("1-pass", "cuda")},
  };
  // clang-format on
  return table;
}

terranni::Model model_of(const OptionValues& values) {
  const auto whole = [&](const OptionOf<std::size_t>& option) {
    return static_cast<int>(std::min<std::size_t>(values[option], 1'000'000));
  };
  return {whole(pixels),      values[reach],       whole(time_reach),
          whole(time_voxels), values[step_length], values[distance_metric]};
}

terranni::Plan plan_of(const OptionValues& values, int threads) {
  return {
      values[pass_schedule], values[device_choice], threads, terranni::Plan().memory, 0, add_note};
}

terranni::TimeAxis axis_for(std::span<const double> times, double step) {
  if (times.empty()) return {};
  const auto [low, high] = std::ranges::minmax(times);
  const double first = std::round(low / step);
  return {first * step, step,
          static_cast<std::size_t>(std::min(std::round(high / step) - first, 1e9)) + 1};
}

double default_cell(Points points, bool are_repeated_surveys) {
  const Box box = bounding_box(points);
  const double cells = static_cast<double>(points.size()) / (are_repeated_surveys ? 5 : 1);
  const double cell = std::max(std::sqrt(box.width() * box.height() / cells),
                               std::max(box.width(), box.height()) / cells);
  return cell > 0 ? cell : 1;
}

}  // namespace tinbench::terrain
