#include "tests/cuda/stand_in.hpp"

#include <cuda_runtime_api.h>

#include <bit>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <sstream>
#include <thread>
#include <utility>

#include "tests/cuda/ptx.hpp"

// The types behind the runtime's handles. Each has one user at a time, as in the code under test.
struct CUstream_st {
  int device;
  std::vector<std::function<void()>> work;  ///< Is put off until a synchronisation.
};

struct CUevent_st {
  int device;
  std::shared_ptr<double> seconds;  ///< Null until recorded, then negative until reached.
};

namespace stand_in {
namespace {

struct Machine {
  Setup setup;
  Report report;
  DeviceMemory memory;
  std::map<const char*, std::vector<char>> pinned;
  std::map<cudaStream_t, std::unique_ptr<CUstream_st>> streams;
  std::map<cudaEvent_t, std::unique_ptr<CUevent_st>> events;
  cudaError_t sticky_error = cudaSuccess;  ///< After a fault in a kernel, every call fails.
};

std::mutex one_call_at_a_time;
thread_local cudaError_t last_error = cudaSuccess;
thread_local int current_device = 0;

Setup setup_from_environment() {
  Setup setup;
  if (const char* gpus = std::getenv("STAND_IN_GPUS")) {
    setup.gpus.clear();
    std::istringstream list(gpus);
    for (std::string gpu; std::getline(list, gpu, ',');) setup.gpus.push_back(std::stoi(gpu));
  }
  if (const char* call = std::getenv("STAND_IN_FAIL")) setup.failing_call = std::stoul(call);
  return setup;
}

void report_at_exit() {
  const Report report = restart();
  for (const std::string& text : report.complaints)
    std::fprintf(stderr, "CUDA: %s\n", text.c_str());
  if (!report.complaints.empty()) std::_Exit(70);
}

Machine& machine() {
  static Machine only{setup_from_environment()};
  [[maybe_unused]] static const int registered = std::atexit(report_at_exit);
  return only;
}

std::map<const void*, std::string>& kernel_names() {
  static std::map<const void*, std::string> names;
  return names;
}

/// Runs a call of the runtime. A failure stays as the thread's last error until it is read.
template <class Body>
cudaError_t call(const Body& body) {
  const std::scoped_lock lock(one_call_at_a_time);
  const cudaError_t own = machine().setup.gpus.empty() ? cudaErrorNoDevice : body(machine());
  const cudaError_t result = machine().sticky_error != cudaSuccess ? machine().sticky_error : own;
  if (result != cudaSuccess) last_error = result;
  return result;
}

/// The same, for a call that takes memory of any kind.
template <class Body>
cudaError_t fallible_call(const Body& body) {
  return call([&](Machine& m) {
    if (m.sticky_error != cudaSuccess) return m.sticky_error;
    return ++m.report.fallible_calls == m.setup.failing_call ? cudaErrorMemoryAllocation : body(m);
  });
}

cudaError_t complain(cudaError_t error, const std::string& text) {
  machine().report.complaints.push_back(text);
  return error;
}

cudaError_t bad_handle() {
  return complain(cudaErrorInvalidResourceHandle, "a handle is dead, or of another device");
}

template <class Handles, class Handle>
bool is_usable(const Handles& live, Handle handle) {
  return live.contains(handle) && handle->device == current_device;
}

template <class Object>
cudaError_t create(std::map<Object*, std::unique_ptr<Object>>& live, Object** handle) {
  auto object = std::make_unique<Object>(Object{current_device});
  *handle = object.get();
  live[*handle] = std::move(object);
  return cudaSuccess;
}

bool is_pinned(const void* start, std::size_t bytes) {
  auto block = machine().pinned.upper_bound(static_cast<const char*>(start));
  if (block == machine().pinned.begin()) return false;
  --block;
  return static_cast<const char*>(start) + bytes <= block->first + block->second.size();
}

/// The newest code that the current device can run; null if there is none.
const Kernel* kernel_for(const void* function) {
  const Kernel* best = nullptr;
  for (const Kernel& kernel : translated_kernels()) {
    if (kernel.name == kernel_names()[function] &&
        kernel.architecture <= machine().setup.gpus.at(current_device) &&
        (best == nullptr || kernel.architecture > best->architecture))
      best = &kernel;
  }
  return best;
}

void run_catching_faults(const std::function<void()>& work) {
  try {
    work();
  } catch (const Fault& fault) {
    const std::scoped_lock lock(one_call_at_a_time);
    machine().sticky_error = complain(cudaErrorIllegalAddress, fault.what());
  }
}

/// Neighbouring threads of the grid go to different threads of the host, last block first.
void run_grid(const Kernel& kernel, int device, const std::vector<std::string>& parameters,
              unsigned blocks, unsigned block_size) {
  constexpr unsigned host_threads = 3;
  const DeviceMemory& memory = machine().memory;
  std::vector<std::jthread> threads;
  threads.reserve(host_threads);
  for (unsigned first = 0; first < host_threads; ++first) {
    threads.emplace_back(run_catching_faults, [&, first] {
      for (unsigned block = blocks; block-- > 0;) {
        for (unsigned index = first; index < block_size; index += host_threads)
          kernel.run({memory, device, parameters, block_size, block, index});
      }
    });
  }
}

}  // namespace

Report restart(const Setup& setup) {
  Machine old = std::exchange(machine(), Machine{setup});
  last_error = cudaSuccess;
  current_device = 0;
  for (const auto& [count, kind] : {std::pair(old.memory.blocks_in_use(), "device blocks"),
                                    {old.pinned.size(), "pinned blocks"},
                                    {old.streams.size(), "streams"},
                                    {old.events.size(), "events"}}) {
    if (count > 0) old.report.complaints.push_back(std::to_string(count) + " leaked " + kind);
  }
  return old.report;
}

}  // namespace stand_in

