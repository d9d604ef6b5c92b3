# What `cmake --install` and `cpack` deliver: the library, the plug-in header and the program.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tinbench)

install(TARGETS tinbench_algorithms EXPORT tinbench
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${CMAKE_INSTALL_INCLUDEDIR}/tinbench)
install(DIRECTORY algorithms DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tinbench
        FILES_MATCHING PATTERN *.hpp PATTERN include EXCLUDE)
install(FILES algorithms/include/tinbench/tinbench.hpp harness/plugin/tinbench_plugin.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tinbench)
install(EXPORT tinbench NAMESPACE tinbench:: FILE targets.cmake DESTINATION ${package_folder})
file(CONFIGURE OUTPUT tinbench-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
find_dependency(TBB)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
]])
write_basic_package_version_file(tinbench-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/tinbench-config.cmake ${PROJECT_BINARY_DIR}/tinbench-config-version.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(TINBENCH_HARNESS AND PROJECT_IS_TOP_LEVEL)
  install(TARGETS tinbench)
  file(STRINGS LICENSE holder REGEX "^Copyright")
  string(REGEX REPLACE "^Copyright (\\(c\\) )?" "" holder "${holder}")
  configure_file(packaging/copyright copyright @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(FILES /usr/share/common-licenses/GPL-3 DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
  install(FILES cli/completions/tinbench.bash RENAME tinbench
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES cli/completions/tinbench.zsh RENAME _tinbench
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
  install(FILES cli/completions/tinbench.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The tinbench project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # GDAL is loaded at run time, so the scan of linked libraries misses it.
  string(REPLACE ".so." "" gdal_package ${gdal_soname})
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "${gdal_package} | libgdal-dev, libtbb-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3)
  include(CPack)
endif()
