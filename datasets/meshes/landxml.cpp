// LandXML writes each position as northing, easting, height.

#include <array>
#include <ctime>
#include <pugixml.hpp>
#include <unordered_map>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

using Node = pugi::xml_node;

struct NamedUnit {
  std::string_view spelling;
  std::string_view name;
  double metres;
};
constexpr std::array units{NamedUnit{"meter", "metre", 1},
                           NamedUnit{"foot", "foot", 0.3048},
                           NamedUnit{"USSurveyFoot", "US survey foot", 1200.0 / 3937},
                           NamedUnit{"millimeter", "millimetre", 0.001},
                           NamedUnit{"centimeter", "centimetre", 0.01},
                           NamedUnit{"kilometer", "kilometre", 1000},
                           NamedUnit{"inch", "inch", 0.0254},
                           NamedUnit{"mile", "mile", 1609.344}};

/// The elements reached by a path of names, whatever their namespace prefixes.
std::vector<Node> find_all(Node from, std::initializer_list<std::string_view> path) {
  std::vector<Node> found{from};
  for (const std::string_view name : path) {
    for (const Node parent : std::exchange(found, {})) {
      for (const Node child : parent.children()) {
        const std::string_view full = child.name();
        if (full.substr(full.find(':') + 1) == name) found.push_back(child);
      }
    }
  }
  return found;
}

class LandXmlParser {
 public:
  LandXmlParser(std::string text, const std::string& file) : text_(std::move(text)), file_(file) {
    const pugi::xml_parse_result result =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
      fail(result.offset, std::string("the XML is truncated or damaged: ") + result.description());
    const std::vector<Node> roots = find_all(document_, {"LandXML"});
    if (roots.empty()) throw_input_error(file_, "this XML is not LandXML");
    root_ = roots[0];
  }

