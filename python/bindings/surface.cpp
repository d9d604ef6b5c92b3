#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"
#include "python/bindings/arrays.hpp"
#include "reports/raster_pictures.hpp"
#include "terrain/gridding.hpp"
#include "terrain/simplify.hpp"
#include "terrain/volume.hpp"

namespace tinbench::python {
namespace {

template <class Enum>
Enum choice_of(std::string_view choices, const std::string& word) {
  const std::vector<std::string_view> names = split(choices, '|');
  const auto found = std::ranges::find(names, word);
  if (found == names.end()) throw InputError(fmt::format("'{}' is not one of {}", word, choices));
  return static_cast<Enum>(found - names.begin());
}

/// The `Surface` of Python: arrays in, through the same pipelines as the commands, and arrays out.
class ArraySurface {
 public:
  ArraySurface(const PointArray& points, const ValueArray& heights,
               const std::optional<TriangleArray>& triangles, const SegmentArray& breaklines,
               double max_edge, const std::string& duplicates, int threads)
      : threads_(threads) {
    Dataset data{.name = "the points",
                 .points = copy_of<std::vector<Point>>(points),
                 .heights = copy_of<std::vector<double>>(heights),
                 .segments = copy_of<std::vector<Segment>>(breaklines)};
    if (triangles) data.faces = Mesh{copy_of<Buffer<VertexId>>(*triangles)};
    check_points(data.points);
    const NoteListener listener([&](const std::string& note) { notes_.push_back(note); });
    surface_ = std::make_unique<terrain::Surface>(terrain::make_surface(
        std::move(data),
        {.duplicates = choice_of<DuplicateRule>("first|min|max|mean|error", duplicates)},
        {.boundary = {.max_edge = max_edge}, .threads = threads}));
  }

  [[nodiscard]] std::vector<std::string> notes() const { return notes_; }
  [[nodiscard]] std::tuple<std::size_t, std::size_t> counts() const {
    return {surface_->tin().points().size(), surface_->tin().mesh().triangle_count()};
  }

  /// Heights; or with `gradients`, rows of the height and its two slopes.
  [[nodiscard]] nb::object interpolate_at(const PointArray& at, const std::string& spec,
                                          bool extrapolate, bool gradients) const {
    const Points queries = span_of<Point>(at);
    if (gradients)
      return to_array<double>(without_gil([&] {
                                return interpolate(model(spec, extrapolate).method(), queries,
                                                   threads_, true);
                              }),
                              3);
    return to_array<double>(without_gil(
        [&] { return interpolate_values(model(spec, extrapolate).method(), queries, threads_); }));
  }

  /// The values, the first cell's centre, and the cell size.
  [[nodiscard]] nb::tuple grid(std::optional<double> cell, const std::optional<PointArray>& extent,
                               const std::string& spec, const std::string& product,
                               bool extrapolate) const {
    Raster raster = without_gil([&] {
      if (surface_->tin().points().empty() && !extent)
        throw InputError("there are no points to grid");
      const terrain::SurfaceModel method = model(spec, extrapolate);
      const GridGeometry geometry = method.geometry_for(
          {cell, extent ? std::optional(bounding_box(span_of<Point>(*extent))) : std::nullopt});
      check_points(std::array{geometry.origin, geometry.node(geometry.columns, geometry.rows)});
      const std::string_view products = terrain::product_names;
      return method.grid(
          geometry, choice_of<terrain::Product>(products.substr(0, products.rfind('|')), product));
    });
    const GridGeometry geometry = raster.lattice;
    return nb::make_tuple(to_array<double>(std::move(raster.values), geometry.columns),
                          geometry.origin.x, geometry.origin.y, geometry.step.x);
  }

  [[nodiscard]] std::vector<double> volume(double level, const ArraySurface* base,
                                           const std::optional<PointArray>& within) const {
    std::unique_ptr<Terrain> area;
    if (within)
      area.reset(
          new Terrain(footprint(std::array{Polygon{{copy_of<std::vector<Point>>(*within)}}})));
    const Volume v = terrain::measure_volume(
        *surface_,
        {base != nullptr ? &base->surface_->tin() : nullptr, level, area.get(), false, threads_});
    return {v.above, v.below, v.area, v.area_above, v.area_below};
  }

 private:
  [[nodiscard]] terrain::SurfaceModel model(const std::string& spec, bool extrapolate) const {
    return {*surface_, spec, extrapolate, threads_};
  }

  int threads_;
  std::vector<std::string> notes_;
  std::unique_ptr<terrain::Surface> surface_;
};

nb::object simplify_arrays(const PointArray& points, const ValueArray& heights,
                           const std::string& spec, double max_error, std::size_t vertices) {
  return to_array<std::int32_t>(without_gil([&] {
                                  return terrain::simplify_points(span_of<Point>(points),
                                                                  span_of<double>(heights), spec,
                                                                  {max_error, vertices})
                                      .origin;
                                }),
                                3);
}

nb::tuple read_source(const std::string& source, const std::vector<int>& classes,
                      const std::string& columns) {
  Dataset data =
      without_gil([&] { return read_dataset(source, {.classes = classes, .columns = columns}); });
  return nb::make_tuple(
      to_array<double>(std::move(data.points), 2),
      data.has_heights ? to_array<double>(std::move(data.heights)) : nb::none(),
      data.faces ? to_array<std::int32_t>(std::move(data.faces->origin), 3) : nb::none(),
      to_array<std::int32_t>(std::move(data.segments), 2), data.crs.wkt, data.notes);
}

nb::bytes png_of(const ValueArray& values, std::size_t columns, double low, double high) {
  Raster raster({.columns = columns, .rows = values.size() / columns});
  std::copy_n(values.data(), raster.values.size(), raster.values.begin());
  const std::string png = raster_png(raster, "terrain", low, high);
  return nb::bytes(png.data(), png.size());
}

}  // namespace

void bind_surface(nb::module_& module) {
  using namespace nb::literals;
  using Released = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<ArraySurface>(module, "Surface")
      .def(nb::init<const PointArray&, const ValueArray&, const std::optional<TriangleArray>&,
                    const SegmentArray&, double, const std::string&, int>(),
           "points"_a, "heights"_a, "triangles"_a.none(), "breaklines"_a, "max_edge"_a,
           "duplicates"_a, "threads"_a, Released())
      .def("notes", &ArraySurface::notes)
      .def("counts", &ArraySurface::counts)
      .def("interpolate", &ArraySurface::interpolate_at)
      .def("grid", &ArraySurface::grid, "cell"_a.none(), "extent"_a.none(), "method"_a, "product"_a,
           "extrapolate"_a)
      .def("volume", &ArraySurface::volume, "level"_a, "base"_a.none(), "within"_a.none(),
           Released());
  module.def("simplify", simplify_arrays);
  module.def("read", read_source);
  module.def("png", png_of);
}

}  // namespace tinbench::python
