#include <array>
#include <chrono>
#include <cstring>
#include <numeric>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/grid/cpu_kernels.hpp"

namespace tinbench::terranni {
namespace {

class HostDevice : public Device {
 public:
  explicit HostDevice(bool shuffled) : shuffled_(shuffled) {}

  void* allocate(std::size_t bytes) override { return blocks_.emplace_back(bytes).data(); }
  void upload(void* to, const void* from, std::size_t bytes) override {
    std::memcpy(to, from, bytes);
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    std::memcpy(to, from, bytes);
  }
  double seconds_in(std::size_t kernel) override { return seconds_[kernel]; }

  void launch(const AnyKernel& any, unsigned threads) override {
    const auto start = std::chrono::steady_clock::now();
    if (shuffled_)
      std::visit([&](const auto& kernel) { run_shuffled(kernel, threads); }, any);
    else
      run_on_cpu(any, threads);
    seconds_[any.index()] +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

 private:
  template <class Kernel>
  void run_shuffled(const Kernel& kernel, unsigned threads) {
    std::vector<unsigned> grid(std::size_t{(threads + threads_per_block - 1) / threads_per_block} *
                               threads_per_block);
    std::iota(grid.begin(), grid.end(), 0);
    for (std::size_t i = grid.size(); i > 1; --i)
      std::swap(grid[i - 1], grid[pick(hash(++draws_), i)]);
    for (const unsigned i : grid) {
      if (i < threads) kernel(i);
    }
  }

  bool shuffled_;
  std::uint64_t draws_ = 0;
  std::vector<Buffer<char>> blocks_;
  std::array<double, std::variant_size_v<AnyKernel>> seconds_{};
};

}  // namespace

std::unique_ptr<Device> make_cpu_device() { return std::make_unique<HostDevice>(false); }
std::unique_ptr<Device> make_shuffled_device() { return std::make_unique<HostDevice>(true); }

}  // namespace tinbench::terranni
