#include "datasets/synthetic/portable_math.hpp"

#include <numbers>

namespace tinbench::portable {

Point direction(double turns) {
  const double quarters = std::round(4 * turns);
  const double x = 2 * std::numbers::pi * (turns - quarters / 4);
  double sine = 1;
  double cosine = 1;
  for (int n = 18; n > 0; n -= 2) {
    sine = 1 - sine * (x * x / (n * (n + 1)));
    cosine = 1 - cosine * (x * x / (n * (n - 1)));
  }
  sine *= x;
  switch (static_cast<long long>(quarters) & 3) {
    case 0: return {cosine, sine};
    case 1: return {-sine, cosine};
    case 2: return {-cosine, -sine};
    default: return {sine, -cosine};
  }
}

double log(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent) * std::numbers::sqrt2;
  const double s = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int n = 23; n > 0; n -= 2) series = series * s * s + 1.0 / n;
  return 2 * s * series + (exponent - 0.5) * std::numbers::ln2;
}

double exp(double x) {
  const double doublings = std::round(std::clamp(x / std::numbers::ln2, -1100.0, 1100.0));
  const double rest = x - doublings * std::numbers::ln2;
  double series = 1;
  for (int n = 15; n > 0; --n) series = 1 + series * rest / n;
  return std::ldexp(series, static_cast<int>(doublings));
}

}  // namespace tinbench::portable
