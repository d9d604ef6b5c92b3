#include <cuda_runtime.h>

#include <array>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "algorithms/grid/device.hpp"

namespace tinbench::terranni {
namespace {

void check(cudaError_t result, const char* doing) {
  if (result != cudaSuccess)
    throw std::runtime_error(std::string("CUDA failed to ") + doing + ": " +
                             cudaGetErrorString(result));
}

template <class Kernel>
__global__ void run(Kernel kernel, unsigned threads) {
  const unsigned i = blockIdx.x * blockDim.x + threadIdx.x;
  if (i < threads) kernel(i);
}

template <class T>
using Owned = std::unique_ptr<std::remove_pointer_t<T>, cudaError_t (*)(T)>;

/// Copies go through pinned memory on the device's own stream, so one device's transfers overlap
/// another's kernels.
class CudaDevice : public Device {
 public:
  CudaDevice() {
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "create a stream");
    stream_.reset(stream);
  }

  void* allocate(std::size_t bytes) override {
    void* block = nullptr;
    check(cudaMalloc(&block, bytes), "allocate device memory");
    return blocks_.emplace_back(block, cudaFree).get();
  }

  void reserve_transfers(std::size_t bytes) override { staging(bytes); }

  void upload(void* to, const void* from, std::size_t bytes) override {
    wait();
    std::memcpy(staging(bytes), from, bytes);
    check(cudaMemcpyAsync(to, staging_.get(), bytes, cudaMemcpyHostToDevice, stream_.get()),
          "copy to the device");
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    check(cudaMemcpyAsync(staging(bytes), from, bytes, cudaMemcpyDeviceToHost, stream_.get()),
          "copy from the device");
    wait();
    std::memcpy(to, staging_.get(), bytes);
  }

  void launch(const AnyKernel& any, unsigned threads) override {
    if (threads == 0) return;
    Owned<cudaEvent_t> start = mark();
    const unsigned blocks = (threads + threads_per_block - 1) / threads_per_block;
    std::visit(
        [&](const auto& kernel) {
          run<<<blocks, threads_per_block, 0, stream_.get()>>>(kernel, threads);
        },
        any);
    check(cudaGetLastError(), "launch a kernel");
    launches_.push_back({any.index(), std::move(start), mark()});
  }

  double seconds_in(std::size_t kernel) override { return seconds_[kernel]; }

 private:
  struct Launch {
    std::size_t kernel;
    Owned<cudaEvent_t> start;
    Owned<cudaEvent_t> end;
  };

  Owned<cudaEvent_t> mark() {
    cudaEvent_t event = nullptr;
    check(cudaEventCreate(&event), "create an event");
    Owned<cudaEvent_t> owned(event, cudaEventDestroy);
    check(cudaEventRecord(event, stream_.get()), "record an event");
    return owned;
  }

  void wait() {
    check(cudaStreamSynchronize(stream_.get()), "run a kernel");
    for (const Launch& launch : launches_) {
      float milliseconds = 0;
      check(cudaEventElapsedTime(&milliseconds, launch.start.get(), launch.end.get()),
            "time a kernel");
      seconds_[launch.kernel] += milliseconds / 1e3;
    }
    launches_.clear();
  }

  void* staging(std::size_t bytes) {
    if (bytes > staging_size_) {
      wait();  // An upload may still be reading the old block.
      void* block = nullptr;
      check(cudaMallocHost(&block, bytes), "allocate pinned memory");
      staging_.reset(block);
      staging_size_ = bytes;
    }
    return staging_.get();
  }

  Owned<cudaStream_t> stream_{nullptr, cudaStreamDestroy};
  Owned<void*> staging_{nullptr, cudaFreeHost};
  std::size_t staging_size_ = 0;
  std::vector<Owned<void*>> blocks_;
  std::vector<Launch> launches_;
  std::array<double, std::variant_size_v<AnyKernel>> seconds_{};
};

}  // namespace

std::unique_ptr<Device> make_cuda_device() { return std::make_unique<CudaDevice>(); }

std::string cuda_obstacle() {
  int count = 0;
  const cudaError_t result = cudaGetDeviceCount(&count);
  if (result != cudaSuccess)
    return std::string("there is no usable CUDA device: ") + cudaGetErrorString(result);
  if (count == 0) return "there is no CUDA device";
  // This loads our code, which a GPU older than we compile for does not take.
  cudaFuncAttributes attributes{};
  const cudaError_t loaded = cudaFuncGetAttributes(&attributes, run<Fill>);
  if (loaded == cudaSuccess) return "";
  cudaGetLastError();
  return std::string("the GPU cannot run our code: ") + cudaGetErrorString(loaded);
}

bool has_cuda_device() {
  int count = 0;
  int driver = 0;
  const cudaError_t result = cudaGetDeviceCount(&count);
  cudaDriverGetVersion(&driver);
  return result == cudaSuccess ? count > 0 : result != cudaErrorNoDevice && driver > 0;
}

std::size_t cuda_free_bytes() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "report its free memory");
  return free;
}

}  // namespace tinbench::terranni
