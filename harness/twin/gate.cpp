#include "harness/twin/gate.hpp"

#include "harness/results/files.hpp"
#include "harness/results/history.hpp"
#include "harness/results/machine.hpp"
#include "harness/results/summary.hpp"

namespace tinbench::twin {

int gate(const Request& request) {
  make_folder(request.folder);
  catch_interrupts();
  const Side base = resolve_side(request.base, request.build);
  const Side head = resolve_side(request.head, request.build);
  reports::Results results = new_results("Twin test", request.command);
  DataCache cache;
  run(base, head, request.options, cache, results);
  publish(results, request.folder);
  if (!request.history.empty() && !results.interrupted) append_to_history(request.history, results);
  return exit_status(results, request.strict);
}

}  // namespace tinbench::twin
