find_package(benchmark REQUIRED)

add_executable(tinbench_benchmarks microbenchmarks.cpp)
target_link_libraries(tinbench_benchmarks PRIVATE tinbench_harness benchmark::benchmark)
set_target_properties(tinbench_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(tinbench_phases phases.cpp)
target_link_libraries(tinbench_phases PRIVATE tinbench_harness)

foreach(percent 0 2 5)
  tinbench_add_plugin(slowed${percent} slowed_plugin.cpp)
  target_compile_definitions(slowed${percent} PRIVATE PERCENT=${percent})
  target_link_libraries(slowed${percent} PRIVATE tinbench_algorithms)
endforeach()
