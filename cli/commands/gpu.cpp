#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/surveys.hpp"
#include "harness/compare/gpu_check.hpp"
#include "harness/selection.hpp"
#include "platform/notes.hpp"
#include "terrain/terranni_job.hpp"

namespace tinbench::cli {

int gpu(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string method = default_spec;
  terrain::CellOptions cells;
  ReadOptions read;
  int threads = available_threads();
  arguments.list("DATA", "", sources, "Surveys, as for `grid -m terranni` (dunes:2m)")
      .required(false);
  arguments.text("-m,--method", "METHOD", method, "TerraNNI with other options, as terranni:s=3");
  arguments.number("--cell", cells.size, positive, "The cell size (the point spacing)");
  add_threads(arguments, threads);
  add_read_options(arguments, read);
  arguments.parse({"", "tile.laz --cell 0.5"});
  if (sources.empty()) sources = {"dunes:2m"};
  if (const std::string obstacle = terranni::cuda_obstacle(); !obstacle.empty()) {
    add_note(obstacle);
    return status::not_measured;
  }
  const terrain::TerranniJob job(read_surveys(sources, {}, read), method, {}, cells, threads);
  const GpuCheck check = check_gpu(job.problem, job.model, job.plan);
  if (check.different > 0) {
    fmt::print("The GPU is wrong: {} of {} values differ from the CPU's.\nIt is {}.\n",
               check.different, check.values, check.gpu);
    return status::wrong;
  }
  fmt::print(
      "All {} values are the same, bit for bit.\nThe GPU is {:.2f} times as fast as {} threads of "
      "the CPU: {:.3f} s against {:.3f} s.\nIt is {}.\n",
      check.values, check.cpu_seconds / check.gpu_seconds, threads, check.gpu_seconds,
      check.cpu_seconds, check.gpu);
  return status::fine;
}

}  // namespace tinbench::cli
