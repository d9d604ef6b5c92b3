#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "algorithms/core/mesh.hpp"

namespace tinbench::simplify {

/// A bucket queue of each triangle's best candidate point, largest gain first. Most candidates
/// become stale before they reach the front, so only the top bucket is kept as a heap.
class BucketQueue {
 public:
  struct Offer {
    double gain;
    TriangleId triangle;
    VertexId point;
    std::uint32_t version;
    bool operator<(const Offer& other) const { return gain < other.gain; }
  };

  void withdraw(TriangleId t) {
    if (versions_.size() <= t) versions_.resize(2 * std::size_t{t} + 1);
    ++versions_[t];
  }

  /// Adds a candidate. Requires: withdraw(t) was called first, and the gain is not negative.
  void offer(TriangleId t, VertexId point, double gain) {
    const std::size_t band =
        std::bit_cast<std::uint32_t>(static_cast<float>(std::min(gain, 1e38))) >> 19;
    (band < open_ ? bands_[band] : heap_).push_back({gain, t, point, versions_[t]});
    if (band >= open_) std::ranges::push_heap(heap_, std::less<>());
  }

  [[nodiscard]] bool stands(const Offer& offer) const {
    return offer.version == versions_[offer.triangle];
  }

  [[nodiscard]] std::optional<Offer> likely_next() const {
    return heap_.empty() ? std::nullopt : std::optional(heap_.front());
  }

  std::optional<Offer> take_best() {
    while (!heap_.empty() || open_ > 0) {
      if (heap_.empty()) {
        heap_ = std::move(bands_[--open_]);
        std::erase_if(heap_, [&](const Offer& offer) { return !stands(offer); });
        std::ranges::make_heap(heap_, std::less<>());
        continue;
      }
      std::ranges::pop_heap(heap_, std::less<>());
      const Offer best = heap_.back();
      heap_.pop_back();
      if (stands(best)) return best;
    }
    return std::nullopt;
  }

 private:
  std::vector<std::vector<Offer>> bands_ = std::vector<std::vector<Offer>>(4096);
  std::size_t open_ = bands_.size();  ///< The buckets from this index up are in the heap.
  std::vector<Offer> heap_;
  std::vector<std::uint32_t> versions_;
};

using OfferQueue = BucketQueue;

}  // namespace tinbench::simplify
