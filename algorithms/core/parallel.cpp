#include "algorithms/core/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/version.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/errors.hpp"

// ThreadSanitizer cannot see the synchronisation inside a stock oneTBB. So its build leaves this
// file uninstrumented, and declares here exactly the order that parallel_for() promises.
#ifdef TINBENCH_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace tinbench {
namespace {

#ifdef TINBENCH_THREAD_SANITIZER
void publish(char& token) { __tsan_release(&token); }
void observe(char& token) { __tsan_acquire(&token); }
#else
void publish(char& /*token*/) {}
void observe(char& /*token*/) {}
#endif

/// Calls a function at the end of a scope, also when an exception leaves it.
template <class Function>
struct AtExit {
  Function function;
  ~AtExit() { function(); }
};
template <class Function>
AtExit(Function) -> AtExit<Function>;

}  // namespace

void parallel_for(int threads, std::size_t count,
                  const std::function<void(std::size_t, std::size_t)>& body) {
  if (threads <= 1 || count <= 1) {
    for (std::size_t i = 0; i < count; ++i) body(i, 0);
    return;
  }
  std::optional<tbb::global_control> more_threads_than_cores;
  if (threads > available_threads()) {
    more_threads_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  std::vector<char> tokens(threads);
  for (char& token : tokens) publish(token);
  const AtExit join{[&] { std::ranges::for_each(tokens, observe); }};
  tbb::task_arena(threads).execute([&] {
    tbb::parallel_for(
        std::size_t{0}, count,
        [&](std::size_t i) {
          const auto worker =
              static_cast<std::size_t>(tbb::this_task_arena::current_thread_index());
          observe(tokens[worker]);
          const AtExit done{[&] { publish(tokens[worker]); }};
          body(i, worker);
        },
        tbb::simple_partitioner());
  });
}

void check_thread_count(int threads) {
  if (threads < 1 || threads > 1024) {
    throw InputError("the thread count must be from 1 to 1024, not " + std::to_string(threads));
  }
}

int available_threads() { return tbb::info::default_concurrency(); }

const char* thread_library_version() { return TBB_runtime_version(); }

}  // namespace tinbench
