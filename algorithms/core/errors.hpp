#pragma once

#include <stdexcept>

namespace tinbench {

/// The caller's data or request is at fault. The message names the offending input and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is valid, but not of the kind that this algorithm is for.
class NotApplicable : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace tinbench
