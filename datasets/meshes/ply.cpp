#include <array>
#include <utility>

#include "datasets/io/input.hpp"
#include "datasets/io/scalar.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

struct Property {
  std::optional<Scalar> count;  ///< Set if it is a list.
  Scalar value;
  std::string_view name;
};

struct Element {
  std::string_view name;
  std::size_t count;
  std::vector<Property> properties;
};

class PlyParser {
 public:
  PlyParser(std::string_view bytes, const std::string& file) : tokens_(bytes, file), file_(file) {}

  Dataset run() && {
    read_header();
    for (const Element& element : elements_) {
      for (row_ = 0; row_ < element.count && !element.properties.empty(); ++row_) read_row(element);
    }
    if (format_ == "ascii" && !tokens_.at_end())
      tokens_.fail("there are more rows than the header counts");
    if (mesh_.faces) faces_.move_into(mesh_);
    return std::move(mesh_);
  }

 private:
  Scalar read_type() {
    const std::string_view name = tokens_.word("a type");
    const std::optional<Scalar> type = scalar_named(name);
    if (!type) tokens_.fail(excerpt(name) + " is no PLY type");
    return *type;
  }

  void read_header() {
    tokens_.expect("ply");
    for (std::string_view keyword; keyword != "end_header"; tokens_.skip_line()) {
      keyword = tokens_.word("'end_header'");
      if (keyword == "format") format_ = tokens_.word("the format");
      if (keyword == "element") {
        elements_.push_back(
            {tokens_.word("a name"), tokens_.count("the number of elements", 1), {}});
      } else if (keyword == "property" && !elements_.empty()) {
        const bool list = tokens_.peek() == "list";
        if (list) tokens_.expect("list");
        elements_.back().properties.push_back({list ? std::optional(read_type()) : std::nullopt,
                                               read_type(), tokens_.word("a name")});
      }
    }
    if (format_ != "ascii" && format_ != "binary_little_endian" && format_ != "binary_big_endian") {
      throw_input_error(file_, excerpt(format_) + " is no PLY format");
    }
    body_ = tokens_.rest();
    const auto vertices = std::ranges::find(elements_, "vertex", &Element::name);
    const auto has = [&](std::string_view name) {
      return vertices != elements_.end() &&
             std::ranges::count(vertices->properties, name, &Property::name) > 0;
    };
    if (!has("x") || !has("y"))
      throw_input_error(file_, "the header lists no vertices with x and y");
    vertex_count_ = static_cast<double>(vertices->count);
    mesh_.has_heights = has("z");
    if (std::ranges::count(elements_, "face", &Element::name) > 0) mesh_.faces.emplace();
    for (const Element& element : elements_) account_for(element);
  }

  void account_for(const Element& element) {
    if (element.name == "tristrips" && element.count > 0)
      throw_input_error(file_, "triangle strips are not read; save it with faces");
    if (element.name != "vertex" && element.name != "face")
      return mesh_.leave_out(excerpt(element.name) + " element*", element.count);
    for (const auto& [count, type, name] : element.properties) {
      if (name != "x" && name != "y" && name != "z" && !name.starts_with("vertex_ind"))
        mesh_.extra_attributes.emplace_back(name);
    }
  }

  [[noreturn]] void fail(const Element& element, std::string_view cause) const {
    if (format_ == "ascii") tokens_.fail(cause);
    throw_input_error(file_, fmt::format("{} {}: {}", excerpt(element.name), row_, cause));
  }

  double read_value(const Element& element, Scalar type) {
    if (format_ == "ascii") {
      const std::string_view word = tokens_.word("a value");
      const auto value = parse_number(word);
      if (!value) tokens_.fail(excerpt(word) + " is not a number");
      return *value;
    }
    if (body_.size() < type.size) fail(element, "the file is truncated");
    type.big_endian = format_ == "binary_big_endian";
    return type.decode(std::exchange(body_, body_.substr(type.size)));
  }

