# The commit is looked up at every build, and rewrites its header only when it has changed.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set(build_header ${PROJECT_BINARY_DIR}/generated/build_description.hpp)
add_custom_target(tinbench_build_description
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${build_header}
          -DVERSION=${PROJECT_VERSION}
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          "-DFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -ffp-contract=off -fno-math-errno"
          -P ${PROJECT_SOURCE_DIR}/cmake/describe_build.cmake
  BYPRODUCTS ${build_header} VERBATIM)

set(TINBENCH_BUILD_PYTHON ${PROJECT_SOURCE_DIR}/build/venv/bin/python CACHE FILEPATH
    "The Python to try first for LAZ files")
tinbench_embed(dask_runner ${PROJECT_SOURCE_DIR}/python/tinbench/dask_runner.py)

tinbench_add_library(tinbench_platform)
tinbench_favour_build_time(tinbench_platform)
# This is compiled anew for each commit.
set_property(SOURCE machine.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
tinbench_compile_together(tinbench_platform)
add_dependencies(tinbench_platform tinbench_build_description)
target_compile_definitions(tinbench_platform PRIVATE TINBENCH_BUILD_PYTHON="${TINBENCH_BUILD_PYTHON}")
target_link_libraries(tinbench_platform PUBLIC fmt::fmt)
