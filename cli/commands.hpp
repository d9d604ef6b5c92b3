#pragma once

// Each command declares its arguments, parses them, does its work, and returns the exit status.

#include "cli/arguments.hpp"
#include "cli/output.hpp"

namespace tinbench::cli {

int compare(Arguments& arguments);
int twin(Arguments& arguments);
int bisect(Arguments& arguments);
int verify(Arguments& arguments);
int fuzz(Arguments& arguments);
int gpu(Arguments& arguments);
int league(Arguments& arguments);
int create(Arguments& arguments);
int report(Arguments& arguments);
int reproduce(Arguments& arguments);
int list(Arguments& arguments);
int completion(Arguments& arguments);
int info(Arguments& arguments);
int convert(Arguments& arguments);
int triangulate(Arguments& arguments);
int edit(Arguments& arguments);
int voronoi(Arguments& arguments);
int interpolate(Arguments& arguments);
int grid(Arguments& arguments);
int accuracy(Arguments& arguments);
int change(Arguments& arguments);
int volume(Arguments& arguments);
int contour(Arguments& arguments);
int profile(Arguments& arguments);
int simplify(Arguments& arguments);
int clean(Arguments& arguments);
int view(Arguments& arguments);

}  // namespace tinbench::cli
