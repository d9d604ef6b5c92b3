#include "harness/accuracy/folds.hpp"

#include "algorithms/core/hash.hpp"

namespace tinbench::accuracy {
namespace {

template <class FoldOf>
std::vector<Fold> folds_from(const Survey& survey, std::size_t count, CheckQuota quota,
                             const FoldOf& fold_of) {
  std::vector<Fold> folds(count);
  for (VertexId v = 0; v < survey.size(); ++v) {
    if (survey.is_fixed(v)) continue;
    Fold& fold = folds[fold_of(v)];
    fold.held_out.push_back(v);
    if (quota.takes(v, survey)) fold.checks.push_back(v);
  }
  std::erase_if(folds, [](const Fold& fold) { return fold.checks.empty(); });
  return folds;
}

/// Deals whole groups to the folds in turn, in a random order.
template <class GroupOf>
std::vector<Fold> folds_of_groups(const Survey& survey, std::size_t count, CheckQuota quota,
                                  const GroupOf& group_of) {
  std::map<decltype(group_of(0)), std::size_t> fold_of;
  for (VertexId v = 0; v < survey.size(); ++v) fold_of.emplace(group_of(v), 0);
  std::map<std::uint64_t, std::size_t*> shuffled;
  for (auto& [group, fold] : fold_of) shuffled[hash(hash(quota.seed) + shuffled.size())] = &fold;
  for (std::size_t dealt = 0; const auto& [key, fold] : shuffled) *fold = dealt++ % count;
  return folds_from(survey, count, quota, [&](VertexId v) { return fold_of[group_of(v)]; });
}

}  // namespace

bool CheckQuota::takes(VertexId v, const Survey& survey) const {
  return !survey.is_fixed(v) && pick(hash(hash(~seed) + v), survey.size()) < most;
}

std::vector<Fold> random_folds(const Survey& survey, std::size_t count, CheckQuota quota) {
  return folds_from(survey, count, quota,
                    [&](VertexId v) { return pick(hash(hash(quota.seed) + v), count); });
}

std::vector<Fold> block_folds(const Survey& survey, double side, std::size_t count,
                              CheckQuota quota) {
  return folds_of_groups(survey, count, quota, [&](VertexId v) {
    const Point offset = survey.samples().points[v] - survey.terrain().bounds().low;
    return std::pair(std::floor(offset.x / side), std::floor(offset.y / side));
  });
}

std::vector<Fold> folds_by_label(const Survey& survey, std::span<const std::string> labels,
                                 std::size_t count, CheckQuota quota) {
  return folds_of_groups(survey, count, quota, [&](VertexId v) {
    return survey.id_of(v) < labels.size() ? std::string_view(labels[survey.id_of(v)])
                                           : std::string_view();
  });
}

}  // namespace tinbench::accuracy
