file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
tinbench_embed_folder(completions ${CMAKE_CURRENT_SOURCE_DIR}/completions)
# As objects, so that a program with a further family can be linked from them.
add_library(tinbench_cli OBJECT ${sources})
target_include_directories(tinbench_cli PRIVATE ${PROJECT_BINARY_DIR}/generated)
tinbench_compile_together(tinbench_cli)
tinbench_favour_build_time(tinbench_cli)
target_link_libraries(tinbench_cli PUBLIC tinbench_harness PRIVATE CLI11::CLI11)

target_link_options(tinbench_cli INTERFACE LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/exported_symbols.list)
add_executable(tinbench)
target_link_libraries(tinbench PRIVATE tinbench_cli)
set_target_properties(tinbench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
