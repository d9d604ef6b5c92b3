// Coverage-guided search, as in AFL and libFuzzer: inputs that reach new code are kept and mutated.
#pragma once

#include "datasets/synthetic/dice.hpp"
#include "harness/selection.hpp"
#include "harness/worker/coverage.hpp"

namespace tinbench {

class Corpus {
 public:
  /// `constants` are sorted. With a `folder`, its inputs are kept there between runs.
  Corpus(const Family& family, std::vector<double> constants, std::string folder,
         std::uint64_t seed);

  /// The inputs that earlier runs left in the folder. One that cannot be read is passed over.
  [[nodiscard]] std::vector<Problem> saved() const;

  /// Keeps an input if it takes an edge of the code that none has, or about as often as none has.
  /// Returns the edges that it is the first to take.
  std::vector<std::uint32_t> offer(const Problem& input, const Coverage& coverage);

  /// Puts a smaller input in the place of the last that was kept.
  void replace_last(Problem input) { entries_.back().input = std::move(input); }

  /// A changed copy of one input. Those that take rare edges, or were the last to find one, are
  /// favoured. Requires: !empty().
  Problem mutant();

  void save() const;

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  /// How many inputs it has, and how much they cover, for a sentence.
  [[nodiscard]] std::string summary() const;

 private:
  struct Entry {
    Problem input;
    std::vector<std::uint32_t> edges;
    VertexId focus;  ///< The point whose change made it.
  };

  /// A change of positions has taken a new edge. Halving it finds the boundary of that branch, and
  /// a narrower condition is often just past it.
  struct Bisection {
    std::vector<Point> outside;
    Problem inside;
    std::uint32_t edge;
    int steps_left = 40;
  };

  std::size_t choose();
  Problem midway();

  const Family& family_;
  std::vector<double> constants_;
  std::string folder_;
  Dice dice_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> pioneers_;  ///< The entries that took a new edge.
  std::vector<std::uint8_t> buckets_;  ///< For each edge, a bit for each power of two of its count.
  std::vector<double> runs_;           ///< For each edge, how many runs have taken it.
  std::vector<double> summed_weights_;  ///< Of the entries, as of a recent run.
  std::size_t choices_ = 0;
  std::optional<std::size_t> parent_;  ///< Of the mutant that is being run.
  std::optional<Bisection> bisection_;
  bool is_running_midway_ = false;
};

}  // namespace tinbench
