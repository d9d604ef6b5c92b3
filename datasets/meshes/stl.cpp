#include <array>

#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

constexpr std::size_t stl_header_size = 84;
constexpr std::size_t stl_facet_size = 50;

void read_binary_facets(std::string_view bytes, const std::string& file, Dataset& mesh) {
  const std::size_t count = bytes.size() < stl_header_size ? 0 : peek<std::uint32_t>(bytes, 80);
  if (bytes.size() < stl_header_size + stl_facet_size * count) {
    throw_input_error(
        file,
        fmt::format(
            "the header counts {} facets, more than the file holds; it is truncated, or is no STL",
            count));
  }
  check_point_count(3 * count);
  for (std::size_t corner = 0; corner < 3 * count; ++corner) {
    const auto p = peek<std::array<float, 3>>(
        bytes, stl_header_size + corner / 3 * stl_facet_size + 12 * (1 + corner % 3));
    for (const double value : p) {
      if (!is_valid_coordinate(value))
        throw_input_error(file, fmt::format("facet {}: a coordinate {}", corner / 3 + 1,
                                            coordinate_fault(value)));
    }
    mesh.faces->origin.push_back(static_cast<VertexId>(corner));
    mesh.add({p[0], p[1]}, p[2]);
  }
}

void read_text_facets(const std::string& text, const std::string& file, Dataset& mesh) {
  FaceList faces;
  std::vector<VertexId> corners;
  std::string last;
  Tokens tokens(text, file);
  while (!tokens.at_end()) {
    last = lower_case(tokens.word("a keyword"));
    if (last == "solid" || last == "endsolid") {
      while (!tokens.at_line_end() && lower_case(tokens.peek()) != "facet") tokens.word("a name");
    } else if (last == "vertex") {
      corners.push_back(static_cast<VertexId>(mesh.points.size()));
      read_vertex(tokens, mesh);
    } else if (last == "endloop") {
      if (const std::string fault = FaceList::fault(std::ssize(corners)); !fault.empty())
        tokens.fail(fault);
      faces.add(std::exchange(corners, {}));
    }
  }
  if (last != "endsolid" && last != "end" && last != "solid")
    tokens.fail("the file ends before 'endsolid'; it is truncated");
  faces.move_into(mesh);
}

Point3 unit_normal(const std::array<Point3, 3>& p) {
  const Point3 u{p[1].x - p[0].x, p[1].y - p[0].y, p[1].z - p[0].z};
  const Point3 v{p[2].x - p[0].x, p[2].y - p[0].y, p[2].z - p[0].z};
  const Point3 n{u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
  const double length = std::hypot(n.x, n.y, n.z);
  return length > 0 ? Point3{n.x / length, n.y / length, n.z / length} : Point3{0, 0, 0};
}

/// Writes three floats, and returns the furthest that rounding moved one.
double put_floats(Point3 p, OutputFile& out) {
  double moved = 0;
  for (const double value : {p.x, p.y, p.z}) {
    const auto rounded = static_cast<float>(std::clamp(value, -3e38, 3e38));
    out.put(rounded);
    moved = std::max(moved, std::abs(rounded - value));
  }
  return moved;
}

}  // namespace

Dataset parse_stl(std::string bytes, const std::string& file) {
  Dataset mesh{.faces = Mesh()};
  // Binary files may start with "solid" too, but then their size fits their count.
  const bool fits =
      bytes.size() >= stl_header_size &&
      bytes.size() == stl_header_size + stl_facet_size * peek<std::uint32_t>(bytes, 80);
  const bool is_wide = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
  if (fits || (!is_wide && bytes.find('\0') < 4096)) {
    read_binary_facets(bytes, file, mesh);
  } else {
    const std::string text = decode_text(std::move(bytes), file);
    if (!lower_case(trim(std::string_view(text).substr(0, 4096))).starts_with("solid"))
      throw_input_error(file, 1, "expected 'solid'");
    read_text_facets(text, file, mesh);
  }
  weld_vertices(mesh);
  return mesh;
}

WriteNotes write_stl(const Dataset& mesh, const std::string& path, const WriteOptions& options) {
  if (!mesh.faces)
    throw_input_error(
        path, "STL holds only faces, and this data has none; `tinbench triangulate` makes some");
  OutputFile out(path);
  if (options.binary) {
    out.print("{:80}", "TIN");
    out.put(static_cast<std::uint32_t>(mesh.triangle_count()));
  } else {
    out.write("solid TIN\n");
  }
  double moved = 0;
  for (std::size_t h = 0; h < mesh.corners().size(); h += 3) {
    std::array<Point3, 3> facet{};
    for (std::size_t k = 0; k < 3; ++k) {
      const VertexId v = mesh.corners()[h + k];
      facet[k] = {mesh.points[v].x, mesh.points[v].y, mesh.heights[v]};
    }
    const Point3 normal = unit_normal(facet);
    if (options.binary) {
      put_floats(normal, out);
      for (const Point3 p : facet) moved = std::max(moved, put_floats(p, out));
      out.put(std::uint16_t{0});
    } else {
      out.print("facet normal {:.7g} {:.7g} {:.7g}\nouter loop\n", normal.x, normal.y, normal.z);
      for (const Point3 p : facet) out.print("vertex {} {} {}\n", p.x, p.y, p.z);
      out.write("endloop\nendfacet\n");
    }
  }
  if (!options.binary) out.write("endsolid TIN\n");
  out.commit();
  WriteNotes notes;
  if (moved > 0)
    notes.push_back(fmt::format(
        "{}: binary STL stores 32-bit numbers, so coordinates moved by up to {:.2g}", path, moved));
  if (const std::size_t lone = lone_points(mesh).size(); lone > 0)
    notes.push_back(fmt::format("{}: {} points are on no face, and are not written", path, lone));
  return notes;
}

}  // namespace tinbench
