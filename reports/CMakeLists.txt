find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)

tinbench_embed(report_style ${CMAKE_CURRENT_SOURCE_DIR}/style.css)
tinbench_add_library(tinbench_reports)
tinbench_favour_build_time(tinbench_reports)
target_link_libraries(tinbench_reports PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json PNG::PNG)
