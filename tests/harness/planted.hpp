#pragma once
// The faults that a test plug-in has are listed, with commas, in the environment variable FAULT.

#include <cstdlib>
#include <string>

inline bool planted(const std::string& fault) {
  const char* list = std::getenv("FAULT");
  return list != nullptr &&
         ("," + std::string(list) + ",").find("," + fault + ",") != std::string::npos;
}
