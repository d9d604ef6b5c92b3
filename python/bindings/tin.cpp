#include "algorithms/edit/tin.hpp"

#include <mutex>

#include "python/bindings/arrays.hpp"

namespace tinbench::python {
namespace {

/// Without the GIL, two Python threads could reach one Tin at once.
class SharedTin {
 public:
  SharedTin(const PointArray& points, const ValueArray& heights, int threads)
      : tin_(span_of<Point>(points), span_of<double>(heights), threads) {}

  template <class Work>
  auto with(const Work& work) {
    return without_gil([&] {
      const std::scoped_lock lock(mutex_);
      return work(tin_);
    });
  }

 private:
  Tin tin_;
  std::mutex mutex_;
};

/// Gives Python an array of what `read` takes from the Tin.
template <class Scalar, class Read>
auto reader(Read read, std::size_t columns = 0) {
  return [read, columns](SharedTin& self) { return to_array<Scalar>(self.with(read), columns); };
}

}  // namespace

void bind_tin(nb::module_& module) {
  nb::class_<SharedTin>(module, "Tin")
      .def(nb::init<const PointArray&, const ValueArray&, int>(),
           nb::call_guard<nb::gil_scoped_release>())
      .def("insert",
           [](SharedTin& self, const PointArray& points, const ValueArray& heights) {
             return to_array<std::int32_t>(self.with([&](Tin& tin) {
               return tin.insert(span_of<Point>(points), span_of<double>(heights));
             }));
           })
      .def("remove",
           [](SharedTin& self, const IndexArray& vertices) {
             self.with([&](Tin& tin) { tin.remove(span_of<VertexId>(vertices)); });
           })
      .def("insert_segment",
           [](SharedTin& self, VertexId a, VertexId b, bool split) {
             using Crossings = SegmentOptions::Crossings;
             return self.with([&](Tin& tin) {
               return tin.insert_segment(
                   a, b, {.crossings = split ? Crossings::split : Crossings::refuse});
             });
           })
      .def("remove_segment",
           [](SharedTin& self, VertexId a, VertexId b) {
             return self.with([&](Tin& tin) { return tin.remove_segment(a, b); });
           })
      .def("locate",
           [](SharedTin& self, double x, double y) {
             const Tin::Location at = self.with([&](const Tin& tin) { return tin.locate({x, y}); });
             std::vector<VertexId> vertices(at.vertices.begin(), at.vertices.end());
             std::erase(vertices, none);
             return at.kind == Tin::Location::Kind::outside ? std::vector<VertexId>() : vertices;
           })
      .def("neighbors",
           [](SharedTin& self, VertexId v) {
             return to_array<std::int32_t>(
                 self.with([&](const Tin& tin) { return tin.neighbours(v); }));
           })
      .def("vertex_count",
           [](SharedTin& self) {
             return self.with([](const Tin& tin) { return tin.vertex_count(); });
           })
      .def("points",
           reader<double>(
               [](const Tin& tin) { return std::vector(tin.points().begin(), tin.points().end()); },
               2))
      .def("heights", reader<double>([](const Tin& tin) {
             return std::vector(tin.heights().begin(), tin.heights().end());
           }))
      .def("simplices", reader<std::int32_t>([](const Tin& tin) { return tin.mesh().origin; }, 3))
      .def("segments", reader<std::int32_t>([](const Tin& tin) { return tin.segments(); }, 2))
      .def("hull", reader<std::int32_t>([](const Tin& tin) { return tin.hull(); }));
}

}  // namespace tinbench::python
