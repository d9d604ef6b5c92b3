#pragma once
// The table of methods that give a surface's height anywhere.

#include "algorithms/interpolate/gwr.hpp"
#include "algorithms/interpolate/radial.hpp"
#include "reports/exhibits.hpp"
#include "terrain/methods/choice.hpp"
#include "terrain/methods/support.hpp"

namespace tinbench::terrain {

struct SurfaceMethod {
  enum Trait : unsigned {
    follows_breaklines = 1 << 0,  ///< It does not smooth across them.
    planar = 1 << 1,              ///< It reads each triangle as a plane.
    uncertainty = 1 << 2,         ///< It estimates its own error.
    global = 1 << 3,              ///< On a small set, each value depends on every point.
  };

  std::string_view name;
  std::string_view summary;
  AnyInterpolator (*make)(const Terrain&, const OptionValues&, bool extrapolate);
  /// Null if a value may depend on all the points. May throw NotApplicable.
  Support (*support)(const OptionValues&) = nullptr;
  unsigned traits = 0;
  std::vector<Option> options;
  bool is_default = false;
  /// What the user should know of Interpolator::figures(). May be null.
  std::vector<std::string> (*remarks)(const Figures&) = nullptr;
  /// For `interpolate --details`: a line of column names, then a line for each query, to follow its
  /// x and y. May be null.
  std::vector<std::string> (*details)(const Terrain&, const OptionValues&, bool extrapolate,
                                      Points queries) = nullptr;

  /// Fixes the options whose defaults come from the data, so that they hold for a part of it too.
  /// May be null.
  void (*settle)(const Terrain&, OptionValues&) = nullptr;
  /// A chart of what it fits, for settled options. May be null.
  reports::Chart (*exhibit)(const Terrain&, const OptionValues&) = nullptr;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
};

std::span<const SurfaceMethod> surface_methods();

/// A surface method with its options.
struct SurfaceChoice : Choice<SurfaceMethod> {
  explicit SurfaceChoice(const std::string& spec) : Choice(surface_methods(), spec) {}

  [[nodiscard]] AnyInterpolator make(const Terrain& terrain, bool extrapolate = false) const {
    return method->make(terrain, values, extrapolate);
  }
};

/// Throws InputError, naming the methods that have one, unless the method has an uncertainty.
void require_uncertainty(const SurfaceMethod& method);

// The options, as the library takes them.

inline constexpr auto grid_form =
    choice_option<GridForm>("form", "tin", "tin|bilinear|cell", "how a cell is read");
inline constexpr auto grid_step =
    real_option("cell", "0", "the step; 0 is a lattice's own, or the point spacing");

/// Those of `nearest` if there are none.
InverseDistanceOptions idw_options(const OptionValues& values);
/// A width of 0 stands for the point spacing.
Gwr::Options gwr_options(const OptionValues& values);
ThinPlateOptions thin_plate_options(const OptionValues& values);
KrigingOptions kriging_options(const OptionValues& values);
/// The variogram that the options give, or else the one fitted to the terrain.
Variogram variogram_for(const Terrain& terrain, const OptionValues& values);

/// The entries that radial_methods.cpp defines.
SurfaceMethod thin_plate_method();
SurfaceMethod kriging_method();

}  // namespace tinbench::terrain
