#pragma once

#include <stdexcept>

namespace tinbench {

/// A program or a cluster that the user named cannot be used. It counts as bad usage.
class SetupError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tinbench
