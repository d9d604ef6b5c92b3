#include "harness/bisect/symptom.hpp"

#include "harness/statistics/culprit_search.hpp"

namespace tinbench::bisect {
namespace {

using reports::Pairing;

bool is_wrong(const Pairing& pairing) {
  return pairing.verdict == reports::Change::wrong || pairing.verdict == reports::Change::failed;
}
bool is_over_limit(const Pairing& pairing) { return !pairing.exceeded.empty(); }

}  // namespace

std::optional<Symptom> Symptom::of(const reports::Twin& run) {
  Symptom symptom;
  for (const auto& [kind, shows] :
       {std::pair(Kind::wrong, &is_wrong), std::pair(Kind::exceeded, &is_over_limit)}) {
    symptom.kind_ = kind;
    for (const Pairing& pairing : run.cases) {
      if (shows(pairing)) symptom.cases_.push_back(pairing.name);
    }
    if (!symptom.cases_.empty()) return symptom;
  }
  if (run.cases.empty()) return std::nullopt;
  const Pairing& clearest = *std::ranges::max_element(run.cases, {}, [](const Pairing& p) {
    return p.verdict == reports::Change::slower ? p.ratio.low : 0;
  });
  if (clearest.verdict != reports::Change::slower) return std::nullopt;
  symptom.kind_ = Kind::slower;
  symptom.cases_ = {clearest.name};
  symptom.halfway_ = std::sqrt(clearest.ratio.value);
  // A block is a vote on which side of halfway a commit lies. It is trusted as far as the bad end's
  // blocks voted right, but not fully, since builds differ a little for other reasons.
  const std::vector<double> ratios = clearest.ratios();
  const auto right = std::ranges::count_if(ratios, [&](double r) { return r > symptom.halfway_; });
  const double reliability = std::clamp(
      static_cast<double>(right + 1) / static_cast<double>(ratios.size() + 2), 0.55, 0.7);
  symptom.evidence_per_block_ = std::log(reliability / (1 - reliability));
  return symptom;
}

double Symptom::evidence_of(std::span<const double> ratios) const {
  double sum = 0;
  for (const double ratio : ratios) sum += ratio > halfway_ ? 1 : -1;
  return sum * evidence_per_block_;
}

twin::Options Symptom::probe_options(twin::Options options, double strength) const {
  options.only_cases = cases_;
  options.explains = false;
  options.failures_folder.clear();
  options.is_timed = kind_ == Kind::slower;
  if (kind_ != Kind::exceeded)
    options.memory_threshold = options.counter_threshold = options.instruction_threshold = {};
  options.has_enough = [*this, strength](const SequentialTest::Decision&,
                                         std::span<const double> ratios) {
    return std::abs(evidence_of(ratios)) >= strength;
  };
  return options;
}

std::optional<double> Symptom::evidence(const reports::Twin& probe) const {
  if (probe.cases.empty()) return std::nullopt;
  const bool fails = std::ranges::any_of(probe.cases, is_wrong);
  if (kind_ == Kind::wrong) return fails ? CulpritSearch::certain : -CulpritSearch::certain;
  if (fails) return std::nullopt;
  if (kind_ == Kind::exceeded)
    return std::ranges::any_of(probe.cases, is_over_limit) ? CulpritSearch::certain
                                                           : -CulpritSearch::certain;
  const std::vector<double> ratios = probe.cases.front().ratios();
  return ratios.empty() ? std::nullopt : std::optional(evidence_of(ratios));
}

twin::Options Symptom::confirming_options(twin::Options options) const {
  options.only_cases = cases_;
  options.is_timed = kind_ != Kind::wrong;
  if (kind_ == Kind::wrong) {
    options.explains = false;
    options.instruction_threshold = {};
  }
  return options;
}

bool Symptom::is_confirmed_by(const reports::Twin& run) const {
  return std::ranges::any_of(run.cases, [&](const Pairing& pairing) {
    if (kind_ == Kind::wrong) return is_wrong(pairing);
    if (kind_ == Kind::exceeded) return is_over_limit(pairing);
    return pairing.verdict == reports::Change::slower ||
           (pairing.verdict != reports::Change::same && pairing.ratio.low > 1);
  });
}

}  // namespace tinbench::bisect
