#pragma once

// Ways to divide a survey for cross-validation. None holds out a fixed sample.

#include "harness/accuracy/survey.hpp"

namespace tinbench::accuracy {

struct Fold {
  std::vector<VertexId> held_out;
  std::vector<VertexId> checks;  ///< Some of those.
};

/// Chooses which samples are checked: all if there are few enough, else about `most` at random.
struct CheckQuota {
  std::size_t most;
  std::uint64_t seed;

  [[nodiscard]] bool takes(VertexId v, const Survey& survey) const;
};

std::vector<Fold> random_folds(const Survey& survey, std::size_t count, CheckQuota quota);

/// Squares of this side, dealt at random to at most `count` folds (Roberts and others 2017).
std::vector<Fold> block_folds(const Survey& survey, double side, std::size_t count,
                              CheckQuota quota);

/// A fold for each label, or if there are more than `count`, labels dealt to that many. `labels`
/// are numbered as the terrain's input was.
std::vector<Fold> folds_by_label(const Survey& survey, std::span<const std::string> labels,
                                 std::size_t count, CheckQuota quota);

struct MatchedFolds {
  std::vector<Fold> folds;
  std::vector<double> map_distances;  ///< From places on the map to the nearest sample, in order.
};

/// Holds out the samples around each check point until it is as far from the rest as a place on the
/// map is, as in NNDM (Mila and others 2022). Check points that are far apart share a fold. The map
/// is the surface, or with `extrapolates`, its bounding box.
MatchedFolds distance_matched_folds(const Survey& survey, std::size_t most_folds, CheckQuota quota,
                                    bool extrapolates);

}  // namespace tinbench::accuracy
