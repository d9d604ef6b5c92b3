#include <algorithm>
#include <array>

#include "datasets/io/binary.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/numbered_mesh.hpp"
#include "datasets/meshes/values.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

struct GmshElement {
  std::int64_t type;
  std::size_t nodes;
  std::size_t corners;
};

/// Points, lines, triangles and quadrangles, up to the fifth order.
constexpr auto gmsh_elements = std::to_array<GmshElement>(
    {{15, 1, 1}, {1, 2, 2},  {8, 3, 2},   {26, 4, 2},  {27, 5, 2},  {28, 6, 2},  {2, 3, 3},
     {9, 6, 3},  {20, 9, 3}, {21, 10, 3}, {22, 12, 3}, {23, 15, 3}, {24, 15, 3}, {25, 21, 3},
     {3, 4, 4},  {16, 8, 4}, {10, 9, 4},  {36, 16, 4}, {37, 25, 4}, {38, 36, 4}});

class GmshParser {
 public:
  GmshParser(std::string_view bytes, const std::string& file) : tokens_(bytes, file) {}

  Dataset run() && {
    if (tokens_.peek() != "$MeshFormat" && tokens_.peek() != "$Comments")
      tokens_.fail("expected '$MeshFormat'; of the formats that end in .msh, only Gmsh's is read");
    bool has_elements = false;
    while (!tokens_.at_end()) {
      const std::string_view section = tokens_.word("a section");
      if (!section.starts_with('$'))
        tokens_.fail("expected a section, but found " + excerpt(section));
      const std::string end = "$End" + std::string(section.substr(1));
      if (section == "$MeshFormat") {
        read_format();
      } else if (section == "$Nodes") {
        has_blocks_ ? read_node_blocks() : read_node_list();
      } else if (section == "$Elements") {
        has_blocks_ ? read_element_blocks() : read_element_list();
        has_elements = true;
      } else {
        skip_section(section, end);
      }
      tokens_.expect(end);
    }
    if (!has_elements) tokens_.fail("the file ends where $Elements should be; it is truncated");
    return std::move(mesh_).take();
  }

 private:
  void skip_section(std::string_view section, const std::string& end) {
    if (section.ends_with("Data")) mesh_.mesh().extra_attributes.emplace_back(section.substr(1));
    while (!tokens_.at_end() && tokens_.peek() != end) tokens_.skip_line();
  }

  void read_format() {
    const std::string_view version = tokens_.word("the version");
    has_blocks_ = version == "4.1";
    if (!has_blocks_ && !version.starts_with('2'))
      tokens_.fail("version " + excerpt(version) + " is not read; save it as 4.1 or 2.2");
    values_.is_binary = tokens_.integer("the kind of file") != 0;
    const std::int64_t size = tokens_.integer("the size of a number");
    tag_ = has_blocks_ ? Scalar{'u', size == 4 ? 4U : 8U} : small_;
    if (!values_.is_binary) return;
    values_.begin();
    const bool big_endian = peek<std::int32_t>(tokens_.bytes(4, "the header"), 0) != 1;
    tag_.big_endian = small_.big_endian = real_.big_endian = big_endian;
  }

  void read_node_list() {
    const std::size_t count = tokens_.count("the number of nodes", 8);
    values_.begin();
    for (std::size_t i = 0; i < count; ++i) {
      mesh_.add_number(values_.integer(tag_, "a node's number"));
      values_.read_vertex(real_, mesh_.mesh());
    }
  }

  /// Calls read_block(dimension, third field, size) after the header of each block.
  template <class ReadBlock>
  void read_blocks(const ReadBlock& read_block) {
    values_.begin();
    const std::size_t blocks = values_.count(tag_, "the number of blocks");
    values_.skip(tag_, 3, "a section's header");
    for (std::size_t i = 0; i < blocks; ++i) {
      const std::size_t dimension = values_.count(small_, "a block's dimension");
      values_.skip(small_, 1, "a block's entity");
      const std::int64_t kind = values_.integer(small_, "a block's type");
      read_block(dimension, kind, values_.count(tag_, "a block's size"));
    }
  }

  void read_node_blocks() {
    read_blocks([&](std::size_t dimension, std::int64_t is_parametric, std::size_t count) {
      for (std::size_t i = 0; i < count; ++i)
        mesh_.add_number(values_.integer(tag_, "a node's number"));
      for (std::size_t i = 0; i < count; ++i) {
        values_.read_vertex(real_, mesh_.mesh());
        if (is_parametric != 0) values_.skip(real_, dimension, "a node's parameters");
      }
    });
  }

  void read_element(std::int64_t type) {
    const auto* element = std::ranges::find(gmsh_elements, type, &GmshElement::type);
    if (element == gmsh_elements.end())
      tokens_.fail(
          fmt::format("elements of type {} are solid or unknown, and are no terrain", type));
    numbers_.resize(element->nodes);
    for (std::int64_t& number : numbers_) number = values_.integer(tag_, "a node's number");
    mesh_.add_element(numbers_, element->corners);
  }

  void read_element_blocks() {
    read_blocks([&](std::size_t /*dimension*/, std::int64_t type, std::size_t count) {
      for (; count > 0; --count) {
        values_.skip(tag_, 1, "an element's number");
        read_element(type);
      }
    });
  }

  /// In text each element states its type and its number of tags; in binary, each run of them.
  void read_element_list() {
    const std::size_t count = tokens_.count("the number of elements", 8);
    values_.begin();
    const bool has_runs = values_.is_binary;
    for (std::size_t done = 0; done < count;) {
      if (!has_runs) values_.skip(tag_, 1, "an element's number");
      const std::int64_t type = values_.integer(small_, "an element's type");
      const std::size_t run = has_runs ? values_.count(small_, "the length of a run") : 1;
      const std::size_t tags = values_.count(small_, "the number of tags");
      for (std::size_t i = 0; i < run; ++i, ++done) {
        values_.skip(small_, tags + (has_runs ? 1 : 0), "an element's tags");
        read_element(type);
      }
    }
  }

  Tokens tokens_;
  EncodedValues values_{tokens_};
  NumberedMesh mesh_{tokens_};
  bool has_blocks_ = false;  ///< It is of version 4.1.
  Scalar small_{'i', 4};
  Scalar tag_ = small_;
  Scalar real_{'f', 8};
  std::vector<std::int64_t> numbers_;
};

}  // namespace

Dataset parse_gmsh(std::string bytes, const std::string& file) {
  const std::size_t header = bytes.find("$MeshFormat");
  const bool is_binary =
      header != std::string::npos && bytes.substr(header, 32).find('\0') != std::string::npos;
  if (!is_binary) bytes = decode_text(std::move(bytes), file);
  return GmshParser(bytes, file).run();
}

}  // namespace tinbench
