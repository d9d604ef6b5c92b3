# A program that links the library: an installed one, or with -DTINBENCH_URL=... one from git.
cmake_minimum_required(VERSION 3.25)
project(square LANGUAGES CXX)

if(TINBENCH_URL)
  include(FetchContent)
  FetchContent_Declare(tinbench GIT_REPOSITORY ${TINBENCH_URL} GIT_TAG main)
  FetchContent_MakeAvailable(tinbench)
else()
  find_package(tinbench REQUIRED)
endif()

add_executable(square square.cpp)
target_link_libraries(square PRIVATE tinbench::tinbench)
