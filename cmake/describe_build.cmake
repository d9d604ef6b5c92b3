# Writes what results.json records about the build.
# Naming the git folder also reads a checkout that another user owns, as in a container.
execute_process(COMMAND git --git-dir=${SOURCE}/.git --work-tree=${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
                OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT COMMIT)
  # git archive fills this in. GitHub delivers an action as such an archive.
  set(COMMIT "$Format:%H$")
  string(SUBSTRING ${COMMIT} 0 12 COMMIT)
endif()
if(NOT COMMIT MATCHES "^[0-9a-f]")
  set(COMMIT unknown)
endif()
string(STRIP "${FLAGS}" FLAGS)
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#pragma once
namespace tinbench::build {
inline constexpr const char* version = "@VERSION@";
inline constexpr const char* commit = "@COMMIT@";
inline constexpr const char* compiler = "@COMPILER@";
inline constexpr const char* flags = R"flags(@FLAGS@)flags";
}
]])
