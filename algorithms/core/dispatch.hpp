#pragma once

// Runs a kernel in the widest instructions that the processor has. The results are the same, since
// no operation is fused or reordered.

#include "algorithms/core/tuning.hpp"

namespace tinbench {

#ifdef __x86_64__
template <class Body>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] auto call_with_avx2(const Body& body) {
  return body();
}

template <class Body>
[[gnu::target("sse4.2,popcnt"), gnu::flatten]] auto call_with_sse4(const Body& body) {
  return body();
}
#endif

/// Whether code that is compiled apart, for AVX-512, may run.
inline bool has_avx512() {
#ifdef __x86_64__
  return tuning.avx2 != 0 && tuning.avx512 != 0 && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#else
  return false;
#endif
}

/// The size of the processor's vectors.
template <std::size_t Bytes>
struct VectorWidth {
  template <class T>
  static constexpr std::size_t lanes = Bytes / sizeof(T);
};

/// Calls body(VectorWidth), with all that it calls inlined into it.
template <class Body>
[[gnu::flatten]] auto with_widest_vectors(const Body& body) {
#ifdef __x86_64__
  if (tuning.avx2 != 0 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return call_with_avx2([&] { return body(VectorWidth<32>()); });
#endif
  return body(VectorWidth<16>());  // Fallback: the baseline instructions.
}

/// The same for a kernel whose vectors have one size on every processor.
template <class Body>
[[gnu::flatten]] auto with_best_instructions(const Body& body) {
  return with_widest_vectors([&](auto /*width*/) { return body(); });
}

/// with_widest_vectors() for a kernel that shuffles lanes by a table, which SSE2 cannot.
template <class Body>
[[gnu::flatten]] void with_widest_shuffles(const Body& body) {
  with_widest_vectors([&](auto width) {
#ifdef __x86_64__
    if constexpr (decltype(width)::template lanes<char> == 16) {
      if (__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt"))
        return call_with_sse4([&] { body(width); });
    }
#endif
    body(width);
  });
}

}  // namespace tinbench
