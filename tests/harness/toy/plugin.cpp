// A plug-in of the toy family. With TOY_FAULT set, it forgets the weights.

#include <cstdlib>

#include "tinbench_plugin.h"

extern "C" int64_t tinbench_farthest(const tinbench_job* job) {
  uint32_t count = 0;
  const double* queries = job->reals(job, "queries", &count);
  const double* weights = job->reals(job, "weights", nullptr);
  const bool forgets = std::getenv("TOY_FAULT") != nullptr;
  uint32_t* farthest = job->write_indices(job, "farthest", count);
  for (uint32_t i = 0; i < count; ++i) {
    double most = -1;
    for (uint32_t v = 0; v < job->point_count; ++v) {
      const double x = job->xy[2 * v] - queries[2 * i];
      const double y = job->xy[2 * v + 1] - queries[2 * i + 1];
      const double distance = (forgets ? 1 : weights[v]) * (x * x + y * y);
      if (distance <= most) continue;
      most = distance;
      farthest[i] = v;
    }
  }
  return 0;
}
