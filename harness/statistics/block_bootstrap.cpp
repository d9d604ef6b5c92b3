#include "harness/statistics/block_bootstrap.hpp"

#include <map>
#include <numeric>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/quantile.hpp"

namespace tinbench::accuracy {
namespace {

constexpr std::size_t most_blocks = 32;

void deal_to_blocks(std::span<Site> sites, std::size_t first, std::size_t count,
                    std::vector<std::uint8_t>& block_of) {
  Box box;
  for (const Site& site : sites) {
    box.add(site.point);
    block_of[site.id] = static_cast<std::uint8_t>(first);
  }
  if (count == 1 || sites.size() < 2) return;
  split_at(sites, sites.size() / 2, box.width() >= box.height() ? Axis::x : Axis::y);
  deal_to_blocks(sites.first(sites.size() / 2), first, count / 2, block_of);
  deal_to_blocks(sites.subspan(sites.size() / 2), first + count / 2, count / 2, block_of);
}

}  // namespace

BlockBootstrap::BlockBootstrap(Points places) : block_of_(places.size()) {
  // A point that is checked several times counts once, and stays in one block.
  std::map<Point, VertexId> first_at;
  Buffer<Site> sites;
  for (VertexId i = 0; i < places.size(); ++i) {
    if (first_at.emplace(places[i], i).second) sites.push_back({places[i], i});
  }
  deal_to_blocks(sites, 0, most_blocks, block_of_);
  for (std::size_t i = 0; i < places.size(); ++i) block_of_[i] = block_of_[first_at[places[i]]];
}

BlockBootstrap::Resampled BlockBootstrap::resample(std::span<const double> values) const {
  struct Block {
    double sum = 0;
    double count = 0;
  };
  std::vector<Block> blocks(most_blocks);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) continue;
    blocks[block_of_[i]].sum += values[i];
    ++blocks[block_of_[i]].count;
  }
  std::erase_if(blocks, [](const Block& block) { return block.count == 0; });
  Resampled found{{}, blocks.size()};
  for (std::uint64_t draw = 0; !blocks.empty() && found.means.size() < 4000;) {
    Block total;
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      const Block& block = blocks[pick(hash(draw++), blocks.size())];
      total = {total.sum + block.sum, total.count + block.count};
    }
    found.means.push_back(total.sum / total.count);
  }
  return found;
}

reports::Interval BlockBootstrap::rmse(std::span<const double> errors) const {
  std::vector<double> squares;
  double sum = 0;
  double count = 0;
  for (const double error : errors) {
    squares.push_back(error * error);
    sum += std::isnan(error) ? 0 : error * error;
    count += std::isnan(error) ? 0 : 1;
  }
  Resampled found = resample(squares);
  if (found.blocks < 2) return {std::sqrt(sum / count)};
  return {std::sqrt(sum / count), std::sqrt(quantile(found.means, 0.025)),
          std::sqrt(quantile(found.means, 0.975))};
}

reports::Interval BlockBootstrap::rmse_ratio(
    std::span<const std::pair<Errors, Errors>> pairs) const {
  double whole = 0;
  std::vector<double> logs;
  const double weight = 0.5 / static_cast<double>(pairs.size());
  for (const auto& [a, b] : pairs) {
    for (const auto& [errors, sign] : {std::pair(a, 1), std::pair(b, -1)}) {
      std::vector<double> squares;
      double sum = 0;
      for (std::size_t i = 0; i < errors.size(); ++i) {
        squares.push_back(std::isnan(a[i] + b[i]) ? a[i] + b[i] : errors[i] * errors[i]);
        sum += std::isnan(squares[i]) ? 0 : squares[i];
      }
      // Every resampling draws the same blocks, so the results are paired.
      const std::vector<double> means = resample(squares).means;
      logs.resize(std::max(logs.size(), means.size()));
      for (std::size_t k = 0; k < means.size(); ++k) logs[k] += sign * weight * std::log(means[k]);
      whole += sign * weight * std::log(sum);
    }
  }
  std::erase_if(logs, [](double log) { return std::isnan(log); });
  if (logs.empty()) return {};
  return {std::exp(whole), std::exp(quantile(logs, 0.025)), std::exp(quantile(logs, 0.975))};
}

double BlockBootstrap::p_worse(std::span<const double> worse, std::span<const double> better,
                               double floor) const {
  std::vector<double> differences;
  std::ranges::transform(worse, better, std::back_inserter(differences),
                         [](double w, double b) { return w * w - b * b; });
  const Resampled found = resample(differences);
  const auto against = static_cast<double>(
      std::ranges::count_if(found.means, [&](double mean) { return mean <= floor * floor; }));
  // A few blocks may all agree by chance, as the sign test says.
  return std::min(1.0, 2 * std::max((against + 1) / static_cast<double>(found.means.size() + 1),
                                    std::ldexp(1, -static_cast<int>(found.blocks))));
}

std::vector<double> holm_adjusted(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
  std::vector<double> adjusted(order.size());
  double largest = 0;
  for (std::size_t k = 0; k < order.size(); ++k)
    adjusted[order[k]] = largest =
        std::clamp(static_cast<double>(order.size() - k) * p_values[order[k]], largest, 1.0);
  return adjusted;
}

}  // namespace tinbench::accuracy
