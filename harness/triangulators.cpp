#include "harness/triangulators.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "harness/families/constrain/family.hpp"
#include "harness/families/triangulate/family.hpp"

namespace tinbench {

bool runs_in_worker(const std::string& spec) {
  const Module* module = find_module(find_family("triangulate"), spec);
  return module != nullptr ? module->is(Module::peer) : !family::constrain::method_named(spec);
}

terrain::Triangulator triangulator_for(const std::string& spec, const Limits& limits) {
  terrain::Triangulator triangulator{.name = spec,
                                     .constrainer = family::constrain::method_named(spec)};
  if (spec == default_spec || triangulator.constrainer) return triangulator;
  const Selection selection = select_module(find_family("triangulate"), spec);
  triangulator.is_spatial = selection.module.is(Module::spatial);
  if (selection.module.is(Module::out_of_core))
    triangulator.streaming = {selection.settings[family::triangulate::batch], selection.threads};
  triangulator.run = [selection, limits](const Dataset& data, int threads) {
    Answer answer =
        run_once(selection, selection.pose({.points = data.points, .heights = data.heights}),
                 threads, limits);
    MeshAnswer& made = answer.as<MeshAnswer>();
    if (!made.added.empty())
      throw InputError(selection.spec +
                       " adds points, which would have no heights; `compare` and `verify` take it");
    return std::move(made.mesh);
  };
  return triangulator;
}

Mesh triangulate_points(Points points, const std::string& spec, int threads) {
  // The default needs no copy of the points.
  if (spec == default_spec) return tiled::triangulate(points, {.threads = threads});
  const Selection selection = select_module(find_family("triangulate"), spec);
  if (selection.module.is(Module::external) || selection.module.is(Module::spatial) ||
      selection.module.is(Module::inexact))
    throw InputError(spec + " is for compare(), and not for triangulate()");
  check_points(points);
  check_thread_count(threads);
  Answer answer =
      selection.run_here(selection.pose({.points = {points.begin(), points.end()}}), threads);
  Mesh& mesh = *answer.mesh();
  if (mesh.twin.empty()) connect_twins(mesh, points.size());
  return std::move(mesh);
}

}  // namespace tinbench
