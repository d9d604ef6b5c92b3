#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace tinbench::reports {

/// A JSON value whose members keep their order.
using OrderedJson = nlohmann::ordered_json;

/// One line, with a space after each comma and colon. Numbers are the shortest that read back
/// exactly, and null if they are not finite.
std::string to_line(const OrderedJson& json);

}  // namespace tinbench::reports
