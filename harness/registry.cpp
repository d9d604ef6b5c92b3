#include "harness/registry.hpp"

#include "harness/families/conform/family.hpp"
#include "harness/families/constrain/family.hpp"
#include "harness/families/crossing/family.hpp"
#include "harness/families/edit/family.hpp"
#include "harness/families/filter/family.hpp"
#include "harness/families/grid/family.hpp"
#include "harness/families/insert/family.hpp"
#include "harness/families/interpolate/family.hpp"
#include "harness/families/locate/family.hpp"
#include "harness/families/polygon/family.hpp"
#include "harness/families/refine/family.hpp"
#include "harness/families/remove/family.hpp"
#include "harness/families/simplify/family.hpp"
#include "harness/families/triangulate/family.hpp"
#include "harness/families/volume/family.hpp"
#include "harness/families/voronoi/family.hpp"

namespace tinbench {
namespace {

std::deque<Family>& registered() {
  // clang-format off
  static std::deque<Family> all{
    family::triangulate::describe(),
    family::locate::describe(),
    family::constrain::describe(),
    family::conform::describe(),
    family::refine::describe(),
    family::crossing::describe(),
    family::polygon::describe(),
    family::insert::describe(),
    family::remove::describe(),
    family::edit::describe(),
    family::voronoi::describe(),
    family::interpolate::describe(),
    family::grid::describe(),
    family::volume::describe(),
    family::simplify::describe(),
    family::filter::describe(),
  };
  // clang-format on
  return all;
}

}  // namespace

const std::deque<Family>& families() { return registered(); }

const Family& add_family(Family family) { return registered().emplace_back(std::move(family)); }

const Family* family_named(std::string_view name) {
  const auto found = std::ranges::find(families(), name, &Family::name);
  return found != families().end() ? &*found : nullptr;
}

}  // namespace tinbench
