#pragma once

#include <utility>
#include <vector>

namespace tinbench::simplify {

/// A list for items that are dealt from some lists to others, again and again. Draining frees each
/// chunk as it goes, so the lists that grow meanwhile reuse memory that is still in cache.
template <class Item>
class ChunkedList {
 public:
  [[nodiscard]] std::size_t size() const { return chunk_size * full_.size() + last_.size(); }

  [[gnu::always_inline]] void add(const Item& item) {
    if (last_.size() == chunk_size) start_chunk();
    last_.push_back(item);
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t k = 0; k <= full_.size(); ++k) visit_chunk(k, visit);
  }

  /// Visits the items in order, and leaves the list empty. `visit` must not add to this list.
  template <class Visit>
  void drain(const Visit& visit) {
    for (std::size_t k = 0; k <= full_.size(); ++k) {
      visit_chunk(k, visit);
      if (k < full_.size()) full_[k] = Chunk();
    }
    full_.clear();
    last_.clear();
    if (last_.capacity() > kept_capacity) last_ = Chunk();
  }

 private:
  using Chunk = std::vector<Item>;
  static constexpr std::size_t chunk_size = 256;
  static constexpr std::size_t kept_capacity = 32;

  [[gnu::noinline]] void start_chunk() {
    full_.push_back(std::exchange(last_, Chunk()));
    last_.reserve(chunk_size);
  }

  template <class Visit>
  void visit_chunk(std::size_t k, const Visit& visit) const {
    const Chunk& chunk = k < full_.size() ? full_[k] : last_;
    const Item* ahead = (k + 1 < full_.size() ? full_[k + 1] : chunk).data();
    for (const Item& item : chunk) {
      __builtin_prefetch(ahead++);
      visit(item);
    }
  }

  std::vector<Chunk> full_;
  Chunk last_;
};

}  // namespace tinbench::simplify
