#pragma once

#include <array>
#include <cstdint>

namespace tinbench {

/// An exact binary fraction, closed under +, - and *: what predicates fall back on when their
/// filters fail. It lives on the stack, and holds any polynomial of degree 20 or less in valid
/// coordinates.
class Dyadic {
 public:
  /// Requires: value is finite.
  explicit Dyadic(double value);
  Dyadic(const Dyadic& other);
  Dyadic& operator=(const Dyadic&) = delete;
  ~Dyadic() = default;

  [[nodiscard]] int sign() const { return size_ == 0 ? 0 : sign_; }

  /// The value as a double, to within an ulp.
  [[nodiscard]] double to_double() const;

  friend Dyadic operator+(const Dyadic& a, const Dyadic& b) { return sum(a, b, b.sign_); }
  friend Dyadic operator-(const Dyadic& a, const Dyadic& b) { return sum(a, b, -b.sign_); }
  friend Dyadic operator*(const Dyadic& a, const Dyadic& b) { return product(a, b); }

 private:
  static constexpr int capacity = 136;

  Dyadic(int sign, int lowest, int size);
  static Dyadic sum(const Dyadic& a, const Dyadic& b, int b_sign);
  static Dyadic product(const Dyadic& a, const Dyadic& b);
  [[nodiscard]] std::uint64_t limb(int position) const;
  [[nodiscard]] bool is_smaller_than(const Dyadic& other) const;
  void trim();

  // The value is sign_ * sum(limbs_[i] * 2^(64 * (lowest_ + i))) for i < size_.
  int sign_;
  int lowest_;
  int size_;
  std::array<std::uint64_t, capacity> limbs_;
};

}  // namespace tinbench
