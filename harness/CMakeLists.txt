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

tinbench_embed(dask_runner ${PROJECT_SOURCE_DIR}/python/tinbench/dask_runner.py)
tinbench_embed(function_host ${PROJECT_SOURCE_DIR}/python/tinbench/function_host.py)
tinbench_embed(plugin_header ${CMAKE_CURRENT_SOURCE_DIR}/plugin/tinbench_plugin.h)
tinbench_embed(gate_workflow ${PROJECT_SOURCE_DIR}/examples/github-workflow.yml)
tinbench_embed_folder(peers ${CMAKE_CURRENT_SOURCE_DIR}/league/peers)
tinbench_add_library(tinbench_harness "^benchmarks/" "^league/peers/")
tinbench_favour_build_time(tinbench_harness)
# This is compiled anew for each commit.
set_property(SOURCE results/machine.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
# Debian does not build RapidCheck for shared libraries, so its users must stay out of the groups
# that the Python extension takes.
tinbench_compile_together(tinbench_harness
  fuzz "^(verify/fuzz|league/league)" families "^(families|accuracy|statistics|[^/]*$)"
  runs "^(worker|process|plugin|results|verify|compare)/" others .)
add_dependencies(tinbench_harness tinbench_build_description)
target_link_libraries(tinbench_harness
  PUBLIC tinbench_datasets tinbench_oracles tinbench_reports rapidcheck
  PRIVATE nlohmann_json::nlohmann_json)
