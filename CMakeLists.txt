cmake_minimum_required(VERSION 3.25)
project(
  tinbench
  VERSION 0.1.0
  DESCRIPTION "Verification and benchmarks for Delaunay triangulation and terrain algorithms"
  LANGUAGES C CXX)

option(TINBENCH_HARNESS "Build the command-line program, which needs CGAL, Qhull and GDAL"
       ${PROJECT_IS_TOP_LEVEL})
option(TINBENCH_TESTS "Build the tests, benchmarks and examples" OFF)
option(TINBENCH_PYTHON "Build the Python package, which needs nanobind" OFF)
option(TINBENCH_WERROR "Turn on compiler warnings, as errors" OFF)
set(TINBENCH_BUNDLE "" CACHE PATH "For the wheel: a folder that packaging/small_gdal.sh made")
set(TINBENCH_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(algorithms)
if(TINBENCH_HARNESS)
  add_subdirectory(platform)
  add_subdirectory(datasets)
  add_subdirectory(oracles)
  add_subdirectory(reports)
  add_subdirectory(terrain)
  add_subdirectory(harness)
  add_subdirectory(cli)
endif()
if(TINBENCH_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/install.cmake)
if(TINBENCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
