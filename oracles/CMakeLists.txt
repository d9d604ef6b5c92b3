# A sanitizer build takes the files that are mostly CGAL from a plain one, which saves minutes.
set(TINBENCH_PLAIN_BUILD "" CACHE PATH "A finished build without sanitizers")
if(TINBENCH_PLAIN_BUILD)
  tinbench_add_library(tinbench_oracles "^cgal_" "^(exact|interpolation|spherical_check)\\.")
  target_link_libraries(tinbench_oracles PUBLIC ${TINBENCH_PLAIN_BUILD}/oracles/libtinbench_oracles.a)
else()
  tinbench_add_library(tinbench_oracles)
endif()
tinbench_compile_together(tinbench_oracles
  cgal_3 "^(cgal_space_time|spherical_check)\\." cgal_2 "^(cgal_.*|exact|interpolation)\\." checks .)
target_link_libraries(tinbench_oracles PUBLIC tinbench_algorithms PRIVATE CGAL::CGAL TBB::tbb TBB::tbbmalloc ${QHULL_LIBRARY} fmt::fmt)
