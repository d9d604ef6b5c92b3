#include "harness/twin/gate.hpp"

#include "harness/results/history.hpp"
#include "harness/results/summary.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::twin {

Reply gate(const Request& request) {
  make_folder(request.folder);
  catch_interrupts();
  const Side base = resolve_side(request.base, request.build);
  const Side head = resolve_side(request.head, request.build);
  reports::Results results = new_results("Twin test", request.command);
  DataCache cache;
  Options options = request.options;
  options.failures_folder = request.folder + "/failures";
  run(base, head, options, cache, results);
  Reply reply = publish(results, request.folder, exit_status(results, request.strict));
  if (!request.history.empty() && !results.interrupted) append_to_history(request.history, results);
  return reply;
}

}  // namespace tinbench::twin
