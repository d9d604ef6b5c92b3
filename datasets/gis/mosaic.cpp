#include "datasets/gis/mosaic.hpp"

#include <filesystem>
#include <pugixml.hpp>
#include <sstream>

#include "datasets/formats.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

class MosaicChecker {
 public:
  std::string check(std::string bytes, const std::string& file, int depth) {
    const std::string text = decode_text(std::move(bytes), file);
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size());
    if (!result) {
      throw_input_error(
          file,
          1 + std::count(text.begin(), text.begin() + std::min(result.offset, std::ssize(text)),
                         '\n'),
          std::string("the XML is truncated or damaged: ") + result.description());
    }
    if (!document.child("VRTDataset")) throw_input_error(file, "this is no GDAL virtual raster");
    if (depth > 4 || ++mosaics_ > 10'000)
      throw_input_error(file, "its mosaics nest too deeply, or include each other");
    for (const pugi::xpath_node& found : document.select_nodes("//*"))
      check_element(found.node(), file, depth);
    for (pugi::xml_node band : document.child("VRTDataset").children("VRTRasterBand")) {
      if (!band.child("NoDataValue").empty() || !band.child("ColorTable").empty() ||
          std::string_view(band.attribute("dataType").value()) == "Byte")
        continue;
      band.remove_attribute("dataType");
      band.append_attribute("dataType") = "Float64";
      band.prepend_child("NoDataValue").text() = "nan";
    }
    std::ostringstream out;
    document.child("VRTDataset").print(out, "", pugi::format_raw);
    return out.str();
  }

 private:
  void check_element(pugi::xml_node node, const std::string& file, int depth) {
    // GDAL takes names in any letter case, and an attribute in place of an element.
    const auto is_refused = [](const std::string& name) {
      return name == "subclass" || name == "sourcedataset" || name == "openoptions";
    };
    const std::string name = lower_case(node.name());
    for (const pugi::xml_attribute attribute : node.attributes()) {
      const std::string key = lower_case(attribute.name());
      if (is_refused(key) || key == "sourcefilename") refuse(file);
    }
    if (is_refused(name)) refuse(file);
    if (name != "sourcefilename") return;
    std::filesystem::path source = node.text().get();
    if (node.attribute("relativeToVRT").as_bool())
      source = std::filesystem::path(file).parent_path() / source;
    std::error_code missing;
    const std::string local = std::filesystem::absolute(source, missing).lexically_normal();
    const Format* format = format_of(local);
    if (!std::filesystem::is_regular_file(local, missing) || local.starts_with("/vsi") ||
        format == nullptr || !format->is(Format::raster))
      throw_input_error(
          file, "its source " + excerpt(node.text().get()) + " is missing, or is no local raster");
    protect_input(local);
    node.remove_attributes();
    node.remove_children();
    node.text() =
        (extension_of(local) == ".vrt" ? check(read_bytes(local), local, depth + 1) : local)
            .c_str();
  }

  [[noreturn]] static void refuse(const std::string& file) {
    throw_input_error(file,
                      "only a plain mosaic is read, not a warped, raw or computed one; make a "
                      "GeoTIFF of it with gdal_translate");
  }

  int mosaics_ = 0;
};

}  // namespace

std::string checked_mosaic(std::string bytes, const std::string& file) {
  return MosaicChecker().check(std::move(bytes), file, 0);
}

}  // namespace tinbench
