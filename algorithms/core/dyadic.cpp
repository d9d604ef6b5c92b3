#include "algorithms/core/dyadic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

namespace tinbench {

using Wide = __uint128_t;

Dyadic::Dyadic(int sign, int lowest, int size) : sign_(sign), lowest_(lowest), size_(size) {
  if (size > capacity) throw std::overflow_error("exact arithmetic ran out of digits");
}

Dyadic::Dyadic(double value) : Dyadic(value < 0 ? -1 : 1, 0, 2) {
  const auto bits = std::bit_cast<std::uint64_t>(value);
  const int biased = static_cast<int>((bits >> 52) & 0x7ff);
  const std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  const std::uint64_t mantissa = (bits & (hidden_bit - 1)) | (biased > 0 ? hidden_bit : 0);
  const int exponent = std::max(biased, 1) - 1075;
  const Wide shifted = Wide{mantissa} << (exponent & 63);
  lowest_ = exponent >> 6;
  limbs_[0] = static_cast<std::uint64_t>(shifted);
  limbs_[1] = static_cast<std::uint64_t>(shifted >> 64);
  trim();
}

Dyadic::Dyadic(const Dyadic& other) : Dyadic(other.sign_, other.lowest_, other.size_) {
  std::copy_n(other.limbs_.begin(), size_, limbs_.begin());
}

double Dyadic::to_double() const {
  const int top = lowest_ + size_ - 1;
  return sign_ *
         std::ldexp(static_cast<double>(Wide{limb(top)} << 64 | limb(top - 1)), 64 * (top - 1));
}

std::uint64_t Dyadic::limb(int position) const {
  const int i = position - lowest_;
  return i >= 0 && i < size_ ? limbs_[i] : 0;
}

bool Dyadic::is_smaller_than(const Dyadic& other) const {
  const int end = std::max(lowest_ + size_, other.lowest_ + other.size_);
  for (int i = end - 1; i >= std::min(lowest_, other.lowest_); --i) {
    if (limb(i) != other.limb(i)) return limb(i) < other.limb(i);
  }
  return false;
}

void Dyadic::trim() {
  while (size_ > 0 && limbs_[size_ - 1] == 0) --size_;
  int zeros = 0;
  while (zeros < size_ && limbs_[zeros] == 0) ++zeros;
  size_ -= zeros;
  lowest_ = size_ == 0 ? 0 : lowest_ + zeros;
  if (zeros > 0) std::copy_n(limbs_.begin() + zeros, size_, limbs_.begin());
}

Dyadic Dyadic::sum(const Dyadic& a, const Dyadic& b, int b_sign) {
  const bool subtract = a.sign_ != b_sign;
  const bool swap = subtract && a.is_smaller_than(b);
  const Dyadic& first = swap ? b : a;
  const Dyadic& second = swap ? a : b;
  const int lowest = std::min(a.lowest_, b.lowest_);
  const int end = std::max(a.lowest_ + a.size_, b.lowest_ + b.size_) + 1;

  Dyadic result(swap ? b_sign : a.sign_, lowest, end - lowest);
  __int128_t carry = 0;
  for (int i = lowest; i < end; ++i) {
    const __int128_t term = second.limb(i);
    carry += first.limb(i) + (subtract ? -term : term);
    result.limbs_[i - lowest] = static_cast<std::uint64_t>(carry);
    carry >>= 64;
  }
  result.trim();
  return result;
}

Dyadic Dyadic::product(const Dyadic& a, const Dyadic& b) {
  Dyadic result(a.sign_ * b.sign_, a.lowest_ + b.lowest_, a.size_ + b.size_);
  if (a.size_ == 0) result.size_ = 0;
  for (int i = 0; i < a.size_; ++i) {
    Wide carry = 0;
    for (int j = 0; j < b.size_; ++j) {
      carry += Wide{a.limbs_[i]} * b.limbs_[j] + (i > 0 ? result.limbs_[i + j] : 0);
      result.limbs_[i + j] = static_cast<std::uint64_t>(carry);
      carry >>= 64;
    }
    result.limbs_[i + b.size_] = static_cast<std::uint64_t>(carry);
  }
  result.trim();
  return result;
}

}  // namespace tinbench
