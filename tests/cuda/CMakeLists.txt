# For `./run test cuda`. These targets have sanitizers of their own, so they compile the few sources
# of the library that they need.

find_package(CUDAToolkit REQUIRED)
find_package(Python REQUIRED COMPONENTS Interpreter)
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
include_directories(${PROJECT_SOURCE_DIR})
include_directories(SYSTEM ${CUDAToolkit_INCLUDE_DIRS})
add_custom_target(cuda_checks)

# compile_back_end(NAME SOURCE_ROOT SANITIZER ARCHITECTURE...) makes NAME/device.o, and from the PTX
# in it, the object library NAME_kernels.
function(compile_back_end name root sanitizer)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set(source ${root}/algorithms/grid/cuda_device.cu)
  list(TRANSFORM ARGN REPLACE "^([0-9]+).*" "-gencode=arch=compute_\\1,code=compute_\\1"
       OUTPUT_VARIABLE targets)
  add_custom_command(
    OUTPUT ${folder}/device.o ${folder}/kernels.cc
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${folder}/kept
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}/kept
    COMMAND ${CMAKE_CUDA_COMPILER} -std=c++17 ${targets} -Xcompiler=-fPIC,-g1,-fsanitize=${sanitizer}
            -I${root} -I${PROJECT_SOURCE_DIR} --keep --keep-dir ${folder}/kept
            -MD -MF ${folder}/device.d -c ${source} -o ${folder}/device.o
    COMMAND Python::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/translate_ptx.py ${folder}/kept ${folder}/kernels.cc
    DEPENDS ${source} translate_ptx.py
    DEPFILE ${folder}/device.d)
  add_library(${name}_kernels OBJECT ${folder}/kernels.cc)
  target_compile_options(${name}_kernels PRIVATE -O1 -g1 -w -fsanitize=${sanitizer})
endfunction()

function(add_checks name back_end sanitizer)
  add_executable(${name} ${CMAKE_CURRENT_BINARY_DIR}/${back_end}/device.o)
  target_link_libraries(${name} PRIVATE ${back_end}_kernels checks_${sanitizer} ${catch_main})
  add_dependencies(cuda_checks ${name})
endfunction()

set(library core/buffer core/parallel core/point core/raster core/tuning grid/cpu_kernels
  grid/host_devices grid/terranni grid/tile_pipeline)
list(TRANSFORM library REPLACE .+ ${PROJECT_SOURCE_DIR}/algorithms/\\0.cpp)
set_source_files_properties(${PROJECT_SOURCE_DIR}/algorithms/core/parallel.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-sanitize=thread)
foreach(sanitizer thread address)
  add_library(checks_${sanitizer} OBJECT checks.cpp stand_in.cpp ${library})
  target_compile_options(checks_${sanitizer} PRIVATE -O0 -g1 -Wno-shadow -fsanitize=${sanitizer})
  target_link_options(checks_${sanitizer} INTERFACE -fsanitize=${sanitizer})
  target_link_libraries(checks_${sanitizer} PUBLIC TBB::tbb Catch2::Catch2)
  set_target_properties(checks_${sanitizer} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  compile_back_end(real_${sanitizer} ${PROJECT_SOURCE_DIR} ${sanitizer} ${CMAKE_CUDA_ARCHITECTURES})
  add_checks(under_${sanitizer} real_${sanitizer} ${sanitizer})
endforeach()
target_compile_definitions(checks_thread PRIVATE TINBENCH_THREAD_SANITIZER)

# plant(NAME SANITIZER RIGHT WRONG): the checks, on a copy of the back end with one fault.
function(plant name sanitizer right wrong)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/${name})
  foreach(file algorithms/grid/cuda_device.cu algorithms/grid/kernels.hpp)
    file(READ ${PROJECT_SOURCE_DIR}/${file} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${file})
    string(REPLACE "${right}" "${wrong}" text "${text}")
    file(CONFIGURE OUTPUT ${root}/${file} @ONLY CONTENT "@text@")
  endforeach()
  compile_back_end(${name} ${root} ${sanitizer} 90)
  add_checks(planted_${name} ${name} ${sanitizer})
endfunction()

plant(no_wait address "wait();\n    std::memcpy(to," "std::memcpy(to,")
plant(lost_atomic thread "atomicAdd(&totals[query].voxels, voxels)" "totals[query].voxels += voxels")
plant(overrun address "i < threads" "i <= threads")
plant(leak address "blocks_.emplace_back(block).get()" "block")

# To be preloaded into a program that links the runtime as a shared library, as the wheel does.
add_library(stand_in SHARED stand_in.cpp ${CMAKE_CURRENT_BINARY_DIR}/real_address/kernels.cc)
add_dependencies(stand_in real_address_kernels)
target_compile_options(stand_in PRIVATE -O1 -w)

# The program as it is shipped. The stand-in comes first, so the linker takes nothing of NVIDIA's.
add_executable(tinbench_on_stand_in)
target_link_libraries(tinbench_on_stand_in PRIVATE -Wl,--no-as-needed stand_in tinbench_cli)
add_dependencies(cuda_checks tinbench_on_stand_in)

# Only so that clang-tidy knows how to compile them.
add_library(cuda_sources OBJECT checks.cpp stand_in.cpp)
set_target_properties(cuda_sources PROPERTIES EXPORT_COMPILE_COMMANDS ON)
