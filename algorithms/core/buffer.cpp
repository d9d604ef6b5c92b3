#include "algorithms/core/buffer.hpp"

#include <cstdint>
#include <cstring>

// The sanitizers can only watch memory that comes from operator new.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#include <sys/mman.h>

namespace tinbench {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t largest_page = std::size_t{64} << 10;

std::size_t round_up(std::size_t value, std::size_t step) {
  return (value + step - 1) / step * step;
}

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (bytes < huge_page) return ::operator new(bytes);
  const std::size_t length = round_up(bytes, largest_page);
  void* mapping =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();

  // Trim the mapping so that it starts on a huge page.
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = round_up(address, huge_page) - address;
  char* block = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(block + length, huge_page - lead);
  madvise(block, length, MADV_HUGEPAGE);
  return block;
}

void free_block(void* block, std::size_t bytes) noexcept {
  if (bytes < huge_page) {
    ::operator delete(block);
  } else {
    munmap(block, round_up(bytes, largest_page));
  }
}

void move_block(void* to, void* from, std::size_t bytes) noexcept {
  std::size_t moved = 0;
#ifdef MREMAP_DONTUNMAP
  // The old range stays mapped until it is freed. Kernels before 5.7 refuse, and we then copy.
  const std::size_t whole = bytes / huge_page * huge_page;
  constexpr int flags = MREMAP_MAYMOVE | MREMAP_FIXED | MREMAP_DONTUNMAP;
  while (moved < whole && mremap(static_cast<char*>(from) + moved, huge_page, huge_page, flags,
                                 static_cast<char*>(to) + moved) != MAP_FAILED)
    moved += huge_page;
#endif
  std::memcpy(static_cast<char*>(to) + moved, static_cast<char*>(from) + moved, bytes - moved);
}

}  // namespace tinbench

#else

namespace tinbench {

void* allocate_block(std::size_t bytes) { return ::operator new(bytes); }
void free_block(void* block, std::size_t /*bytes*/) noexcept { ::operator delete(block); }
void move_block(void* to, void* from, std::size_t bytes) noexcept { std::memcpy(to, from, bytes); }

}  // namespace tinbench

#endif
