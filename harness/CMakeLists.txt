tinbench_embed(function_host ${PROJECT_SOURCE_DIR}/python/tinbench/function_host.py)
tinbench_embed(plugin_header ${CMAKE_CURRENT_SOURCE_DIR}/plugin/tinbench_plugin.h)
tinbench_embed(gate_workflow ${PROJECT_SOURCE_DIR}/examples/github-workflow.yml)
tinbench_embed_folder(peers ${CMAKE_CURRENT_SOURCE_DIR}/league/peers)
tinbench_embed_folder(test_templates ${CMAKE_CURRENT_SOURCE_DIR}/verify/templates)
tinbench_add_library(tinbench_harness "^benchmarks/" "^league/peers/")
tinbench_compile_together(tinbench_harness
  outlines "^families/(crossing|edit|polygon|voronoi)/" families "^(families/|[^/]*$)" runs "^(worker|plugin)/"
  checks "^(verify|accuracy|statistics|results)/" others .)
# Families, plug-in adapters and workers are on the clock, so they keep the flags that results record.
tinbench_favour_build_time(tinbench_harness checks others)
target_link_libraries(tinbench_harness PUBLIC tinbench_terrain)
