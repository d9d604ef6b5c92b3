#include <zlib.h>
#include <functional>

#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

constexpr std::string_view magic = "\x89TIN\r\n\x1a\n";
constexpr std::uint32_t version = 1;
constexpr std::size_t file_header = 12;   // The magic and the version.
constexpr std::size_t chunk_header = 16;  // A tag, the CRC-32 of the tag and body, and the size.

std::uint32_t add_to_checksum(std::uint32_t sum, std::string_view bytes) {
  if (bytes.empty()) return sum;
  return static_cast<std::uint32_t>(
      crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::uint32_t checksum(std::string_view tag, std::string_view body) {
  return add_to_checksum(add_to_checksum(0, tag), body);
}

std::string head_of_chunk(std::string_view tag, std::uint32_t sum, std::uint64_t size) {
  return std::string(tag).append(bytes_of(std::array{sum})).append(bytes_of(std::array{size}));
}

template <class Items>
void write_chunk(OutputFile& out, std::string_view tag, const Items& items) {
  const std::string_view body = bytes_of(items);
  out.write(head_of_chunk(tag, checksum(tag, body), body.size()));
  out.write(body);
}

/// Calls visit(tag, array) for each array of the file.
template <class Data, class Faces, class Visit>
void for_each_array(Data& mesh, Faces& faces, const Visit& visit) {
  visit("XY  ", mesh.points);
  visit("Z   ", mesh.heights);
  visit("TRIS", faces.origin);
  visit("TWIN", faces.twin);
  visit("SEGS", mesh.segments);
  visit("ATTR", mesh.triangle_attributes);
  visit("WKT ", mesh.crs.wkt);
  visit("UNIH", mesh.crs.horizontal.name);
  visit("UNIV", mesh.crs.vertical.name);
}

/// All the chunks but the first `skipped`.
void write_chunks(const Dataset& mesh, int skipped, OutputFile& out) {
  const Mesh no_faces;
  for_each_array(mesh, mesh.faces ? *mesh.faces : no_faces,
                 [&](std::string_view tag, const auto& items) {
                   if (skipped-- <= 0) write_chunk(out, tag, items);
                 });
  write_chunk(out, "UNIT", std::vector{mesh.crs.horizontal.metres, mesh.crs.vertical.metres});
  if (!mesh.crs.vertical_datum.empty()) write_chunk(out, "DATV", mesh.crs.vertical_datum);
  if (!mesh.has_heights) write_chunk(out, "FLAT", std::string());
  write_chunk(out, "END ", std::string());
}

void check_consistent(const Dataset& mesh, const std::string& file) {
  const std::size_t vertices = mesh.points.size();
  const std::size_t halfedges = mesh.faces->origin.size();
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) throw_input_error(file, fmt::format("the file is damaged: {}", what));
  };
  require(
      mesh.heights.size() == vertices && halfedges % 3 == 0 &&
          (mesh.faces->twin.empty() || mesh.faces->twin.size() == halfedges) &&
          (mesh.triangle_attributes.empty() || mesh.triangle_attributes.size() == halfedges / 3),
      "its arrays differ in length");
  require(
      std::ranges::all_of(mesh.points, is_valid_point) &&
          std::ranges::all_of(mesh.heights, [](double z) { return std::abs(z) <= max_coordinate; }),
      "a coordinate is out of range");
  require(std::ranges::all_of(mesh.faces->origin, [&](VertexId v) { return v < vertices; }) &&
              std::ranges::all_of(mesh.segments,
                                  [&](Segment s) { return std::max(s.a, s.b) < vertices; }),
          "a vertex index is out of range");
  bool paired = true;
  for (HalfedgeId h = 0; h < mesh.faces->twin.size() && paired; ++h) {
    const HalfedgeId g = mesh.faces->twin[h];
    paired = g == none || (g < halfedges && mesh.faces->twin[g] == h &&
                           mesh.faces->origin[g] == mesh.faces->origin[next(h)]);
  }
  require(paired, "its adjacency does not match its triangles");
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): every parser has this signature.
Dataset parse_tin(std::string bytes,
                  const std::string& file) {  // NOLINT(*-value-param): as all parsers.
  std::string_view rest = bytes;
  if (rest.size() < file_header || !rest.starts_with(magic))
    throw_input_error(file, "this is not a tinbench TIN file");
  if (const auto found = peek<std::uint32_t>(rest, magic.size()); found != version) {
    throw_input_error(
        file,
        fmt::format("it has format version {}, and this release reads version {}", found, version));
  }
  rest.remove_prefix(file_header);

  Dataset mesh{.faces = Mesh()};
  for (std::string_view tag; tag != "END ";) {
    if (rest.size() < chunk_header || peek<std::uint64_t>(rest, 8) > rest.size() - chunk_header) {
      throw_input_error(file, "the file is truncated");
    }
    tag = rest.substr(0, 4);
    const std::string_view body = rest.substr(chunk_header, peek<std::uint64_t>(rest, 8));
    if (peek<std::uint32_t>(rest, 4) != checksum(tag, body)) {
      throw_input_error(
          file, fmt::format("the file is damaged: the checksum of part {} is wrong", excerpt(tag)));
    }
    rest.remove_prefix(chunk_header + body.size());
    if (tag == "DATV") mesh.crs.vertical_datum = body;
    if (tag == "FLAT") mesh.has_heights = false;
    if (tag == "UNIT" && body.size() == 16) {
      mesh.crs.horizontal.metres = peek<double>(body, 0);
      mesh.crs.vertical.metres = peek<double>(body, 8);
    }
    for_each_array(mesh, *mesh.faces, [&](std::string_view name, auto& items) {
      if (name != tag || body.size() < sizeof items[0]) return;
      items.resize(body.size() / sizeof items[0]);
      std::memcpy(items.data(), body.data(), std::span(items).size_bytes());
    });
  }
  check_consistent(mesh, file);
  return mesh;
}

void write_tin(const Dataset& mesh, OutputFile& out) {
  out.write(magic);
  out.put(version);
  write_chunks(mesh, 0, out);
}

void write_streamed_tin(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& /*options*/) {
  OutputFile out(path);
  out.write(magic);
  out.put(version);
  std::uint64_t offset = file_header;
  const auto stream = [&](std::string_view tag, const StreamedMesh::Blocks& blocks, auto array) {
    std::uint32_t sum = checksum(tag, "");
    std::uint64_t size = 0;
    out.write(head_of_chunk(tag, sum, size));
    blocks([&](const Dataset& block) {
      const std::string_view bytes = bytes_of(std::invoke(array, block));
      sum = add_to_checksum(sum, bytes);
      size += bytes.size();
      out.write(bytes);
    });
    out.patch(std::exchange(offset, offset + chunk_header + size), head_of_chunk(tag, sum, size));
  };
  stream("XY  ", mesh.vertices, &Dataset::points);
  stream("Z   ", mesh.vertices, &Dataset::heights);
  stream("TRIS", mesh.triangles, &Dataset::corners);
  write_chunks(mesh.head, 3, out);
  out.commit();
}

}  // namespace tinbench
