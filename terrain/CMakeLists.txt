tinbench_add_library(tinbench_terrain)
tinbench_compile_together(tinbench_terrain outputs "^(reporting/|info|change|view)" pipelines .)
tinbench_favour_build_time(tinbench_terrain outputs)
target_link_libraries(tinbench_terrain PUBLIC tinbench_datasets tinbench_oracles tinbench_reports)
