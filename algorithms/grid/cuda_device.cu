#include <cuda_runtime.h>

#include <array>
#include <cstring>
#include <thread>
#include <vector>

#include "algorithms/grid/device.hpp"

namespace tinbench::terranni {

template <class Kernel>
__global__ void run_kernel(Kernel kernel, unsigned threads) {
  const unsigned i = blockIdx.x * blockDim.x + threadIdx.x;
  if (i < threads) kernel(i);
}

namespace {

/// A failed call also stays as the thread's last error, which a later check would take for its own.
cudaError_t cleared(cudaError_t result) {
  if (result != cudaSuccess) cudaGetLastError();
  return result;
}

void check(cudaError_t result, const char* doing) {
  if (cleared(result) != cudaSuccess)
    throw DeviceError(std::string("CUDA failed to ") + doing + ": " + cudaGetErrorString(result));
}

template <class Handle, cudaError_t (*Destroy)(Handle)>
struct Destroyer {
  void operator()(Handle handle) const { cleared(Destroy(handle)); }
};

template <class Handle, cudaError_t (*Destroy)(Handle)>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroyer<Handle, Destroy>>;
using Event = Owned<cudaEvent_t, cudaEventDestroy>;

int current_gpu() {
  int gpu = 0;
  check(cudaGetDevice(&gpu), "name the current GPU");
  return gpu;
}

/// Makes a GPU current for a scope; each host thread has its own. A pool's thread need not restore
/// its earlier one, which would start a context on GPU 0.
class OnGpu {
 public:
  explicit OnGpu(int gpu, bool restores = true)
      : gpu_(gpu), before_(restores ? current_gpu() : gpu) {
    check(cudaSetDevice(gpu), "select a GPU");
  }
  OnGpu(const OnGpu&) = delete;
  OnGpu& operator=(const OnGpu&) = delete;
  ~OnGpu() {
    if (before_ != gpu_) cleared(cudaSetDevice(before_));
  }

 private:
  int gpu_;
  int before_;
};

/// The first GPU that takes our code, from the calling thread's current one on.
int choose_gpu() {
  int count = 0;
  const cudaError_t counted = cleared(cudaGetDeviceCount(&count));
  if (counted != cudaSuccess)
    throw DeviceError(std::string("there is no usable CUDA device: ") +
                      cudaGetErrorString(counted));
  std::string obstacle = "there is no CUDA device";
  for (int tried = 0; tried < count; ++tried) {
    try {
      const int gpu = (current_gpu() + tried) % count;
      const OnGpu scope(gpu);
      cudaFuncAttributes attributes{};
      check(cudaFuncGetAttributes(&attributes, run_kernel<Fill>), "load our code onto the GPU");
      return gpu;
    } catch (const DeviceError& error) {
      obstacle = error.what();
    }
  }
  throw DeviceError(obstacle);
}

/// Copies go through pinned memory on the device's own stream, so one device's transfers overlap
/// another's kernels.
class CudaDevice : public Device {
 public:
  CudaDevice() {
    const OnGpu scope = enter();
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "create a stream");
    stream_.reset(stream);
  }

  // After a failure, work that uses the memory may still be queued.
  ~CudaDevice() override { cleared(cudaStreamSynchronize(stream_.get())); }

  [[nodiscard]] std::string name() const override {
    cudaDeviceProp properties{};
    int driver = 0;
    check(cudaGetDeviceProperties(&properties, gpu_), "describe the GPU");
    check(cudaDriverGetVersion(&driver), "name its driver");
    using std::to_string;
    return std::string(properties.name) + " (device " + to_string(gpu_) + ", compute capability " +
           to_string(properties.major) + "." + to_string(properties.minor) + ", driver for CUDA " +
           to_string(driver / 1000) + "." + to_string(driver % 1000 / 10) + ")";
  }

  void* allocate(std::size_t bytes) override {
    const OnGpu scope = enter();
    void* block = nullptr;
    check(cudaMalloc(&block, bytes), "allocate device memory");
    return blocks_.emplace_back(block).get();
  }

  void reserve_transfers(std::size_t bytes) override {
    const OnGpu scope = enter();
    staging(bytes);
  }

  void upload(void* to, const void* from, std::size_t bytes) override {
    const OnGpu scope = enter();
    wait();
    std::memcpy(staging(bytes), from, bytes);
    check(cudaMemcpyAsync(to, staging_.get(), bytes, cudaMemcpyHostToDevice, stream_.get()),
          "copy to the device");
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    const OnGpu scope = enter();
    check(cudaMemcpyAsync(staging(bytes), from, bytes, cudaMemcpyDeviceToHost, stream_.get()),
          "copy from the device");
    wait();
    std::memcpy(to, staging_.get(), bytes);
  }

  void launch(const AnyKernel& any, unsigned threads) override {
    if (threads == 0) return;
    const OnGpu scope = enter();
    Event start = mark();
    const unsigned blocks = (threads + threads_per_block - 1) / threads_per_block;
    // Unlike <<<...>>>, this returns its own status, and not an error that the caller left unread.
    std::visit(
        [&](auto kernel) {
          std::array<void*, 2> arguments{&kernel, &threads};
          check(cudaLaunchKernel(run_kernel<decltype(kernel)>, blocks, threads_per_block,
                                 arguments.data(), 0, stream_.get()),
                "launch a kernel");
        },
        any);
    launches_.push_back({any.index(), std::move(start), mark()});
  }

  double seconds_in(std::size_t kernel) override { return seconds_[kernel]; }

 private:
  struct Launch {
    std::size_t kernel;
    Event start;
    Event end;
  };

  [[nodiscard]] OnGpu enter() const { return OnGpu(gpu_, std::this_thread::get_id() == creator_); }

  Event mark() {
    cudaEvent_t event = nullptr;
    check(cudaEventCreate(&event), "create an event");
    Event owned(event);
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

  int gpu_ = choose_gpu();
  std::thread::id creator_ = std::this_thread::get_id();
  Owned<cudaStream_t, cudaStreamDestroy> stream_;
  Owned<void*, cudaFreeHost> staging_;
  std::size_t staging_size_ = 0;
  std::vector<Owned<void*, cudaFree>> blocks_;
  std::vector<Launch> launches_;
  std::array<double, std::variant_size_v<AnyKernel>> seconds_{};
};

}  // namespace

std::unique_ptr<Device> make_cuda_device() { return std::make_unique<CudaDevice>(); }

std::string cuda_obstacle() try {
  choose_gpu();
  return "";
} catch (const DeviceError& error) {
  return error.what();
}

bool has_cuda_device() {
  int count = 0;
  int driver = 0;
  const cudaError_t result = cleared(cudaGetDeviceCount(&count));
  cleared(cudaDriverGetVersion(&driver));
  return result == cudaSuccess ? count > 0 : result != cudaErrorNoDevice && driver > 0;
}

std::size_t cuda_free_bytes() {
  const OnGpu scope(choose_gpu());
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "report its free memory");
  return free;
}

#ifdef TINBENCH_CUDA_MODULE
extern "C" [[gnu::visibility("default")]] const GpuAccess* tinbench_gpu_access() {
  static const GpuAccess access;
  return &access;
}
#endif

}  // namespace tinbench::terranni
