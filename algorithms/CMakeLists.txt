if(TINBENCH_SANITIZE MATCHES "fuzzer")
  # The parsers need the core alone.
  set(unneeded "^(edit|grid|interpolate|locate|measure|polygon|reduce|triangulate|voronoi)/")
endif()
tinbench_add_library(tinbench_algorithms ${unneeded})
add_library(tinbench::tinbench ALIAS tinbench_algorithms)
set_target_properties(tinbench_algorithms PROPERTIES OUTPUT_NAME tinbench EXPORT_NAME tinbench)
# The default triangulator stays apart, so that no other module's code changes how it is compiled.
set(groups core "(core|locate|voronoi)/[^/]*$" tiled "triangulate/(tiled|tiling|cavity_|coarse_|convex_|packed_)"
  triangulate "triangulate/" edit "(edit|polygon|reduce)/[^/]*$"
  fits "interpolate/(clough|gwr|kernel_|patches|polynomial|radial|regression|variogram)" surfaces .)
set(TINBENCH_ALGORITHM_GROUPS ${groups} PARENT_SCOPE)
tinbench_compile_together(tinbench_algorithms ${groups})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(triangulate/cavity_avx512.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS "-mavx512f;-mavx512dq;-mavx512bw;-mavx512vl;-mbmi;-mbmi2;-mpopcnt")
endif()
target_compile_options(tinbench_algorithms PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-shadow>)  # It would look across files.
target_include_directories(tinbench_algorithms INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(tinbench_algorithms PUBLIC cxx_std_20)
target_compile_options(tinbench_algorithms INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
target_link_libraries(tinbench_algorithms PRIVATE TBB::tbb $<BUILD_INTERFACE:Eigen3::Eigen>)

if(TINBENCH_SANITIZE STREQUAL "thread")
  set_source_files_properties(core/parallel.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-sanitize=thread;-DTINBENCH_THREAD_SANITIZER")
endif()

option(TINBENCH_CUDA "Compile the CUDA kernels if nvcc is found" ON)
if(TINBENCH_CUDA AND NOT TINBENCH_SANITIZE)
  include(CheckLanguage)
  check_language(CUDA)
endif()
if(TINBENCH_CUDA AND CMAKE_CUDA_COMPILER AND NOT TINBENCH_SANITIZE)
  # Machine code for Turing, Ampere (which Ada also runs) and Hopper, and PTX for all later ones.
  set(CMAKE_CUDA_ARCHITECTURES 75-real 80-real 90 CACHE STRING "The GPUs to compile for")
  enable_language(CUDA)
  set(cuda_linkage OBJECT)
  if(TINBENCH_BUNDLE)
    set(cuda_linkage MODULE)
  endif()
  add_library(tinbench_cuda ${cuda_linkage} grid/cuda_device.cu)
  set_target_properties(tinbench_cuda PROPERTIES CUDA_STANDARD 17)
  target_include_directories(tinbench_cuda PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(tinbench_cuda PRIVATE $<$<BOOL:${TINBENCH_WERROR}>:--Werror=all-warnings>)
endif()

if(cuda_linkage STREQUAL MODULE)
  # NVIDIA's runtime may not be shipped inside a GPL program. So the wheel loads our CUDA code as a
  # module, which finds the runtime where pip put NVIDIA's own package.
  string(REGEX MATCH "^[0-9]+" major ${CMAKE_CUDA_COMPILER_VERSION})
  find_file(shared_runtime libcudart.so.${major} REQUIRED
            HINTS ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT} PATH_SUFFIXES lib lib64)
  target_link_libraries(tinbench_cuda PRIVATE ${shared_runtime})
  set_target_properties(tinbench_cuda PROPERTIES CUDA_RUNTIME_LIBRARY None
    CUDA_VISIBILITY_PRESET hidden INSTALL_RPATH $ORIGIN/../../nvidia/cu${major}/lib)
  install(TARGETS tinbench_cuda LIBRARY DESTINATION tinbench/lib COMPONENT python EXCLUDE_FROM_ALL)
  target_compile_definitions(tinbench_cuda PRIVATE TINBENCH_CUDA_MODULE)
  target_compile_definitions(tinbench_algorithms PRIVATE TINBENCH_CUDA_MODULE="libtinbench_cuda.so")
  target_link_libraries(tinbench_algorithms PRIVATE ${CMAKE_DL_LIBS})
elseif(cuda_linkage)
  find_package(CUDAToolkit REQUIRED)
  target_sources(tinbench_algorithms PRIVATE $<TARGET_OBJECTS:tinbench_cuda>)
  # An installed copy has the runtime beside it, so it can move, and needs no CUDA toolkit.
  file(REAL_PATH ${CUDA_cudart_static_LIBRARY} runtime)
  install(FILES ${runtime} DESTINATION ${CMAKE_INSTALL_LIBDIR}/tinbench RENAME libcudart_static.a)
  set(installed_runtime ${CMAKE_INSTALL_LIBDIR}/tinbench/libcudart_static.a)
  if(NOT IS_ABSOLUTE ${installed_runtime})
    string(PREPEND installed_runtime $<INSTALL_PREFIX>/)
  endif()
  target_link_libraries(tinbench_algorithms PRIVATE
    $<BUILD_INTERFACE:${runtime}> $<INSTALL_INTERFACE:${installed_runtime}> ${CMAKE_DL_LIBS} rt)
  target_compile_definitions(tinbench_algorithms PRIVATE TINBENCH_WITH_CUDA)
endif()
