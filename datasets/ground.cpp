#include "datasets/ground.hpp"

#include <fmt/core.h>

#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

bool is_ground_class(int code) { return std::ranges::count(ground_classes, code) > 0; }

std::string class_label(int code) {
  static const std::map<int, std::string_view> names{{0, "never classified"},
                                                     {1, "unclassified"},
                                                     {3, "low vegetation"},
                                                     {4, "medium vegetation"},
                                                     {5, "high vegetation"},
                                                     {6, "building"},
                                                     {7, "low noise"},
                                                     {9, "water"},
                                                     {10, "rail"},
                                                     {12, "overlap"},
                                                     {13, "guard wire"},
                                                     {14, "conductor"},
                                                     {15, "tower"},
                                                     {16, "wire connector"},
                                                     {17, "bridge deck"},
                                                     {18, "high noise"},
                                                     {19, "overhead structure"},
                                                     {20, "ignored ground"},
                                                     {21, "snow"},
                                                     {22, "temporal exclusion"},
                                                     {41, "water surface"},
                                                     {42, "derived water surface"},
                                                     {43, "submerged object"},
                                                     {44, "IHO object"},
                                                     {45, "no bottom found"}};
  return names.contains(code) ? fmt::format("{} ({})", code, names.at(code)) : std::to_string(code);
}

}  // namespace

void GroundCensus::count(const Dataset& block) {
  total_ += block.points.size();
  if (block.classes.empty()) return;
  for (const std::uint16_t code : block.classes) ++counts_[code];
  bool& found = file_has_ground_[block.name];
  found = found || std::ranges::any_of(block.classes, is_ground_class);
}

bool GroundCensus::has_ground() const {
  return std::ranges::any_of(ground_classes, [&](int code) { return counts_[code] > 0; });
}

bool GroundCensus::keeps(std::uint16_t code, bool has_ground) {
  return has_ground ? code == no_class || is_ground_class(code) : code != 7 && code != 18;
}

void GroundCensus::report(Dataset& data) const {
  const bool ground = has_ground();
  std::vector<std::string> used;
  std::vector<std::string> unused;
  std::size_t used_points = 0;
  std::size_t unused_points = 0;
  for (std::uint16_t code = 0; code < no_class; ++code) {
    if (counts_[code] == 0) continue;
    (keeps(code, ground) ? used : unused).push_back(class_label(code));
    (keeps(code, ground) ? used_points : unused_points) += counts_[code];
  }
  if (ground) {
    data.note(
        fmt::format("using the {} ground points (class {}) of {}; --class all uses every point",
                    used_points, join(used, ", "), total_));
  } else if (used.size() > 1 || counts_[0] + counts_[1] < used_points) {
    data.note("no point is classed as ground, so those of class " + join(used, ", ") +
              " are used; --class chooses");
  }
  data.leave_out("point* of class " + join(unused, ", "), unused_points,
                 ground ? "" : "--class all keeps them");
  for (const auto& [file, found] : file_has_ground_) {
    if (ground && !found)
      data.notes.push_back(file + ": warning: it has no ground points, so none of it is used");
  }
}

}  // namespace tinbench
