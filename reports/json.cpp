#include "reports/json.hpp"

#include <fmt/core.h>

namespace tinbench::reports {

std::string to_line(const OrderedJson& json) {
  if (json.is_number_float() && std::isfinite(json.get<double>()))
    return fmt::format("{}", json.get<double>());
  if (!json.is_structured())
    return json.dump(-1, ' ', false, OrderedJson::error_handler_t::replace);
  std::string text;
  for (const auto& item : json.items()) {
    if (!text.empty()) text += ", ";
    if (json.is_object()) text += to_line(item.key()) + ": ";
    text += to_line(item.value());
  }
  return json.is_object() ? "{" + text + "}" : "[" + text + "]";
}

}  // namespace tinbench::reports