  void read_list(const Element& element, const Property& property) {
    const double size = read_value(element, *property.count);
    if (!(size >= 0 && size <= 1e6)) fail(element, "a list's length is out of range");
    const bool corners = element.name == "face" && property.name.starts_with("vertex_ind");
    if (const std::string fault = FaceList::fault(static_cast<std::int64_t>(size));
        corners && !fault.empty())
      fail(element, fault);
    corners_.clear();
    for (int k = 0; k < size; ++k) {
      const double index = read_value(element, property.value);
      if (!corners) continue;
      if (!(index >= 0 && index < vertex_count_) || index != std::floor(index)) {
        fail(element, fmt::format("vertex index {} is out of range: there are {} vertices", index,
                                  vertex_count_));
      }
      corners_.push_back(static_cast<VertexId>(index));
    }
    if (corners) faces_.add(corners_);
  }

  void read_row(const Element& element) {
    const bool vertex = element.name == "vertex";
    std::array<double, 3> position{};
    for (const Property& property : element.properties) {
      if (property.count) {
        read_list(element, property);
        continue;
      }
      const double value = read_value(element, property.value);
      if (!vertex || (property.name != "x" && property.name != "y" && property.name != "z"))
        continue;
      if (property.name == "z" ? !(std::abs(value) <= max_coordinate)
                               : !is_valid_coordinate(value)) {
        fail(element, fmt::format("{} {}", property.name, coordinate_fault(value)));
      }
      position[property.name[0] - 'x'] = value;
    }
    if (vertex) mesh_.add({position[0], position[1]}, position[2]);
  }

  Tokens tokens_;
  const std::string& file_;
  std::string_view format_;
  std::string_view body_;
  std::vector<Element> elements_;
  double vertex_count_ = 0;
  std::size_t row_ = 0;
  Dataset mesh_;
  FaceList faces_;
  std::vector<VertexId> corners_;
};

void write_ply_header(const Dataset& mesh, OutputFile& out, bool binary) {
  out.write(ply_header(mesh.points.size(),
                       mesh.faces ? std::optional(mesh.triangle_count()) : std::nullopt, binary));
}

}  // namespace

std::string ply_header(std::uint64_t vertices, std::optional<std::uint64_t> faces, bool binary,
                       std::string_view comment) {
  std::string header = fmt::format("ply\nformat {} 1.0\n{}element vertex {}\n",
                                   binary ? "binary_little_endian" : "ascii", comment, vertices);
  header += "property double x\nproperty double y\nproperty double z\n";
  if (faces)
    header += fmt::format("element face {}\nproperty list uchar int vertex_indices\n", *faces);
  return header + "end_header\n";
}

Dataset parse_ply(std::string bytes, const std::string& file) {
  const bool binary = bytes.find("format binary_") < bytes.find("end_header");
  if (!binary) bytes = decode_text(std::move(bytes), file);
  return PlyParser(bytes, file).run();
}

void write_ply(const Dataset& mesh, OutputFile& out) {
  write_ply_header(mesh, out, false);
  write_vertex_rows(mesh, out);
  write_triangle_rows(mesh, out, "3 ");
}

void write_binary_ply(const Dataset& mesh, OutputFile& out) {
  write_ply_header(mesh, out, true);
  write_binary_vertices(mesh, out);
  write_binary_triangles(mesh, out);
}

void write_binary_vertices(const Dataset& mesh, OutputFile& out) {
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    out.put(Point3{mesh.points[i].x, mesh.points[i].y, mesh.heights[i]});
  }
}

void write_binary_triangles(const Dataset& mesh, OutputFile& out) {
  for (std::size_t h = 0; h < mesh.corners().size(); h += 3) {
    out.put(std::uint8_t{3});
    out.put_all(mesh.corners().subspan(h, 3));
  }
}

}  // namespace tinbench
