#include "reports/viewer.hpp"

#include <fmt/format.h>

#include "embedded/viewer_page.hpp"
#include "embedded/viewer_script.hpp"
#include "reports/colours.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

template <class T>
std::string data_block(std::string_view name, std::span<const T> items) {
  return fmt::format("<script type=\"application/octet-stream\" id=\"{}\">{}</script>\n", name,
                     base64({reinterpret_cast<const char*>(items.data()), items.size_bytes()}));
}

}  // namespace

std::string to_html(const Scene& scene) {
  std::vector<Colour> ramp;
  for (int i = 0; i < 256; ++i) ramp.push_back(ramp_colour("terrain", i / 255.0));
  std::string options;
  for (const auto& [text, points] : scene.violations)
    options +=
        fmt::format("<option value=\"{}\">{}</option>\n", fmt::join(points, " "), escape_xml(text));
  return fmt::format(
      "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{}</title>\n{}"
      "<template id=\"marks\" data-height-scale=\"{}\" "
      "data-position=\"{}\">{}</template>\n{}{}{}{}{}<script>\n{}</script>\n",
      escape_xml(scene.title), embedded::viewer_page, scene.height_scale, scene.show_position,
      options, data_block("xy", scene.xy), data_block("z", scene.heights),
      data_block("triangles", scene.triangles), data_block("segments", scene.breaklines),
      data_block("ramp", std::span<const Colour>(ramp)), embedded::viewer_script);
}

}  // namespace tinbench::reports
