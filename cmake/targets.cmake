# How every target of the project is compiled.

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

# The libraries also go into plug-ins and the Python extension.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The error bounds of the exact predicates assume that each operation is rounded by itself.
# Peers are compiled with the same flags.
add_compile_options(
  "$<$<COMPILE_LANGUAGE:C,CXX>:-ffp-contract=off;-fno-math-errno;-fno-semantic-interposition>")
if(TINBENCH_WERROR)
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wshadow;-Wno-missing-field-initializers;-Werror>")
endif()

# Spares GCC most of its garbage collection, for more memory.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=1000000>)

# GCC 12 warns falsely about std::string concatenation (its bug 105329).
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>)
# GCC 13 and later take any reference that is looked up by a temporary name to be dangling.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>)
endif()

if(TINBENCH_SANITIZE)
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=${TINBENCH_SANITIZE};-fno-sanitize-recover=all;-fno-omit-frame-pointer>")
  add_link_options(-fsanitize=${TINBENCH_SANITIZE})
endif()

# A static library of every source file in the current folder and below, except any listed after
# the name. A new file needs no line in CMake.
function(tinbench_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(pattern IN LISTS ARGN)
    list(FILTER sources EXCLUDE REGEX ${pattern})
  endforeach()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_include_directories(${name} PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()

# Makes a text file available as embedded::NAME in "embedded/NAME.hpp", with its hash as NAME_sha256,
# so that the program needs no file beside it.
function(tinbench_embed name file)
  file(READ ${file} text)
  string(SHA256 digest "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/embedded/${name}.hpp @ONLY CONTENT
       "#pragma once\n#include <string_view>\nnamespace embedded {\ninline constexpr std::string_view ${name} = R\"embed(@text@)embed\";\ninline constexpr std::string_view ${name}_sha256 = \"@digest@\";\n}\n")
endfunction()

# The same for every file in a folder, as an array of names and texts.
function(tinbench_embed_folder name folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.*)
  set(entries "")
  foreach(file IN LISTS files)
    file(READ ${file} text)
    cmake_path(GET file FILENAME file_name)
    string(APPEND entries "{\"${file_name}\", R\"embed(${text})embed\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/embedded/${name}.hpp @ONLY CONTENT
       "#pragma once\n#include <string_view>\n#include <utility>\nnamespace embedded {\ninline constexpr std::pair<std::string_view, std::string_view> ${name}[]{\n@entries@};\n}\n")
endfunction()

# tinbench_compile_together(TARGET [GROUP REGEX]...) compiles the sources that first match a pattern
# as one file, which spares most of the time spent on headers and templates. Names in anonymous
# namespaces must then differ within a group. With no pattern, the whole target is one group.
function(tinbench_compile_together name)
  set(groups ${ARGN})
  if(NOT groups)
    set(groups all .)
  endif()
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(left ${name} SOURCES)
  while(groups)
    list(POP_FRONT groups group pattern)
    set(members ${left})
    list(FILTER members INCLUDE REGEX ${pattern})
    list(FILTER left EXCLUDE REGEX ${pattern})
    set_property(SOURCE ${members} PROPERTY UNITY_GROUP ${group})
  endwhile()
endfunction()

# For code that is never on a clock: a whole target, or the groups of it that follow its name. Under
# a sanitizer it is always the whole target.
function(tinbench_favour_build_time name)
  if(TINBENCH_SANITIZE)
    target_compile_options(${name} PRIVATE -O0)
    return()
  elseif(NOT ARGN)
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  foreach(group IN LISTS ARGN)
    set_property(SOURCE ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir/Unity/unity_${group}_cxx.cxx
                 APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()
