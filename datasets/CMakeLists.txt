tinbench_embed(laz_decoder ${PROJECT_SOURCE_DIR}/python/tinbench/laz_decoder.py)
tinbench_embed(laz_encoder ${PROJECT_SOURCE_DIR}/python/tinbench/laz_encoder.py)
tinbench_add_library(tinbench_datasets)
tinbench_compile_together(tinbench_datasets shapes "^(dxf|gis|meshes)/" points .)
if(NOT TINBENCH_SANITIZE)
  target_compile_options(tinbench_datasets PRIVATE $<$<CONFIG:Release>:-O2>)
endif()
target_include_directories(tinbench_datasets SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
target_link_libraries(tinbench_datasets
  PUBLIC tinbench_algorithms tinbench_platform
  PRIVATE FastFloat::fast_float pugixml::pugixml ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_compile_definitions(tinbench_datasets PRIVATE
  TINBENCH_GDAL_SONAME="${gdal_soname}" )
