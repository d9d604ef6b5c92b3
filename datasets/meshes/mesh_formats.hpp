#pragma once

// Mesh formats. A parser takes the file's bytes, and its name for messages. A writer takes a
// dataset's points, heights and triangles, and writes numbers that read back exactly.

#include <functional>

#include "datasets/formats.hpp"

namespace tinbench {

class OutputFile;

/// A mesh that is produced in blocks, and is never whole in memory.
struct StreamedMesh {
  using Blocks = std::function<void(const std::function<void(const Dataset&)>& take)>;
  const Dataset& head;  ///< The name, CRS and other metadata.
  std::uint64_t vertex_count;
  Blocks vertices;   ///< May be called several times.
  Blocks triangles;  ///< Called once. Indices count over all blocks.
};

Dataset parse_off(std::string bytes, const std::string& file);
void write_off(const Dataset& mesh, OutputFile& out);

Dataset parse_obj(std::string bytes, const std::string& file);
void write_obj(const Dataset& mesh, OutputFile& out);

/// PLY, as text or as binary in either byte order.
Dataset parse_ply(std::string bytes, const std::string& file);
void write_ply(const Dataset& mesh, OutputFile& out);
void write_binary_ply(const Dataset& mesh, OutputFile& out);
/// The header and rows of a PLY file, for streaming. `comment` is empty, or a whole line.
std::string ply_header(std::uint64_t vertices, std::optional<std::uint64_t> faces, bool binary,
                       std::string_view comment = "");
void write_binary_vertices(const Dataset& mesh, OutputFile& out);
void write_binary_triangles(const Dataset& mesh, OutputFile& out);

/// STL, as text or binary. Corners that agree are welded. Binary STL has 32-bit coordinates.
Dataset parse_stl(std::string bytes, const std::string& file);
WriteNotes write_stl(const Dataset& mesh, const std::string& path, const WriteOptions& options);

/// VTK's legacy format, as polygonal data or an unstructured grid, in text or binary.
/// `options.height_field` may name an array of point data.
Dataset parse_vtk(std::string bytes, const std::string& file, const ReadOptions& options);
void write_vtk(const Dataset& mesh, OutputFile& out);

/// The same in VTK's XML formats, .vtp and .vtu: text, base64 or appended, with or without zlib.
Dataset parse_vtk_xml(std::string_view bytes, const std::string& file, const ReadOptions& options);

/// Gmsh's formats 2 and 4.1, in text or binary. Line elements become segments.
Dataset parse_gmsh(std::string bytes, const std::string& file);

/// The 2DM format of SMS.
Dataset parse_2dm(std::string bytes, const std::string& file);

/// A NumPy array: rows of x, y and perhaps z, or with `options.indexed_points`, of indices.
Dataset parse_npy(std::string_view bytes, const std::string& file, const ReadOptions& options);

/// VRML 97 face sets, without transforms.
Dataset parse_vrml(std::string bytes, const std::string& file);
void write_vrml(const Dataset& mesh, OutputFile& out);

/// Triangle's formats. A vertex's first attribute is its height. An .ele file, and a .poly file
/// that lists no vertices, take theirs from the .node file beside them.
Dataset parse_node(std::string bytes, const std::string& file);
Dataset parse_poly(std::string bytes, const std::string& file);
Dataset parse_ele(std::string bytes, const std::string& file, const ReadOptions& options);
void write_node(const Dataset& mesh, OutputFile& out);
void write_poly(const Dataset& mesh, OutputFile& out);
void write_ele(const Dataset& mesh, OutputFile& out);
/// Writes the .node and the .ele file of that name.
WriteNotes write_node_and_ele(const Dataset& data, const std::string& path,
                              const WriteOptions& options);
/// Writes a .node file, and for a mesh also the .ele file.
WriteNotes write_node_file(const Dataset& data, const std::string& path,
                           const WriteOptions& options);

/// LandXML and InfraModel. `options.part` is a surface's name or a number from 1; empty takes the
/// first, or all if the options say so. Breaklines and contours become line shapes, and boundaries
/// polygons.
Dataset parse_landxml(std::string bytes, const std::string& file, const ReadOptions& options);
WriteNotes write_landxml(const Dataset& mesh, const std::string& path, const WriteOptions& options);

/// The native format: see docs/formats.md.
Dataset parse_tin(std::string bytes, const std::string& file);
void write_tin(const Dataset& mesh, OutputFile& out);

// Writers for a mesh that is not in memory. All but OBJ seek, and so need a plain file. The TIN
// file gets no adjacency.
void write_streamed_off(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& options);
void write_streamed_obj(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& options);
void write_streamed_ply(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& options);
void write_streamed_tin(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& options);

}  // namespace tinbench