using namespace stand_in;

// The names are NVIDIA's. Those with underscores are called by the code that nvcc writes.
extern "C" {

void** __cudaRegisterFatBinary(void* /*binary*/) { return nullptr; }
void __cudaRegisterFatBinaryEnd(void** /*handle*/) {}
char __cudaInitModule(void** /*handle*/) { return 1; }
void __cudaUnregisterFatBinary(void** /*handle*/) {}
void __cudaRegisterFunction(void** /*handle*/, const char* function, char* name) {
  kernel_names()[function] = name;
}

// Only <<<...>>> reaches these, and the code under test launches with cudaLaunchKernel().
void __cudaPopCallConfiguration() { std::abort(); }
void __cudaGetKernel() { std::abort(); }
void __cudaLaunchKernel() { std::abort(); }

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorNoDevice: return "no device";
    case cudaErrorNoKernelImageForDevice: return "no kernel image for the device";
    case cudaErrorIllegalAddress: return "an illegal access";
    default: return "a broken rule";
  }
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  return call([&](Machine& m) {
    *count = static_cast<int>(m.setup.gpus.size());
    return cudaSuccess;
  });
}

cudaError_t cudaGetDevice(int* device) {
  return call([&](Machine& /*m*/) {
    *device = current_device;
    return cudaSuccess;
  });
}

