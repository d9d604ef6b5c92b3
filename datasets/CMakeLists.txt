# GDAL is loaded at run time, by the name that linking would have recorded.
file(REAL_PATH ${GDAL_LIBRARY} gdal_file)
string(REGEX MATCH "libgdal\\.so\\.[0-9]+" gdal_soname ${gdal_file})
set(TINBENCH_BUILD_PYTHON ${PROJECT_SOURCE_DIR}/build/venv/bin/python CACHE FILEPATH
    "The Python to try first for LAZ files")

tinbench_embed(laz_decoder ${PROJECT_SOURCE_DIR}/python/tinbench/laz_decoder.py)
tinbench_embed(laz_encoder ${PROJECT_SOURCE_DIR}/python/tinbench/laz_encoder.py)
tinbench_add_library(tinbench_datasets)
tinbench_compile_in_batches(tinbench_datasets)
target_include_directories(tinbench_datasets SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
target_link_libraries(tinbench_datasets
  PUBLIC tinbench_algorithms fmt::fmt
  PRIVATE FastFloat::fast_float pugixml::pugixml ZLIB::ZLIB ${CMAKE_DL_LIBS})
set_property(SOURCE gis/gdal.cpp PROPERTY COMPILE_DEFINITIONS TINBENCH_GDAL_SONAME="${gdal_soname}")
set_property(SOURCE las/laz_stream.cpp PROPERTY COMPILE_DEFINITIONS
             TINBENCH_BUILD_PYTHON="${TINBENCH_BUILD_PYTHON}")
