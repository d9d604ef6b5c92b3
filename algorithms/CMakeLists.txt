find_package(TBB REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

tinbench_add_library(tinbench_algorithms)
add_library(tinbench::tinbench ALIAS tinbench_algorithms)
set_target_properties(tinbench_algorithms PROPERTIES OUTPUT_NAME tinbench EXPORT_NAME tinbench
                                                     POSITION_INDEPENDENT_CODE ON)
target_compile_features(tinbench_algorithms PUBLIC cxx_std_20)
target_compile_options(tinbench_algorithms
  INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>
  PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition>)
target_link_libraries(tinbench_algorithms PRIVATE TBB::tbb $<BUILD_INTERFACE:Eigen3::Eigen>)

if(TINBENCH_SANITIZE STREQUAL "thread")
  set_source_files_properties(core/parallel.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-sanitize=thread;-DTINBENCH_THREAD_SANITIZER")
endif()
