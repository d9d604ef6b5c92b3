#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinbench {

/// Large blocks come straight from the kernel, on huge pages where it offers them: first-touch
/// page faults otherwise cost as much as sorting.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;
/// Moves the first bytes of one block to another; whole pages change owner, and are not copied.
void move_block(void* to, void* from, std::size_t bytes) noexcept;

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

/// buffer.reserve(capacity), without holding the contents twice.
template <class T>
requires std::is_trivially_copyable_v<T>
void grow(Buffer<T>& buffer, std::size_t capacity) {
  if (capacity <= buffer.capacity()) return;
  Buffer<T> larger;
  larger.reserve(capacity);
  larger.resize(buffer.size());
  if (!buffer.empty()) move_block(larger.data(), buffer.data(), buffer.size() * sizeof(T));
  buffer.swap(larger);
}

}  // namespace tinbench
