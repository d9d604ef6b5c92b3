#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "harness/plugin/external.hpp"
#include "harness/registry.hpp"
#include "harness/results/machine.hpp"
#include "harness/worker/worker.hpp"
#include "python/bindings/arrays.hpp"

namespace tinbench::python {
namespace {

/// A worker process whose module is `call`, which gives the triangles or else a complaint.
int serve_callable(const std::vector<std::string>& arguments, const nb::callable& call,
                   const std::string& contract) {
  return serve(
      arguments,
      [&](Trial& trial) {
        const nb::object points = to_array<double>(trial.data.points, 2);
        const nb::object segments = find_family(arguments.at(0)).is(Family::uses_segments)
                                        ? to_array<std::int32_t>(trial.data.segments, 2)
                                        : nb::none();
        const nb::object restart = nb::cpp_function([&] { trial.clock.restart(); });
        const nb::object stop = nb::cpp_function([&] { trial.clock.stop(); });
        const nb::object result = call(points, segments, restart, stop);
        if (nb::isinstance<nb::str>(result)) throw MalformedOutput(nb::cast<std::string>(result));
        if (nb::isinstance<nb::tuple>(result)) {
          if (nb::cast<bool>(result[1])) throw Refused(nb::cast<std::string>(result[0]));
          throw std::runtime_error(nb::cast<std::string>(result[0]));
        }
        return Answer{{copy_of<Buffer<VertexId>>(nb::cast<TriangleArray>(result))}};
      },
      contract);
}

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
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  module.def("version", tinbench_version);
  module.def("available_threads", available_threads);
  module.def("modules_of", modules_of);
  module.def("serve", serve_callable);
  bind_triangulation(module);
  bind_tin(module);
  bind_surface(module);
}
