#pragma once

#include <memory>
#include <string>

namespace tinbench {

/// Marks work that may take long. Once it has lasted a second, a terminal on standard error shows
/// what is being done and for how long, until the object goes. Of nested steps, the outermost
/// shows.
class Step {
 public:
  explicit Step(std::string doing);
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;
  ~Step();

  /// Says how much of the current step is done, from 0 to 1. Safe from any thread.
  static void advance(double fraction);

 private:
  struct Ticker;
  std::unique_ptr<Ticker> ticker_;
};

}  // namespace tinbench
