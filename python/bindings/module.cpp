#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/tuning.hpp"
#include "harness/registry.hpp"
#include "harness/selection.hpp"
#include "platform/machine.hpp"
#include "python/bindings/arrays.hpp"

namespace tinbench::python {
namespace {

std::vector<std::tuple<std::string, std::string>> modules_of(const std::string& family) {
  std::vector<std::tuple<std::string, std::string>> list;
  for (const Module& module : find_family(family).modules)
    list.emplace_back(module.name, module.summary);
  return list;
}

}  // namespace
}  // namespace tinbench::python

NB_MODULE(_core, module) {  // NOLINT(*-value-param)
  using namespace tinbench;
  using namespace tinbench::python;
  nb::set_leak_warnings(false);
  tune_from_environment();
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  module.def("version", tinbench_version);
  module.def("available_threads", available_threads);
  module.def("modules_of", modules_of);
  bind_triangulation(module);
  bind_tin(module);
  bind_surface(module);
}
