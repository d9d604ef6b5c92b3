#include "harness/family.hpp"

#include <fmt/core.h>

namespace tinbench {
namespace {

Arrays arrays_of(Dataset& data) {
  return {{"points", data.points},
          {"heights", data.heights},
          {"times", data.times},
          {"segments", data.segments},
          {"holes", data.holes}};
}

}  // namespace

void copy_arrays(Dataset& from, Problem& to) {
  for (const ArrayRef& array : arrays_of(from)) {
    if (const auto own = to.array(array.name)) own->assign(array.bytes());
  }
}

void copy_arrays(const Problem& from, Dataset& to) {
  for (const ArrayRef& array : arrays_of(to)) array.assign(from.items<std::byte>(array.name));
}

Problem Family::pose(Dataset data) const {
  Problem posed = problem;
  posed.name = data.name;
  const auto leave_out = [&](std::size_t count, std::string_view things) {
    if (count > 0)
      posed.note(fmt::format("its {} {} are not used in the family {}", count, things, name));
  };
  if (posed.array("segments") || is(takes_segments)) {
    add_shapes_as_segments(data);
  } else if (!is(uses_outlines)) {
    leave_out(data.segments.size(), "segments");
    leave_out(std::ranges::count_if(data.shapes,
                                    [](const Shape& s) { return s.kind != Shape::Kind::point; }),
              "lines and polygons");
  }
  if (!posed.array("holes") && !is(uses_outlines)) leave_out(data.holes.size(), "holes");
  leave_out(data.regions.size(), "regions");
  copy_arrays(data, posed);
  if (take) take(data, posed);
  return posed;
}

}  // namespace tinbench
