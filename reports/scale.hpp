#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace tinbench::reports {

/// Maps values onto pixels, and picks round values for the ticks.
class Scale {
 public:
  Scale(bool logarithmic, double first_pixel, double last_pixel)
      : log_(logarithmic), first_(first_pixel), last_(last_pixel) {}

  [[nodiscard]] bool can_show(double value) const {
    return std::abs(value) < 1e100 && (!log_ || value > 1e-100);
  }

  void include(const std::vector<double>& values) {
    for (const double value : values) {
      if (!can_show(value)) continue;
      low_ = std::min(low_, warp(value));
      high_ = std::max(high_, warp(value));
    }
  }

  void add_margin() {
    if (low_ > high_) low_ = high_ = 0;
    const double margin = high_ - low_ > 1e-12 * std::abs(high_)
                              ? (high_ - low_) / 25
                              : std::max(0.5, std::abs(high_) / 100);
    low_ -= margin;
    high_ += margin;
  }

  double operator()(double value) const {
    return first_ + (warp(value) - low_) / (high_ - low_) * (last_ - first_);
  }

  [[nodiscard]] std::vector<double> ticks() const {
    const double range = high_ - low_;
    std::vector<double> found;
    const auto offer = [&](double value) {
      if (can_show(value) && warp(value) >= low_ && warp(value) <= high_) found.push_back(value);
    };
    if (log_ && range > 0.7) {
      const int stride = static_cast<int>(range / 8) + 1;
      for (int decade = static_cast<int>(low_) - 1; decade <= high_; decade += stride) {
        for (const double digit : {1, 2, 5}) {
          if (digit == 1 || range < 2.2) offer(digit * std::pow(10.0, decade));
        }
      }
      return found;
    }
    const double low = log_ ? std::pow(10, low_) : low_;
    const double rough = ((log_ ? std::pow(10, high_) : high_) - low) / 7;
    double step = std::pow(10, std::floor(std::log10(rough)));
    step *= rough > 5 * step ? 10 : (rough > 2 * step ? 5 : 2);
    for (int i = 0; i < 10; ++i) offer((std::floor(low / step) + i) * step);
    return found;
  }

 private:
  [[nodiscard]] double warp(double value) const { return log_ ? std::log10(value) : value; }

  bool log_;
  double first_;
  double last_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

inline std::string tick_label(double value, bool logarithmic) {
  if (logarithmic && value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  if (logarithmic && value >= 1e3) return fmt::format("{:g}k", value / 1e3);
  return fmt::format("{:.10g}", value);
}

}  // namespace tinbench::reports
