# The install component `python` is the whole package: its modules, the extension and the program.

execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS ${bindings})
target_link_libraries(_core PRIVATE tinbench_harness)
tinbench_compile_together(_core)
if(TARGET nanobind-static)
  target_compile_options(nanobind-static PRIVATE -w)
endif()

set(in_package COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY tinbench DESTINATION . ${in_package} PATTERN __pycache__ EXCLUDE)
install(TARGETS _core LIBRARY DESTINATION tinbench ${in_package})
install(TARGETS tinbench RUNTIME DESTINATION tinbench/bin ${in_package})
install(FILES ${PROJECT_SOURCE_DIR}/harness/plugin/tinbench_plugin.h DESTINATION tinbench/include ${in_package})
if(TINBENCH_BUNDLE)
  install(DIRECTORY ${TINBENCH_BUNDLE}/lib DESTINATION tinbench USE_SOURCE_PERMISSIONS ${in_package})
  set_property(TARGET _core PROPERTY INSTALL_RPATH $ORIGIN/lib)
  set_property(TARGET tinbench PROPERTY INSTALL_RPATH $ORIGIN/../lib)
endif()
