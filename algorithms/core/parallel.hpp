#pragma once

#include <cstddef>
#include <functional>

namespace tinbench {

/// Calls body(index, worker) for each index below count, on up to `threads` threads, and rethrows
/// the first exception. `worker` is below `threads`, and no two running calls share one.
void parallel_for(int threads, std::size_t count,
                  const std::function<void(std::size_t index, std::size_t worker)>& body);

/// Throws InputError unless 1 <= threads <= 1024.
void check_thread_count(int threads);

/// The number of processors that this process may use.
int available_threads();

/// The version of oneTBB in use.
const char* thread_library_version();

}  // namespace tinbench
