#pragma once

// NumPy arrays as spans, and vectors as NumPy arrays, both without a copy. The Python side has
// already brought each array to its type, shape and stride.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::python {

namespace nb = nanobind;

template <class Scalar, class Shape>
using Input = nb::ndarray<const Scalar, Shape, nb::c_contig, nb::device::cpu>;
using PointArray = Input<double, nb::shape<-1, 2>>;
using ValueArray = Input<double, nb::shape<-1>>;
using IndexArray = Input<std::uint32_t, nb::shape<-1>>;
using SegmentArray = Input<std::uint32_t, nb::shape<-1, 2>>;
using TriangleArray = Input<std::uint32_t, nb::shape<-1, 3>>;

/// Its rows, as structs of the same layout.
template <class Item, class Array>
std::span<const Item> span_of(const Array& array) {
  return {reinterpret_cast<const Item*>(array.data()), array.nbytes() / sizeof(Item)};
}

template <class Items, class Array>
Items copy_of(const Array& array) {
  const auto items = span_of<typename Items::value_type>(array);
  return Items(items.begin(), items.end());
}

/// The array takes over the items. It has rows of `columns` scalars, or for 0, one dimension.
template <class Scalar, class Items>
nb::object to_array(Items items, std::size_t columns = 0) {
  items.reserve(1);  // NumPy wants an address even for no items.
  auto owned = std::make_unique<Items>(std::move(items));
  const std::size_t count = std::span(*owned).size_bytes() / sizeof(Scalar);
  const std::array shape{count / std::max<std::size_t>(columns, 1), columns};
  void* data = owned->data();
  const nb::capsule owner(owned.release(),
                          [](void* held) noexcept { delete static_cast<Items*>(held); });
  return nb::ndarray<nb::numpy, Scalar>(data, columns > 0 ? 2 : 1, shape.data(), owner).cast();
}

/// Other Python threads run during `work`, which must touch no Python object.
template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

void bind_triangulation(nb::module_& module);
void bind_tin(nb::module_& module);
void bind_surface(nb::module_& module);

}  // namespace tinbench::python
