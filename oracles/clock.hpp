#pragma once

namespace tinbench {

/// The clock that a peer runs against. It is running when the peer is called.
class Clock {
 public:
  virtual ~Clock() = default;
  /// Call when set-up that is no part of the job is done.
  virtual void restart() {}
  /// Call when the job is done, before copying the result into our types.
  virtual void stop() {}
};

}  // namespace tinbench
