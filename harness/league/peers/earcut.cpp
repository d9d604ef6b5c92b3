// Library: earcut.hpp
// Licence: ISC
// Source: mapbox-earcut
// Build: -I{source}/include
// Families: polygon
// Contract: one-part, any-edges, dropped-vertices, t-junctions
// Route: The header in the source of its Python binding, called from C++: mapbox::earcut on rings
//   of doubles.

// Without the library, as when the project is linted, nothing is defined.
#if __has_include(<mapbox/earcut.hpp>)
#include <array>
#include <mapbox/earcut.hpp>

#include "tinbench_plugin.h"

int64_t tinbench_polygon(const tinbench_job* job) {
  using Points = std::vector<std::array<double, 2>>;
  Points points;
  for (std::size_t i = 0; i < job->point_count; ++i)
    points.push_back({job->xy[2 * i], job->xy[2 * i + 1]});
  uint32_t count = 0;
  const uint32_t* starts = job->indices(job, "rings", &count);
  std::vector<Points> rings;
  for (uint32_t k = 0; k < count; ++k)
    rings.emplace_back(points.begin() + starts[k],
                       k + 1 < count ? points.begin() + starts[k + 1] : points.end());

  job->start_clock(job);
  std::vector<uint32_t> corners = mapbox::earcut<uint32_t>(rings);
#ifdef WITH_FLIPS
  mapbox::refine(corners, points);
#endif
  job->stop_clock(job);
  std::copy(corners.begin(), corners.end(),
            job->write_indices(job, "triangles", corners.size() / 3));
  return 0;
}
#endif
