// The faults that a test plug-in has are listed, with commas, in the environment variable FAULT,
// and after a + in the name of its file. So copies of one plug-in can differ in one run.
#pragma once

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <string>

static bool planted(const std::string& fault) {
  static const std::string all = [] {
    Dl_info own{};
    dladdr(reinterpret_cast<const void*>(&planted), &own);
    const std::string name = std::filesystem::canonical(own.dli_fname).filename();
    const char* listed = std::getenv("FAULT");
    const std::size_t plus = name.find('+');
    return "," + std::string(listed != nullptr ? listed : "") + "," +
           (plus != std::string::npos ? name.substr(plus + 1, name.rfind('.') - plus - 1) : "") +
           ",";
  }();
  return all.find("," + fault + ",") != std::string::npos;
}
