#include <array>

#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/meshes/values.hpp"
#include "datasets/meshes/vtk_cells.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

class VtkParser {
 public:
  VtkParser(std::string_view bytes, const std::string& file) : tokens_(bytes, file), file_(file) {}

  Dataset run(const std::string& height_field) && {
    read_header();
    bool has_points = false;
    while (!tokens_.at_end() && tokens_.peek() != "POINT_DATA" && tokens_.peek() != "CELL_DATA") {
      const std::string_view keyword = tokens_.word("a keyword");
      has_points = has_points || keyword == "POINTS";
      read_section(keyword);
    }
    if (!has_points) throw_input_error(file_, "it lists no POINTS, so it is no mesh");
    if (!cells_.ends.empty()) tokens_.fail("CELL_TYPES is missing; the file is truncated");
    read_attributes(height_field);
    faces_.move_into(mesh_);
    return std::move(mesh_);
  }

 private:
  static constexpr Scalar plain_integer{'i', 4, true};

  struct Cells {
    std::vector<std::size_t> ends;
    std::vector<VertexId> nodes;
  };

  void read_header() {
    if (!tokens_.rest().starts_with("# vtk DataFile")) tokens_.fail("expected '# vtk DataFile'");
    tokens_.skip_line();
    tokens_.skip_line();
    values_.is_binary = tokens_.peek() == "BINARY";
    tokens_.expect(values_.is_binary ? "BINARY" : "ASCII");
  }

  void read_section(std::string_view keyword) {
    if (keyword == "POINTS") {
      const std::size_t count = tokens_.count("the number of points", 3);
      const Scalar type = read_type();
      values_.begin();
      for (std::size_t i = 0; i < count; ++i) values_.read_vertex(type, mesh_);
    } else if (keyword == "FIELD" && values_.is_binary) {
      skip_field();
    } else if (keyword == "CELLS") {
      read_cells();
    } else if (keyword == "CELL_TYPES") {
      if (tokens_.count("the number of cells", 2) != cells_.ends.size())
        tokens_.fail("there are not as many types as cells");
      values_.begin();
      add_cells([&] { return values_.integer(plain_integer, "a cell's type"); });
    } else if (const std::optional<vtk::CellType> type = type_of_section(keyword)) {
      read_cells();
      add_cells([&] { return *type; });
    } else {
      tokens_.skip_line();
    }
  }

  static std::optional<vtk::CellType> type_of_section(std::string_view keyword) {
    if (keyword == "POLYGONS") return vtk::polygon_cell;
    if (keyword == "TRIANGLE_STRIPS") return vtk::strip_cell;
    if (keyword == "LINES") return vtk::polyline_cell;
    if (keyword == "VERTICES") return vtk::vertices_cell;
    return std::nullopt;
  }

  Scalar read_type() {
    const std::string_view name = tokens_.word("a type");
    const std::optional<Scalar> type = scalar_named(name, true);
    if (!type) tokens_.fail(excerpt(name) + " is no type of number that is read");
    return *type;
  }

  /// Notes on an array end at an empty line.
  void skip_metadata() {
    if (tokens_.peek() != "METADATA") return;
    while (!tokens_.at_line_end()) tokens_.skip_line();
  }

  void skip_field() {
    tokens_.word("a name");
    for (std::size_t arrays = tokens_.count("the number of arrays", 8); arrays > 0; --arrays) {
      tokens_.word("a name");
      const std::size_t width = tokens_.count("the number of components", 1);
      const std::size_t length = tokens_.count("the length of an array", 1);
      const Scalar type = read_type();
      values_.begin();
      values_.skip(type, width * length, "an array");
      skip_metadata();
    }
  }

  void read_nodes(Scalar type, std::size_t count) {
    for (; count > 0; --count) {
      const std::int64_t index = values_.integer(type, "a vertex index");
      if (index < 0 || index >= std::ssize(mesh_.points))
        tokens_.fail(
            fmt::format("vertex index {} is out of range: there are {} vertices, numbered from 0",
                        index, mesh_.points.size()));
      cells_.nodes.push_back(static_cast<VertexId>(index));
    }
  }

