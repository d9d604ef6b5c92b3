#pragma once

// Vectors of any width, on the vector extension of GCC and Clang. A kernel is written once, and
// becomes SSE2, AVX2, AVX-512 or NEON by the target that it is compiled for; see dispatch.hpp.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#pragma GCC diagnostic ignored "-Wpsabi"  // Wide vectors never leave the file that uses them.

namespace tinbench {

template <class T, std::size_t Size>
struct VectorOf {
  typedef T Type __attribute__((vector_size(sizeof(T) * Size)));  // NOLINT(modernize-use-using)
};

template <class T, std::size_t Size>
using SimdVector = typename VectorOf<T, Size>::Type;

template <class V>
concept Simd = !std::is_class_v<V> && !std::is_pointer_v<V> && requires(V v) {
  v[0];
};

template <Simd V>
using LaneOf = std::remove_cvref_t<decltype(std::declval<V>()[0])>;

template <Simd V>
inline constexpr std::size_t lanes_in = sizeof(V) / sizeof(LaneOf<V>);

/// What a comparison gives: all bits set in the lanes where it holds.
template <Simd V>
using MaskOf =
    SimdVector<std::conditional_t<sizeof(LaneOf<V>) == 8, std::int64_t, std::int32_t>, lanes_in<V>>;

template <Simd V>
V load_lanes(const void* from) {
  V v;
  __builtin_memcpy(&v, from, sizeof v);
  return v;
}

template <Simd V>
void store_lanes(void* to, V v) {
  __builtin_memcpy(to, &v, sizeof v);
}

template <Simd V>
V lane_numbers() {
  V numbers{};
  for (std::size_t lane = 0; lane < lanes_in<V>; ++lane)
    numbers[lane] = static_cast<LaneOf<V>>(lane);
  return numbers;
}

/// Requires: the lanes are floating point.
template <Simd V>
V abs(V v) {
  return reinterpret_cast<V>(reinterpret_cast<MaskOf<V>>(v) &
                             std::numeric_limits<LaneOf<MaskOf<V>>>::max());
}

template <Simd V>
V min(V a, V b) {
  return a < b ? a : b;
}

template <Simd V>
V max(V a, V b) {
  return a > b ? a : b;
}

template <Simd V>
V square_root(V v) {
  V roots{};
  for (std::size_t lane = 0; lane < lanes_in<V>; ++lane) roots[lane] = std::sqrt(v[lane]);
  return roots;
}

/// A comparison's first lane as bit 0, its second as bit 1, and so on.
template <Simd Mask>
unsigned bits(Mask mask) {
  if constexpr (sizeof(Mask) == 64) {
#ifdef __AVX512F__
    return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
#endif
  } else if constexpr (sizeof(Mask) == 32) {
    using Half = SimdVector<LaneOf<Mask>, lanes_in<Mask> / 2>;
    const auto half = [&]<std::size_t... Lane>(auto first, std::index_sequence<Lane...>) {
      return bits<Half>(__builtin_shufflevector(mask, mask, (decltype(first)::value + Lane)...));
    };
    constexpr std::make_index_sequence<lanes_in<Half>> lanes;
    return half(std::integral_constant<std::size_t, 0>(), lanes) |
           half(std::integral_constant<std::size_t, lanes_in<Half>>(), lanes) << lanes_in<Half>;
#ifdef __SSE2__
  } else if constexpr (lanes_in<Mask> == 2) {
    return __builtin_ia32_movmskpd(reinterpret_cast<SimdVector<double, 2>>(mask));
  } else if constexpr (lanes_in<Mask> == 4) {
    return __builtin_ia32_movmskps(reinterpret_cast<SimdVector<float, 4>>(mask));
#endif
  } else {
    unsigned all = 0;
    for (std::size_t lane = 0; lane < lanes_in<Mask>; ++lane)
      all |= static_cast<unsigned>(mask[lane]) & 1U << lane;
    return all;
  }
}

}  // namespace tinbench
