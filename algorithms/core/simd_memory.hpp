#pragma once

// Moves between vectors of 32-bit lanes and scattered memory: compression, gathers and scatters.
// Plain loads of whole records are quicker than the processor's own gathers.

#include <array>

#include "algorithms/core/simd.hpp"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

namespace tinbench {

/// For each set of lanes, as bits, their numbers in ascending order.
template <std::size_t Lanes>
inline constexpr auto lanes_of_set = [] {
  std::array<std::array<std::uint32_t, Lanes>, std::size_t{1} << Lanes> table{};
  for (unsigned set = 0; set < table.size(); ++set) {
    for (unsigned lane = 0, count = 0; lane < Lanes; ++lane) {
      if ((set >> lane & 1) != 0) table[set][count++] = lane;
    }
  }
  return table;
}();

/// Moves a set of lanes to the front, in order. The other lanes are copies of any.
template <Simd V>
V compress(V v, unsigned set) {
  if constexpr (lanes_in<V> == 16) {
#ifdef __AVX512F__
    const auto words = reinterpret_cast<__m512i>(v);
    return reinterpret_cast<V>(_mm512_mask_compress_epi32(words, set, words));
#endif
  } else {
    const auto order = load_lanes<MaskOf<V>>(lanes_of_set<lanes_in<V>>[set].data());
#ifdef __clang__
    V front;
    for (std::size_t lane = 0; lane < lanes_in<V>; ++lane) front[lane] = v[order[lane]];
    return front;
#else
    return __builtin_shuffle(v, order);
#endif
  }
}

/// The lanes in memory, from where they are read sooner than from a register.
template <Simd V>
struct Spilled {
  explicit Spilled(V v) {  // NOLINT(*-member-init)
    store_lanes(lanes.data(), v);
    asm("" : "+m"(lanes));
  }

  alignas(V) std::array<LaneOf<V>, lanes_in<V>> lanes;
};

/// A vector from its pieces of 16 bytes: piece(0), piece(1) and so on.
template <Simd V, class Piece>
V join_pieces(const Piece& piece) {
  if constexpr (sizeof(V) == 16) {
    return reinterpret_cast<V>(piece(0));
  } else if constexpr (sizeof(V) == 32) {
    return reinterpret_cast<V>(
        __builtin_shufflevector(reinterpret_cast<SimdVector<double, 2>>(piece(0)),
                                reinterpret_cast<SimdVector<double, 2>>(piece(1)), 0, 1, 2, 3));
  } else {
#ifdef __AVX512F__
    // GCC 12 warns of its own unmasked insertions.
    __m512i all = _mm512_castsi128_si512(reinterpret_cast<__m128i>(piece(0)));
    all = _mm512_maskz_inserti32x4(0xffff, all, reinterpret_cast<__m128i>(piece(1)), 1);
    all = _mm512_maskz_inserti32x4(0xffff, all, reinterpret_cast<__m128i>(piece(2)), 2);
    all = _mm512_maskz_inserti32x4(0xffff, all, reinterpret_cast<__m128i>(piece(3)), 3);
    return reinterpret_cast<V>(all);
#endif
  }
}

/// A vector whose halves come from two places.
template <Simd V>
V join_halves(const void* first, const void* second) {
  if constexpr (sizeof(V) == 16) {
    std::array<double, 2> halves{};
    __builtin_memcpy(halves.data(), first, 8);
    __builtin_memcpy(&halves[1], second, 8);
    return reinterpret_cast<V>(SimdVector<double, 2>{halves[0], halves[1]});
  } else if constexpr (sizeof(V) == 32) {
    return join_pieces<V>(
        [&](std::size_t i) { return load_lanes<SimdVector<double, 2>>(i == 0 ? first : second); });
  } else {
#ifdef __AVX512F__
    return reinterpret_cast<V>(_mm512_maskz_inserti64x4(
        0xff, _mm512_castsi256_si512(load_lanes<__m256i>(first)), load_lanes<__m256i>(second), 1));
#endif
  }
}

/// In each piece of 16 bytes, the lanes A, B, C and D, where those of `b` count from 4.
template <std::size_t A, std::size_t B, std::size_t C, std::size_t D, Simd V>
V shuffle_pieces(V a, V b) {
  return [&]<std::size_t... Lane>(std::index_sequence<Lane...>) {
    constexpr std::array picks{A, B, C, D};
    return __builtin_shufflevector(
        a, b, (Lane / 4 * 4 + picks[Lane % 4] % 4 + picks[Lane % 4] / 4 * lanes_in<V>)...);
  }
  (std::make_index_sequence<lanes_in<V>>());
}

/// Transposes the four by four lanes in each piece.
template <Simd V>
std::array<V, 4> transpose_pieces(V a, V b, V c, V d) {
  const V low_ab = shuffle_pieces<0, 4, 1, 5>(a, b);
  const V low_cd = shuffle_pieces<0, 4, 1, 5>(c, d);
  const V high_ab = shuffle_pieces<2, 6, 3, 7>(a, b);
  const V high_cd = shuffle_pieces<2, 6, 3, 7>(c, d);
  return {shuffle_pieces<0, 1, 4, 5>(low_ab, low_cd), shuffle_pieces<2, 3, 6, 7>(low_ab, low_cd),
          shuffle_pieces<0, 1, 4, 5>(high_ab, high_cd),
          shuffle_pieces<2, 3, 6, 7>(high_ab, high_cd)};
}

/// The four words of records[index], for each lane.
template <Simd Words, class Record>
requires(sizeof(Record) == 16) std::array<Words, 4> gather_records(const Record* records,
                                                                   Words index) {
  const Spilled at(index * 2);
  const auto row = [&](std::size_t lane) {
    return join_pieces<Words>([&](std::size_t piece) {
      return load_lanes<SimdVector<std::uint32_t, 4>>(reinterpret_cast<const double*>(records) +
                                                      at.lanes[4 * piece + lane]);
    });
  };
  return transpose_pieces(row(0), row(1), row(2), row(3));
}

/// The reverse of gather_records().
template <Simd Words, class Record>
requires(sizeof(Record) == 16) void scatter_records(Record* records, Words index,
                                                    const std::array<Words, 4>& words) {
  const Spilled at(index * 2);
  const std::array<Words, 4> rows = transpose_pieces(words[0], words[1], words[2], words[3]);
  [&]<std::size_t... Lane>(std::index_sequence<Lane...>) {
    (store_lanes(reinterpret_cast<double*>(records) + at.lanes[Lane],
                 __builtin_shufflevector(rows[Lane % 4], rows[Lane % 4], Lane / 4 * 4,
                                         Lane / 4 * 4 + 1, Lane / 4 * 4 + 2, Lane / 4 * 4 + 3)),
     ...);
  }
  (std::make_index_sequence<lanes_in<Words>>());
}

/// The two halves of pairs[index], for each lane.
template <Simd V, Simd Words>
std::array<V, 2> gather_pairs(const double* pairs, Words index) {
  const Spilled at(index);
  const auto row = [&](std::size_t lane) {
    return join_pieces<V>([&](std::size_t piece) {
      return SimdVector<double, 2>{pairs[at.lanes[4 * piece + lane]],
                                   pairs[at.lanes[4 * piece + lane + 1]]};
    });
  };
  const V first = row(0);
  const V second = row(2);
  return {shuffle_pieces<0, 2, 4, 6>(first, second), shuffle_pieces<1, 3, 5, 7>(first, second)};
}

}  // namespace tinbench
