#pragma once

// Numbers of about 31 digits, as the sum of two doubles (Dekker 1971). Each operation is within
// 2^-102 of the sizes of its operands, unless something overflows or underflows.

#include <cmath>

namespace tinbench {

struct DoubleDouble {
  double high = 0;
  double low = 0;

  /// a + b, exactly.
  static DoubleDouble sum(double a, double b) {
    const double rounded = a + b;
    const double taken = rounded - a;
    return {rounded, (a - (rounded - taken)) + (b - taken)};
  }

  /// a * b, exactly.
  static DoubleDouble product(double a, double b) {
    const auto halves = [](double value) {
      const double spread = 134217729 * value;
      const double upper = spread - (spread - value);
      return DoubleDouble{upper, value - upper};
    };
    const DoubleDouble u = halves(a);
    const DoubleDouble v = halves(b);
    const double rounded = a * b;
    return {rounded,
            ((u.high * v.high - rounded) + u.high * v.low + u.low * v.high) + u.low * v.low};
  }

  friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const DoubleDouble first = sum(a.high, b.high);
    return sum(first.high, first.low + (a.low + b.low));
  }
  friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) {
    return a + DoubleDouble{-b.high, -b.low};
  }
  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const DoubleDouble first = product(a.high, b.high);
    return sum(first.high, first.low + (a.high * b.low + a.low * b.high));
  }
  friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
    const double first = a.high / b.high;
    return sum(first, (a - b * DoubleDouble{first}).high / b.high);
  }
  friend DoubleDouble square_root(DoubleDouble a) {
    const double first = std::sqrt(a.high);
    return sum(first, (a - product(first, first)).high / (2 * first));
  }
};

}  // namespace tinbench
