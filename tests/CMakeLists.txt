if(TINBENCH_SANITIZE MATCHES "fuzzer")
  add_executable(tinbench_parser_fuzzer fuzzers/parsers.cpp)
  target_link_libraries(tinbench_parser_fuzzer PRIVATE tinbench_datasets)
  target_link_options(tinbench_parser_fuzzer PRIVATE -fsanitize=fuzzer)
  return()
endif()

add_executable(tinbench_threads algorithms/threads_main.cpp)
target_link_libraries(tinbench_threads PRIVATE tinbench_algorithms)
add_test(NAME threads COMMAND tinbench_threads)
if(NOT TINBENCH_HARNESS)
  return()
endif()

find_package(Catch2 2 REQUIRED)
file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(tinbench_tests support/main.cpp support/testing.cpp ${unit_tests})
target_link_libraries(tinbench_tests PRIVATE tinbench_harness Catch2::Catch2 Eigen3::Eigen)
target_compile_options(tinbench_tests PRIVATE -O0)
tinbench_compile_in_batches(tinbench_tests)
set_property(SOURCE support/main.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
add_test(NAME unit COMMAND tinbench_tests)

function(tinbench_add_plugin name source)
  add_library(${name} MODULE ${source})
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/harness/plugin)
endfunction()

tinbench_add_plugin(example ${PROJECT_SOURCE_DIR}/examples/plugin/flip_triangulator.cpp)
tinbench_add_plugin(faulty harness/faulty_plugin.cpp)
target_link_libraries(faulty PRIVATE tinbench_algorithms)

add_subdirectory(${PROJECT_SOURCE_DIR}/harness/benchmarks ${PROJECT_BINARY_DIR}/harness/benchmarks)

# Only so that clang-tidy knows how to compile them.
add_library(other_sources OBJECT EXCLUDE_FROM_ALL fuzzers/parsers.cpp ${PROJECT_SOURCE_DIR}/examples/library/square.cpp)
target_link_libraries(other_sources PRIVATE tinbench_datasets)
