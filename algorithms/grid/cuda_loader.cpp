// The way to a GPU in a build that does not link cuda_device.cu. The wheel has it as a module.
#ifndef TINBENCH_WITH_CUDA

#include "algorithms/grid/device.hpp"

#ifdef TINBENCH_CUDA_MODULE
#include <dlfcn.h>
#endif

namespace tinbench::terranni {
namespace {

struct CudaModule {
  const GpuAccess* access;
  std::string failure;  ///< If `access` is null, why.
};

CudaModule load_cuda_module() {
#ifdef TINBENCH_CUDA_MODULE
  void* library = dlopen(TINBENCH_CUDA_MODULE, RTLD_NOW | RTLD_LOCAL);
  void* entry = library == nullptr ? nullptr : dlsym(library, "tinbench_gpu_access");
  if (entry != nullptr) return {reinterpret_cast<const GpuAccess* (*)()>(entry)(), ""};
  return {nullptr,
          std::string("the CUDA code needs the package nvidia-cuda-runtime: ") + dlerror()};
#else
  return {nullptr, "this build has no CUDA code, since nvcc was not found"};
#endif
}

const CudaModule& cuda_module() {
  static const CudaModule loaded = load_cuda_module();
  return loaded;
}

}  // namespace

std::string cuda_obstacle() {
  return cuda_module().access != nullptr ? cuda_module().access->obstacle() : cuda_module().failure;
}

bool has_cuda_device() {
  return cuda_module().access != nullptr && cuda_module().access->is_present();
}

std::size_t cuda_free_bytes() {
  return cuda_module().access != nullptr ? cuda_module().access->free_bytes() : 0;
}

std::unique_ptr<Device> make_cuda_device() {
  if (cuda_module().access == nullptr) throw DeviceError(cuda_module().failure);
  return cuda_module().access->make_device();
}

}  // namespace tinbench::terranni

#endif
