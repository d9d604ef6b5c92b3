// What the C++ that translate_ptx.py writes is made of.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "tests/cuda/device_memory.hpp"

namespace stand_in {

/// One thread of a launch.
struct Thread {
  const DeviceMemory& memory;
  int device;
  const std::vector<std::string>& parameters;
  unsigned block_size;
  unsigned block;
  unsigned index;
};

struct Kernel {
  std::string name;
  int architecture;  ///< 75 for sm_75.
  std::vector<std::size_t> parameter_sizes;
  void (*run)(const Thread&);
};

const std::vector<Kernel>& translated_kernels();

template <class T>
T parameter(const Thread& thread, std::size_t index, std::size_t offset) {
  T value;
  std::memcpy(&value, thread.parameters[index].data() + offset, sizeof(T));
  return value;
}

template <class T>
T& global(const Thread& thread, std::uint64_t address) {
  if (address % sizeof(T) != 0) throw Fault("a misaligned access");
  return *static_cast<T*>(thread.memory.find(thread.device, address, sizeof(T)));
}

template <class T>
std::uint64_t wide(T value) {
  return static_cast<std::uint64_t>(value);
}

template <class T>
T divisor(T value) {
  if (value == 0) throw Fault("a division by zero");
  return value;
}

// PTX clamps a shift to the width of its type.
template <class T>
std::uint64_t shift_left(T value, std::uint32_t bits) {
  return bits < 8 * sizeof(T) ? wide(value) << bits : 0;
}

template <class T>
T shift_right(T value, std::uint32_t bits) {
  return bits < 8 * sizeof(T) ? value >> bits : value >> (8 * sizeof(T) - 1) >> 1;
}

// PTX's atomics order nothing else, so ThreadSanitizer must not take them for synchronisation.
template <class T>
T atomic_add(T& word, T value) {
  return std::atomic_ref(word).fetch_add(value, std::memory_order_relaxed);
}

template <class T>
T atomic_exchange(T& word, T value) {
  return std::atomic_ref(word).exchange(value, std::memory_order_relaxed);
}

template <class T>
T atomic_max(T& word, T value) {
  T old{};
  while (!std::atomic_ref(word).compare_exchange_weak(old, std::max(old, value),
                                                      std::memory_order_relaxed)) {
  }
  return old;
}

}  // namespace stand_in