  void read_cells() {
    const std::size_t count = tokens_.count("the number of cells", 2);
    const std::size_t size = tokens_.count("the size of the cell list", 1);
    cells_ = {};
    values_.begin();
    if (values_.is_binary ? tokens_.rest().starts_with("OFFSETS") : tokens_.peek() == "OFFSETS")
      return read_offsets_and_nodes(count, size);
    for (std::size_t i = 0; i < count; ++i) {
      read_nodes(plain_integer, values_.count(plain_integer, "a face's corner count"));
      cells_.ends.push_back(cells_.nodes.size());
    }
  }

  /// The layout of version 5 and later.
  void read_offsets_and_nodes(std::size_t count, std::size_t size) {
    const auto start = [&](std::string_view keyword) {
      tokens_.expect(keyword);
      const Scalar type = read_type();
      values_.begin();
      return type;
    };
    const Scalar type = start("OFFSETS");
    std::size_t end = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t last = std::exchange(end, values_.integer(type, "an offset"));
      if (end < last || end > (i > 0 ? size : 0))
        tokens_.fail("the offsets do not match the size of the cell list");
      if (i > 0) cells_.ends.push_back(end);
    }
    read_nodes(start("CONNECTIVITY"), size);
  }

  template <class NextType>
  void add_cells(const NextType& next_type) {
    std::size_t begin = 0;
    for (const std::size_t end : cells_.ends) {
      const auto nodes = std::span(cells_.nodes).first(end).subspan(std::exchange(begin, end));
      const std::string fault = vtk::add_cell(nodes, next_type(), mesh_, faces_);
      if (!fault.empty()) tokens_.fail(fault);
    }
    cells_ = {};
  }

  /// Goes by the lines that start arrays, so that it need not know every kind of attribute.
  void read_attributes(const std::string& height_field) {
    bool of_points = false;
    bool has_field = height_field.empty();
    for (; !tokens_.at_end(); tokens_.skip_line()) {
      std::string_view name = tokens_.word("a keyword");
      if (name == "POINT_DATA" || name == "CELL_DATA") of_points = name == "POINT_DATA";
      const bool is_scalars = name == "SCALARS";
      if (is_scalars || name == "VECTORS" || name == "FIELD") {
        name = tokens_.word("a name");
        mesh_.extra_attributes.emplace_back(name);
      }
      if (has_field || !of_points || name != height_field) continue;
      const auto expect_one = [&] {
        if (tokens_.integer("the number of components") != 1)
          tokens_.fail(excerpt(name) + " has several components, so it holds no heights");
      };
      if (!is_scalars) expect_one();
      if (!is_scalars) tokens_.expect(std::to_string(mesh_.points.size()));
      const Scalar type = read_type();
      if (!tokens_.at_line_end()) expect_one();
      if (is_scalars) tokens_.expect("LOOKUP_TABLE");
      tokens_.skip_line();
      for (double& z : mesh_.heights) z = values_.number(type, "a height");
      has_field = true;
    }
    if (!has_field) mesh_.notes.push_back(vtk::lacks_field(height_field));
  }

  Tokens tokens_;
  EncodedValues values_{tokens_};
  const std::string& file_;
  Dataset mesh_;
  FaceList faces_;
  Cells cells_;
};

}  // namespace

Dataset parse_vtk(std::string bytes, const std::string& file, const ReadOptions& options) {
  if (bytes.substr(0, 512).find("\nBINARY") == std::string::npos)
    bytes = decode_text(std::move(bytes), file);
  return VtkParser(bytes, file).run(options.height_field);
}

void write_vtk(const Dataset& mesh, OutputFile& out) {
  const std::size_t triangles = mesh.triangle_count();
  out.print("# vtk DataFile Version 3.0\nTIN\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double\n",
            mesh.points.size());
  write_vertex_rows(mesh, out);
  out.print("CELLS {} {}\n", triangles, 4 * triangles);
  write_triangle_rows(mesh, out, "3 ");
  out.print("CELL_TYPES {}\n", triangles);
  for (std::size_t t = 0; t < triangles; ++t) out.write("5\n");
}

}  // namespace tinbench
