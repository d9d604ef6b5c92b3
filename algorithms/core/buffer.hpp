#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace tinbench {

/// Large blocks come straight from the kernel, on huge pages where it offers them: first-touch
/// page faults otherwise cost as much as sorting.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  explicit BufferAllocator(const BufferAllocator<U>& /*other*/) noexcept {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_block(block, count * sizeof(T)); }

  template <class U>
  void construct(U* place) noexcept {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }

  friend bool operator==(BufferAllocator /*a*/, BufferAllocator /*b*/) { return true; }
};

/// A std::vector for big flat arrays. Unlike std::vector, `Buffer<T>(n)` and `resize(n)` leave
/// the new elements uninitialised.
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace tinbench