  [[nodiscard]] Dataset read(std::string_view wanted, bool all) const {
    const std::vector<Node> surfaces = find_all(root_, {"Surfaces", "Surface"});
    std::vector<std::string> names;
    Dataset data;
    bool found = false;
    for (const Node surface : surfaces) {
      names.push_back(excerpt(surface.attribute("name").value()));
      const bool named = wanted == surface.attribute("name").value();
      const bool numbered =
          parse_integer(wanted) == std::ssize(names) &&
          !surface.parent().find_child_by_attribute("name", std::string(wanted).c_str());
      if (wanted.empty() ? found && !all : found || !(named || numbered)) continue;
      append(data, read_surface(surface));
      found = true;
    }
    if (!found && !wanted.empty()) {
      throw_input_error(file_, fmt::format("there is no surface {}; it holds {}", excerpt(wanted),
                                           join(names, ", ")));
    }
    if (surfaces.size() > 1 && wanted.empty()) {
      data.notes.push_back(fmt::format("holds {} surfaces ({}); {} read. Name one as FILE#NAME",
                                       names.size(), join(names, ", "),
                                       all ? "all are" : "the first is"));
    }
    if (!found) {
      for (const Node point : find_all(root_, {"CgPoints", "CgPoint"}))
        add_vertices(data, read_path(point, 3));
      if (data.points.empty()) throw_input_error(file_, "it holds no surface and no points");
    }
    data.crs = read_crs(data.notes);
    return data;
  }

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view cause) const {
    const auto end = text_.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_));
    throw_input_error(file_, 1 + std::count(text_.begin(), end, '\n'), cause);
  }

  static std::vector<std::string_view> words(Node node) {
    std::vector<std::string_view> found;
    for (Tokens tokens(node.text().get(), "", ","); !tokens.at_end();)
      found.push_back(tokens.word(""));
    return found;
  }

  [[nodiscard]] Path read_path(Node node, std::size_t dimension) const {
    std::vector<double> numbers;
    for (const std::string_view word : words(node)) {
      const auto number = parse_number(word);
      if (!number) fail(node.offset_debug(), excerpt(word) + " is not a number");
      if (!is_valid_coordinate(*number))
        fail(node.offset_debug(), "a coordinate " + coordinate_fault(*number));
      numbers.push_back(*number);
    }
    if (numbers.size() % dimension != 0) {
      fail(node.offset_debug(), fmt::format("<{}> has {} numbers, not {} for each point",
                                            node.name(), numbers.size(), dimension));
    }
    Path path;
    for (std::size_t i = 0; i < numbers.size(); i += dimension) {
      path.points.push_back({numbers[i + 1], numbers[i]});
      if (dimension == 3) path.heights.push_back(numbers[i + 2]);
    }
    return path;
  }

  static void add_vertices(Dataset& data, const Path& path) {
    for (std::size_t i = 0; i < path.points.size(); ++i) data.add(path.points[i], path.heights[i]);
  }

  [[nodiscard]] Dataset read_surface(Node surface) const {
    Dataset mesh;
    std::unordered_map<std::string_view, VertexId> by_id;
    for (const Node point : find_all(surface, {"Definition", "Pnts", "P"})) {
      const Path path = read_path(point, 3);
      if (path.points.size() != 1)
        fail(point.offset_debug(), "<P> must hold one northing, easting and height");
      if (!by_id.emplace(trim(point.attribute("id").value()), mesh.points.size()).second) {
        fail(point.offset_debug(),
             "two points have the id " + excerpt(point.attribute("id").value()));
      }
      add_vertices(mesh, path);
    }
    for (const Node face : find_all(surface, {"Definition", "Faces", "F"})) {
      if (!mesh.faces) mesh.faces.emplace();
      const std::vector<std::string_view> ids = words(face);
      if (ids.size() != 3 && ids.size() != 4)
        fail(face.offset_debug(), not_a_triangle(std::ssize(ids)));
      for (const std::string_view id : ids) {
        if (!by_id.contains(id))
          fail(face.offset_debug(), "a face names the missing point " + excerpt(id));
      }
      if (face.attribute("i").as_int() % 2 == 1) continue;  // Invisible.
      for (std::size_t k = 2; k < ids.size(); ++k) {
        mesh.faces->origin.insert(mesh.faces->origin.end(),
                                  {by_id[ids[0]], by_id[ids[k - 1]], by_id[ids[k]]});
      }
    }
    if (mesh.points.empty()) {
      for (const Node list : find_all(surface, {"SourceData", "DataPoints", "PntList3D"})) {
        add_vertices(mesh, read_path(list, 3));
      }
    }
    for (const Node line : find_all(surface, {"SourceData", "Breaklines", "Breakline"}))
      read_line(line, false, mesh);
    for (const Node ring : find_all(surface, {"SourceData", "Boundaries", "Boundary"}))
      read_line(ring, true, mesh);
    return mesh;
  }

  void read_line(Node node, bool boundary, Dataset& mesh) const {
    for (const std::size_t dimension : {3, 2}) {
      for (const Node list : find_all(node, {dimension == 3 ? "PntList3D" : "PntList2D"})) {
        Path path = read_path(list, dimension);
        if (path.points.empty()) continue;
        if (boundary && path.points.front() != path.points.back()) {
          path.points.push_back(path.points.front());
          if (dimension == 3) path.heights.push_back(path.heights.front());
        }
        Shape shape{boundary ? Shape::Kind::polygon : Shape::Kind::line, {path}, {}};
        shape.attributes["name"] = node.attribute("name").value();
        if (boundary) shape.attributes["boundary"] = node.attribute("bndType").as_string("outer");
        mesh.shapes.push_back(std::move(shape));
      }
    }
  }

  [[nodiscard]] Crs read_crs(std::vector<std::string>& notes) const {
    Crs crs;
    for (const Node system : find_all(root_, {"CoordinateSystem"})) {
      const std::string wkt = system.attribute("ogcWktCode").value();
      const auto code = parse_integer(system.attribute("epsgCode").value());
      if (!wkt.empty()) crs = crs_from_wkt(wkt);
      try {
        if (crs.wkt.empty() && code) crs = parse_crs(std::to_string(*code));
      } catch (const InputError& error) {
        notes.emplace_back(error.what());
      }
    }
    for (const Node all : find_all(root_, {"Units"})) {
      for (const auto& [attribute, unit] :
           {std::pair("linearUnit", &crs.horizontal), {"elevationUnit", &crs.vertical}}) {
        const auto* known = std::ranges::find(units, all.first_child().attribute(attribute).value(),
                                              &NamedUnit::spelling);
        if (known != units.end() && !(crs.geographic && unit == &crs.horizontal)) {
          *unit = {std::string(known->name), known->metres};
        }
      }
    }
    return crs;
  }

  std::string text_;
  const std::string& file_;
  pugi::xml_document document_;
  Node root_;
};

std::string_view spelling(const Unit& unit) {
  const auto* known = std::ranges::find_if(
      units, [&](const NamedUnit& u) { return std::abs(u.metres / unit.metres - 1) < 1e-9; });
  return known != units.end() ? known->spelling : "meter";
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"';
    safe += special ? fmt::format("&#{};", static_cast<int>(c))
                    : std::string(1, c >= 0 && c < ' ' ? ' ' : c);
  }
  return safe;
}