cudaError_t cudaSetDevice(int device) {
  return call([&](Machine& m) {
    if (device < 0 || std::cmp_greater_equal(device, m.setup.gpus.size()))
      return complain(cudaErrorInvalidDevice, "there is no such device");
    current_device = device;
    return cudaSuccess;
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  return call([&](Machine& m) {
    *properties = {};
    std::snprintf(properties->name, sizeof properties->name, "Stand-in");
    properties->major = m.setup.gpus.at(device) / 10;
    properties->minor = m.setup.gpus.at(device) % 10;
    return cudaSuccess;
  });
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return fallible_call([&](Machine& m) {
    *total = m.setup.memory;
    *free = *total - m.memory.bytes_in_use();
    return cudaSuccess;
  });
}

cudaError_t cudaMalloc(void** block, std::size_t bytes) {
  return fallible_call([&](Machine& m) {
    if (m.memory.bytes_in_use() + bytes > m.setup.memory) return cudaErrorMemoryAllocation;
    *block = std::bit_cast<void*>(m.memory.allocate(current_device, bytes));
    return cudaSuccess;
  });
}

// A real one may wait for queued work, but need not.
cudaError_t cudaFree(void* block) {
  return call([&](Machine& m) {
    return block == nullptr || m.memory.release(std::bit_cast<std::uint64_t>(block))
               ? cudaSuccess
               : complain(cudaErrorInvalidValue, "cudaFree of no block");
  });
}

cudaError_t cudaMallocHost(void** block, std::size_t bytes) {
  return fallible_call([&](Machine& m) {
    std::vector<char> memory(bytes, '\xa5');
    *block = memory.data();
    m.pinned[static_cast<char*>(*block)] = std::move(memory);
    return cudaSuccess;
  });
}

cudaError_t cudaFreeHost(void* block) {
  return call([&](Machine& m) {
    return block == nullptr || m.pinned.erase(static_cast<char*>(block)) == 1
               ? cudaSuccess
               : complain(cudaErrorInvalidValue, "cudaFreeHost of no block");
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return fallible_call([&](Machine& m) { return create(m.streams, stream); });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  if (call([&](Machine& m) { return m.streams.contains(stream) ? cudaSuccess : bad_handle(); }) ==
      cudaErrorInvalidResourceHandle)
    return cudaErrorInvalidResourceHandle;
  for (const auto& work : std::exchange(stream->work, {})) run_catching_faults(work);
  return call([](Machine& /*m*/) { return cudaSuccess; });
}

// Queued work still runs, though its memory may be gone by now.
cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  cudaStreamSynchronize(stream);
  return call(
      [&](Machine& m) { return m.streams.erase(stream) == 1 ? cudaSuccess : bad_handle(); });
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  return fallible_call([&](Machine& m) { return create(m.events, event); });
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return call([&](Machine& m) { return m.events.erase(event) == 1 ? cudaSuccess : bad_handle(); });
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return call([&](Machine& m) {
    if (!is_usable(m.events, event) || !is_usable(m.streams, stream)) return bad_handle();
    event->seconds = std::make_shared<double>(-1);
    stream->work.emplace_back([seconds = event->seconds] {
      *seconds = std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
                     .count();
    });
    return cudaSuccess;
  });
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  return call([&](Machine& m) {
    if (!m.events.contains(start) || !m.events.contains(end) || !start->seconds || !end->seconds)
      return bad_handle();
    if (*start->seconds < 0 || *end->seconds < 0) return cudaErrorNotReady;
    *milliseconds = static_cast<float>(1e3 * (*end->seconds - *start->seconds));
    return cudaSuccess;
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return call([&](Machine& m) {
    if (!is_usable(m.streams, stream)) return bad_handle();
    const bool is_upload = kind == cudaMemcpyHostToDevice;
    const auto address = std::bit_cast<std::uint64_t>(is_upload ? to : from);
    if ((!is_upload && kind != cudaMemcpyDeviceToHost) ||
        !DeviceMemory::is_device_address(address) || !is_pinned(is_upload ? from : to, bytes))
      return complain(cudaErrorInvalidValue, "a copy is not between device and pinned memory");
    stream->work.emplace_back([=, &m, device = current_device] {
      void* range = m.memory.find(device, address, bytes);
      std::memcpy(is_upload ? range : to, is_upload ? from : range, bytes);
    });
    return cudaSuccess;
  });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* function) {
  return fallible_call([&](Machine& /*m*/) {
    *attributes = {};
    return kernel_for(function) == nullptr ? cudaErrorNoKernelImageForDevice : cudaSuccess;
  });
}

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return fallible_call([&](Machine& m) {
    if (!is_usable(m.streams, stream)) return bad_handle();
    if (grid.x == 0 || grid.x >= 1U << 31 || block.x == 0 || block.x > 1024)
      return complain(cudaErrorInvalidConfiguration, "a launch is outside the limits");
    if (grid.y * grid.z * block.y * block.z != 1 || shared_bytes != 0)
      return complain(cudaErrorNotSupported,
                      "the stand-in has one dimension, and no shared memory");
    const Kernel* kernel = kernel_for(function);
    if (kernel == nullptr) return cudaErrorNoKernelImageForDevice;
    std::vector<std::string> parameters;
    parameters.reserve(kernel->parameter_sizes.size());
    for (const std::size_t size : kernel->parameter_sizes)
      parameters.emplace_back(static_cast<const char*>(arguments[parameters.size()]), size);
    ++m.report.launches;
    stream->work.emplace_back(
        [=, device = current_device] { run_grid(*kernel, device, parameters, grid.x, block.x); });
    return cudaSuccess;
  });
}
}
