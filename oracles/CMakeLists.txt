set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
set(CGAL_DATA_DIR unused)
find_package(CGAL REQUIRED)
find_package(fmt REQUIRED)
find_library(QHULL_LIBRARY qhull_r REQUIRED)

tinbench_add_library(tinbench_oracles)
target_link_libraries(tinbench_oracles PUBLIC tinbench_algorithms PRIVATE CGAL::CGAL ${QHULL_LIBRARY} fmt::fmt)
