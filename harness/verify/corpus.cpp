#include "harness/verify/corpus.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>
#include <utility>

#include "algorithms/core/errors.hpp"
#include "datasets/io/digest.hpp"
#include "datasets/io/output.hpp"
#include "datasets/synthetic/constrained_inputs.hpp"
#include "harness/results/case_file.hpp"
#include "harness/verify/mutation.hpp"
#include "platform/notes.hpp"

namespace tinbench {

Corpus::Corpus(const Family& family, std::vector<double> constants, std::string folder,
               std::uint64_t seed)
    : family_(family), constants_(std::move(constants)), folder_(std::move(folder)), dice_(seed) {}

std::vector<Problem> Corpus::saved() const {
  std::set<std::string> files;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, missing)) {
    if (entry.path().filename().string().starts_with(family_.name + "-") &&
        entry.path().extension() == ".case")
      files.insert(entry.path());
  }
  std::vector<Problem> inputs;
  for (const std::string& file : files) {
    try {
      inputs.push_back(read_whole_case(file, family_).value());
    } catch (const InputError& error) {
      add_note(fmt::format("passed over: {}", error.what()));
    }
  }
  return inputs;
}

std::vector<std::uint32_t> Corpus::offer(const Problem& input, const Coverage& coverage) {
  constexpr std::size_t most_points_for_a_count = 100;
  constexpr std::size_t most_constants = 4096;
  buckets_.resize(std::max(buckets_.size(), coverage.counters.size()));
  runs_.resize(buckets_.size());
  std::vector<std::uint32_t> edges;
  std::vector<std::uint32_t> fresh;
  bool is_new = false;
  for (std::uint32_t edge = 0; edge < coverage.counters.size(); ++edge) {
    if (coverage.counters[edge] == 0) continue;
    edges.push_back(edge);
    ++runs_[edge];
    if (buckets_[edge] == 0) fresh.push_back(edge);
    const std::uint8_t bucket = std::bit_floor(coverage.counters[edge]);
    if ((buckets_[edge] & bucket) != 0 ||
        (buckets_[edge] != 0 && input.points().size() > most_points_for_a_count))
      continue;
    buckets_[edge] |= bucket;
    is_new = true;
  }
  const std::optional<std::size_t> parent = std::exchange(parent_, std::nullopt);
  const Points points = input.points();
  const bool was_midway = std::exchange(is_running_midway_, false);
  if (was_midway && points.size() == bisection_->outside.size()) {
    if (std::ranges::binary_search(edges, bisection_->edge)) {
      bisection_->inside = input;
    } else {
      bisection_->outside.assign(points.begin(), points.end());
    }
  }
  if (!is_new) return {};
  for (const std::int64_t whole : coverage.compared) {
    const auto value = static_cast<double>(whole);
    const auto at = std::ranges::lower_bound(constants_, value);
    if (std::abs(value) < 1e10 && constants_.size() < most_constants &&
        (at == constants_.end() || *at != value))
      constants_.insert(at, value);
  }
  if (!fresh.empty()) pioneers_.push_back(entries_.size());
  const Points before = parent ? entries_[*parent].input.points() : Points();
  const auto changed = std::ranges::mismatch(points, before).in1;
  if (!fresh.empty() && !was_midway && before.size() == points.size() && changed != points.end())
    bisection_ = {{before.begin(), before.end()}, input, fresh.back()};
  entries_.push_back({input, std::move(edges), static_cast<VertexId>(changed - points.begin())});
  return fresh;
}

std::size_t Corpus::choose() {
  constexpr std::size_t choices_between_weighings = 200;
  if (dice_.one_in(3)) {
    std::size_t back = 0;
    while (back + 1 < pioneers_.size() && dice_.one_in(2)) ++back;
    return pioneers_[pioneers_.size() - 1 - back];
  }
  if (choices_++ % choices_between_weighings == 0) {
    summed_weights_.clear();
    double sum = 0;
    for (const Entry& entry : entries_) {
      double rarity = 0;
      for (const std::uint32_t edge : entry.edges) rarity = std::max(rarity, 1 / runs_[edge]);
      summed_weights_.push_back(
          sum += rarity / std::sqrt(8.0 + static_cast<double>(entry.input.points().size())));
    }
  }
  return std::ranges::lower_bound(summed_weights_, dice_.uniform() * summed_weights_.back()) -
         summed_weights_.begin();
}

Problem Corpus::midway() {
  Problem problem = bisection_->inside;
  for (std::size_t v = 0; Point & p : problem.array("points").value().as<Point>()) {
    const Point middle = p + 0.5 * (bisection_->outside[v++] - p);
    p = is_valid_point(middle) ? middle : p;
  }
  return problem;
}

Problem Corpus::mutant() {
  is_running_midway_ = bisection_ && bisection_->steps_left-- > 0;
  parent_ = is_running_midway_ ? entries_.size() - 1 : choose();
  Problem problem = is_running_midway_ ? midway() : entries_[*parent_].input;
  if (!is_running_midway_) mutate(problem, entries_[*parent_].focus, constants_, dice_);
  if (family_.is(Family::uses_segments)) {
    Dataset data;
    copy_arrays(problem, data);
    remove_crossing_segments(data);
    copy_arrays(data, problem);
  }
  return problem;
}

void Corpus::save() const {
  if (folder_.empty() || entries_.empty()) return;
  make_folder(folder_);
  for (const Entry& entry : entries_) {
    const std::string text = case_as_json(family_, entry.input);
    const std::string path = fmt::format("{}/{}-{}.case", folder_, family_.name, digest(text));
    if (!std::filesystem::exists(path)) write_file(path, text);
  }
}

std::string Corpus::summary() const {
  return fmt::format("{} inputs take {} of its {} edges", entries_.size(),
                     std::ssize(buckets_) - std::ranges::count(buckets_, 0), buckets_.size());
}

}  // namespace tinbench