void write_units(const Crs& crs, OutputFile& out) {
  const std::string_view unit = spelling(crs.horizontal);
  const bool imperial = unit.find("meter") == std::string_view::npos;
  out.print(
      R"(<Units><{} linearUnit="{}" elevationUnit="{}" {}/></Units>)"
      "\n",
      imperial ? "Imperial" : "Metric", unit,
      crs.vertical.name.empty() ? unit : spelling(crs.vertical),
      imperial
          ? R"(areaUnit="squareFoot" volumeUnit="cubicFeet" temperatureUnit="fahrenheit" pressureUnit="inHG")"
          : R"(areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA")");
  if (crs.wkt.empty()) return;
  out.print(R"(<CoordinateSystem name="{}" ogcWktCode="{}")", escaped(crs.name), escaped(crs.wkt));
  if (crs.code.starts_with("EPSG:")) out.print(R"( epsgCode="{}")", escaped(crs.code.substr(5)));
  out.write("/>\n");
}

void write_path(const Path& path, std::string_view element, std::string_view attributes,
                OutputFile& out) {
  const int dimension = path.heights.empty() ? 2 : 3;
  out.print("<{} {}><PntList{}D>", element, attributes, dimension);
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    out.print("{}{} {}", i > 0 ? " " : "", path.points[i].y, path.points[i].x);
    if (dimension == 3) out.print(" {}", path.heights[i]);
  }
  out.print("</PntList{}D></{}>\n", dimension, element);
}

void write_source_data(const Dataset& mesh, OutputFile& out) {
  const auto has = [&](Shape::Kind kind) {
    return std::ranges::count(mesh.shapes, kind, &Shape::kind) > 0;
  };
  const auto text = [](const Shape& shape, const std::string& key, std::string_view otherwise) {
    const auto found = shape.attributes.find(key);
    const auto* value =
        found != shape.attributes.end() ? std::get_if<std::string>(&found->second) : nullptr;
    return escaped(value != nullptr ? *value : otherwise);
  };
  if (mesh.shapes.empty() && mesh.segments.empty()) return;
  out.write("<SourceData>\n");
  if (has(Shape::Kind::line) || mesh.shapes.empty()) {
    out.write("<Breaklines>\n");
    for (const Shape& shape : mesh.shapes) {
      if (shape.kind != Shape::Kind::line) continue;
      write_path(shape.paths[0], "Breakline",
                 fmt::format(R"(brkType="standard" name="{}")", text(shape, "name", "")), out);
    }
    for (const auto [a, b] :
         mesh.shapes.empty() ? std::span(mesh.segments) : std::span<const Segment>()) {
      write_path({{mesh.points[a], mesh.points[b]}, {mesh.heights[a], mesh.heights[b]}},
                 "Breakline", R"(brkType="standard")", out);
    }
    out.write("</Breaklines>\n");
  }
  if (has(Shape::Kind::polygon)) {
    out.write("<Boundaries>\n");
    for (const Shape& shape : mesh.shapes) {
      for (std::size_t i = 0; shape.kind == Shape::Kind::polygon && i < shape.paths.size(); ++i) {
        write_path(shape.paths[i], "Boundary",
                   fmt::format(R"(bndType="{}" edgeTrim="true")",
                               i > 0 ? "void" : text(shape, "boundary", "outer")),
                   out);
      }
    }
    out.write("</Boundaries>\n");
  }
  out.write("</SourceData>\n");
}

}  // namespace

Dataset parse_landxml(std::string bytes, const std::string& file, const ReadOptions& options) {
  return LandXmlParser(decode_text(std::move(bytes), file), file)
      .read(options.part, options.all_surfaces);
}

void write_landxml(const Dataset& mesh, OutputFile& out) {
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  std::array<char, 64> stamp{};
  std::strftime(stamp.data(), stamp.size(), R"(date="%F" time="%T")", gmtime_r(&now, &date));
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<LandXML xmlns=\"http://www.landxml.org/schema/LandXML-1.2\" version=\"1.2\" {}>\n",
      stamp.data());
  write_units(mesh.crs, out);
  out.write("<Surfaces>\n<Surface name=\"TIN\">\n");
  write_source_data(mesh, out);
  out.write("<Definition surfType=\"TIN\">\n<Pnts>\n");
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    out.print("<P id=\"{}\">{} {} {}</P>\n", i + 1, mesh.points[i].y, mesh.points[i].x,
              mesh.heights[i]);
  }
  out.write("</Pnts>\n<Faces>\n");
  write_triangle_rows(mesh, out, "<F>", 1, "</F>");
  out.write("</Faces>\n</Definition>\n</Surface>\n</Surfaces>\n</LandXML>\n");
}

}  // namespace tinbench
