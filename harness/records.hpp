#pragma once
// Each family has its own types of problem and answer: plain structs, whose member arrays() names
// their arrays. The rest of the harness holds them as Problem and Answer, and sends, saves and
// shrinks them by that description alone.

#include <algorithm>
#include <any>
#include <cstring>
#include <optional>
#include <string>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench {

/// One array of a problem or an answer. An item is some doubles, or some 32-bit indices.
class ArrayRef {
 public:
  /// How an array of a problem follows when points are removed, merged or moved.
  enum class Role {
    other,
    positions,  ///< The points themselves. Every problem has them, as its first array.
    per_point,  ///< An item for each point, or none at all.
    pairs,      ///< Segments. One goes when either end does.
    places,     ///< Further positions in the same plane.
    steps,      ///< Items that name no point, of which the shrinker may drop any.
    script,     ///< Operations that each start with a pair. Any prefix of them is a problem too.
  };

  /// `name`, of at most 15 characters, is its name for workers and in saved cases.
  template <class Items>
  ArrayRef(std::string_view array_name, Items& items, Role array_role = Role::other)
      : name(array_name),
        role(array_role),
        item_bytes(sizeof items[0]),
        is_real(alignof(typename Items::value_type) == alignof(double)),
        items_(&items),
        resize_([](void* erased, std::size_t count) {
          Items& typed = *static_cast<Items*>(erased);
          typed.reserve(1);  // A plug-in gets an address even for no rows.
          typed.resize(count);
        }),
        bytes_([](void* erased) {
          return std::span<std::byte>(
              std::as_writable_bytes(std::span(*static_cast<Items*>(erased))));
        }) {}

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_(items_); }
  [[nodiscard]] std::size_t size() const { return bytes().size() / item_bytes; }
  [[nodiscard]] bool names_points() const { return role == Role::pairs || role == Role::script; }
  /// The two points of an item. Requires: names_points().
  [[nodiscard]] Segment& pair(std::size_t item) const {
    return *reinterpret_cast<Segment*>(&bytes()[item * item_bytes]);
  }
  template <class Item>
  [[nodiscard]] std::span<Item> as() const {
    return {reinterpret_cast<Item*>(bytes().data()), bytes().size() / sizeof(Item)};
  }

  /// Items that were there stay. New ones are NaN, or none.
  void resize(std::size_t count) const {
    const std::size_t before = bytes().size();
    resize_(items_, count);
    if (bytes().size() > before) std::ranges::fill(bytes().subspan(before), std::byte{0xff});
  }
  template <class Items>
  void assign(const Items& items) const {
    const auto given = std::as_bytes(std::span(items));
    resize_(items_, given.size() / item_bytes);
    std::copy_n(given.begin(), bytes().size(), bytes().begin());
  }

  std::string_view name;
  Role role;
  std::size_t item_bytes;
  bool is_real;

 private:
  void* items_;
  void (*resize_)(void*, std::size_t);
  std::span<std::byte> (*bytes_)(void*);
};

using Arrays = std::vector<ArrayRef>;

template <class T>
concept Described = std::is_aggregate_v<T> && requires(std::remove_const_t<T> value) {
  value.arrays();
};

/// A value of any described type. It converts to that type, so that a function which takes the
/// family's own types fits wherever one on a Problem or an Answer is wanted.
class Record {
 public:
  /// Throws std::bad_any_cast if it holds another type.
  template <Described T>
  [[nodiscard]] T& as() {
    return std::any_cast<std::remove_const_t<T>&>(value_);
  }
  template <Described T>
  [[nodiscard]] const T& as() const {
    return std::any_cast<const T&>(value_);
  }
  // NOLINTBEGIN(*-explicit-*)
  template <Described T>
  operator T&() {
    return as<T>();
  }
  template <Described T>
  operator const T&() const {
    return as<T>();
  }
  // NOLINTEND(*-explicit-*)

  [[nodiscard]] Arrays arrays() const { return arrays_ != nullptr ? arrays_(value_) : Arrays(); }
  [[nodiscard]] std::optional<ArrayRef> array(std::string_view name) const {
    const Arrays all = arrays();
    const auto found = std::ranges::find(all, name, &ArrayRef::name);
    return found != all.end() ? std::optional(*found) : std::nullopt;
  }
  /// Empty if it has no such array.
  template <class Item>
  [[nodiscard]] std::span<const Item> items(std::string_view name) const {
    const std::optional<ArrayRef> found = array(name);
    return found ? found->as<const Item>() : std::span<const Item>();
  }

 protected:
  Record() = default;
  template <Described T>
  explicit Record(T value)
      : value_(std::move(value)),
        arrays_([](std::any& held) -> Arrays { return std::any_cast<T&>(held).arrays(); }) {}

  mutable std::any value_;

 private:
  Arrays (*arrays_)(std::any&) = nullptr;
};

struct Contract;

class Problem : public Record {
 public:
  Problem() = default;
  template <Described T>
  Problem(T value) : Record(std::move(value)) {  // NOLINT(*-explicit-*)
    if constexpr (requires { &T::conform; }) conform = T::conform;
  }

  [[nodiscard]] Points points() const { return items<Point>("points"); }
  void note(const std::string& text) { notes.push_back(name + ": " + text); }

  std::string name;
  std::vector<std::string> notes;
  /// The type's static member of this name, if it has one. It meets a contract once the points are
  /// rounded, in place of merging repeats and dropping the segments that then cross.
  void (*conform)(Problem&, const Contract&) = nullptr;
};

class Answer : public Record {
 public:
  Answer() = default;
  template <Described T>
  Answer(T value) : Record(std::move(value)) {  // NOLINT(*-explicit-*)
    if constexpr (requires { value.mesh; })
      mesh_ = [](std::any& held) { return &std::any_cast<T&>(held).mesh; };
  }

  /// Its member `mesh`; null if it has none.
  [[nodiscard]] Mesh* mesh() const { return mesh_ != nullptr ? mesh_(value_) : nullptr; }
  /// The vertices of that mesh that follow the problem's points.
  [[nodiscard]] Points added() const { return items<Point>(added_array); }

  static constexpr std::string_view corners_array = "corners";
  static constexpr std::string_view added_array = "new-points";

 private:
  Mesh* (*mesh_)(std::any&) = nullptr;
};

/// The problem with only these points, in this order, and the segments between them.
Problem with_points(const Problem& problem, std::span<const VertexId> kept);

/// Merges each point into the first at its position, and returns how many went.
std::size_t merge_repeats(Problem& problem);

}  // namespace tinbench
