#pragma once
// Which LAS classes are ground.

#include <array>

#include "datasets/dataset.hpp"

namespace tinbench {

/// Ground, model key points, road surface, and the bed under water.
inline constexpr std::array ground_classes{2, 8, 11, 40};

/// Counts classes over files or blocks, to select the ground and say what that leaves out.
class GroundCensus {
 public:
  void count(const Dataset& block);
  [[nodiscard]] bool has_ground() const;

  /// Whether a point stays: the ground if there is any, else all but noise. Points from files
  /// without classes always do.
  static bool keeps(std::uint16_t code, bool has_ground);

  /// Adds the notes and the account of the selection to `data`.
  void report(Dataset& data) const;

 private:
  std::array<std::size_t, no_class + 1> counts_{};
  std::size_t total_ = 0;
  std::map<std::string, bool> file_has_ground_;
};

}  // namespace tinbench
