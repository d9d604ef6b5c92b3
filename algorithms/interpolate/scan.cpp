#include "algorithms/interpolate/scan.hpp"

#include "algorithms/core/predicates.hpp"

namespace tinbench {

ScanBlock::Axis::Axis(std::span<const double> nodes) : size_(static_cast<int>(nodes.size())) {
  nodes_.fill(Box::infinity);
  std::ranges::copy(nodes, nodes_.begin());
  const double extent = nodes.back() - nodes.front();
  scale_ = extent > 0 ? (size_ - 1) / extent : 1 / (std::abs(nodes.front()) + min_coordinate);
  for (int i = 0; i < size_; ++i)
    slack_ = std::max(slack_, std::abs((nodes_[i] - nodes.front()) * scale_ - i));
  slack_ += 8 * roundoff * ((std::abs(nodes.front()) + std::abs(nodes.back())) * scale_ + side);
  near_ = nodes.front() * scale_ - 1 - slack_;
  far_ = nodes.front() * scale_ + size_ + slack_;
}

}  // namespace tinbench
