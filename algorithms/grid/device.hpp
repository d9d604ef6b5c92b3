#pragma once

// The back ends that run TerraNNI's kernels. This header is also compiled as C++17, by nvcc.

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>

#include "algorithms/grid/kernels.hpp"

namespace tinbench::terranni {

using AnyKernel = std::variant<Fill, Bin, Nearest, Combine, Deepest, Steal>;

/// A GPU cannot do what was asked of it, as when it is out of memory.
class DeviceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A queue of work with memory of its own, for use by one host thread.
class Device {
 public:
  virtual ~Device() = default;
  /// Allocates device memory, which is freed with the device.
  virtual void* allocate(std::size_t bytes) = 0;
  /// Prepares for copies of up to this size, so that they cannot run out of memory.
  virtual void reserve_transfers(std::size_t /*bytes*/) {}
  virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
  /// Waits for all queued work, then copies to the host.
  virtual void download(void* to, const void* from, std::size_t bytes) = 0;
  virtual void launch(const AnyKernel& kernel, unsigned threads) = 0;
  /// Seconds spent in each kernel, in the order of AnyKernel. Call after a download.
  virtual double seconds_in(std::size_t kernel) = 0;
  /// A GPU's model, number and driver; empty for the CPU.
  [[nodiscard]] virtual std::string name() const { return ""; }
};

/// Runs the kernels of cpu_kernels.hpp.
std::unique_ptr<Device> make_cpu_device();
/// Runs the CUDA launch grid on the host, its threads in shuffled order: for testing the kernels.
std::unique_ptr<Device> make_shuffled_device();

/// One stream on the first GPU that takes our code, from the calling thread's current one on. Every
/// call is checked, and throws DeviceError.
std::unique_ptr<Device> make_cuda_device();
/// The reason why CUDA cannot be used; empty if it can.
std::string cuda_obstacle();
/// Whether there is a GPU, even one that cannot be used.
bool has_cuda_device();
std::size_t cuda_free_bytes();

/// The calls by which a job reaches a GPU. A test gives others.
struct GpuAccess {
  bool (*is_present)() = has_cuda_device;
  std::string (*obstacle)() = cuda_obstacle;
  std::size_t (*free_bytes)() = cuda_free_bytes;
  std::unique_ptr<Device> (*make_device)() = make_cuda_device;
};

}  // namespace tinbench::terranni
