#include "reports/results.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

namespace tinbench::reports {
namespace {

using Json = nlohmann::json;
using Names = std::vector<std::string_view>;

// The names of an enum's values, in their order.
Names names_for(Status /*type*/) {
  return {"ok", "wrong", "crashed", "timeout", "skipped", "refused"};
}
Names names_for(Claim::Verdict /*type*/) {
  return {"not measured", "unclear", "held", "not held", "not comparable"};
}
Names names_for(Change /*type*/) {
  return {"",       "faster", "slower", "same",         "inconclusive", "wrong",
          "failed", "fixed",  "known",  "not measured", "passed"};
}

std::string name_in_list(auto value) {
  return std::string(names_for(value)[static_cast<std::size_t>(value)]);
}

// Each fields() lists a struct's members once, for both reading and writing.
// clang-format off
#define FIELD(name) visit(#name, s.name, false)
#define REQUIRED(name) visit(#name, s.name, true)
void fields(Interval& s, auto&& visit) { FIELD(value); FIELD(low); FIELD(high); }
void fields(Table& s, auto&& visit) { FIELD(head); FIELD(rows); }
void fields(Series& s, auto&& visit) { FIELD(name); FIELD(style); FIELD(x); FIELD(y); FIELD(low); FIELD(high); FIELD(labels); }
void fields(Chart& s, auto&& visit) {
  FIELD(title); FIELD(x_label); FIELD(y_label); FIELD(log_x); FIELD(log_y); FIELD(series);
  FIELD(levels); FIELD(marks);
}
void fields(Picture& s, auto&& visit) { FIELD(caption); FIELD(points); FIELD(triangles); FIELD(shades); }
void fields(Image& s, auto&& visit) { FIELD(caption); FIELD(png); FIELD(ramp); FIELD(low); FIELD(high); FIELD(svg); }
void fields(Bars::Bar& s, auto&& visit) { FIELD(group); FIELD(label); FIELD(size); FIELD(text); FIELD(muted); }
void fields(Bars& s, auto&& visit) { FIELD(title); FIELD(guide); FIELD(bars); FIELD(axis); }
void fields(FlameGraph::Frame& s, auto&& visit) { FIELD(name); FIELD(depth); FIELD(width); FIELD(base); FIELD(head); }
void fields(FlameGraph& s, auto&& visit) { FIELD(title); FIELD(frames); }
void fields(Section& s, auto&& visit) {
  FIELD(title); FIELD(paragraphs); FIELD(tables); FIELD(charts); FIELD(images); FIELD(bars); FIELD(is_detail);
  FIELD(flames); FIELD(notes); FIELD(leads);
}
void fields(Timing& s, auto&& visit) { FIELD(median); FIELD(speed); FIELD(reference); FIELD(reference_threads); }
void fields(Cell& s, auto&& visit) {
  REQUIRED(family); REQUIRED(algorithm); REQUIRED(dataset); REQUIRED(points); REQUIRED(threads);
  REQUIRED(status); REQUIRED(seconds); REQUIRED(peak_bytes); FIELD(exact); FIELD(detail);
  FIELD(clock); FIELD(violations); FIELD(metrics); FIELD(agreement); FIELD(median); FIELD(speed);
  FIELD(reference); FIELD(machine); FIELD(contract); FIELD(known); FIELD(reference_threads);
  FIELD(setup_seconds); FIELD(query_seconds); FIELD(parts); FIELD(draws); FIELD(cpu_seconds);
  FIELD(run); FIELD(options); FIELD(variant_of); FIELD(swept); FIELD(device);
}
void fields(DatasetInfo& s, auto&& visit) {
  FIELD(name); FIELD(series); FIELD(points); FIELD(merged); FIELD(crs); FIELD(notes); FIELD(pictures);
  FIELD(checksum);
}
void fields(Fit& s, auto&& visit) { FIELD(label); FIELD(series); FIELD(exponent); FIELD(low); FIELD(high); FIELD(run); }
void fields(Claim& s, auto&& visit) {
  FIELD(claim); FIELD(source); FIELD(published); FIELD(test); FIELD(measured); FIELD(verdict);
  FIELD(data); FIELD(basis); FIELD(reason);
}
void fields(Pairing& s, auto&& visit) {
  FIELD(name); FIELD(verdict); FIELD(detail); FIELD(ratio); FIELD(base_seconds);
  FIELD(head_seconds); FIELD(exceeded); FIELD(more_seconds); FIELD(base_instructions);
  FIELD(head_instructions);
}
void fields(Twin& s, auto&& visit) {
  FIELD(base); FIELD(head); FIELD(base_id); FIELD(head_id); FIELD(threshold); FIELD(confidence);
  FIELD(base_contract); FIELD(head_contract); FIELD(cases);
}
void fields(Results& s, auto&& visit) {
  FIELD(title); FIELD(command); FIELD(created); FIELD(interrupted); REQUIRED(machine);
  FIELD(datasets); REQUIRED(cells); FIELD(fits); FIELD(claims); FIELD(twin); FIELD(verdict);
  FIELD(failed); FIELD(sections); FIELD(inputs); FIELD(settings); FIELD(findings); FIELD(load);
  FIELD(was_busy);
}
#undef FIELD
#undef REQUIRED
// clang-format on

template <class T>
concept Map = requires {
  typename T::mapped_type;
};
template <class T>
concept Plain = std::is_arithmetic_v<T> || std::is_same_v<T, std::string>;
template <class T>
concept List = !Plain<T> && !Map<T> && requires {
  typename T::value_type;
};

/// Optional fields that hold nothing are left out.
template <class T>
Json encode(T& value) {
  if constexpr (std::is_enum_v<T>) {
    return name_of(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::isfinite(value) ? Json(value) : Json();
  } else if constexpr (Plain<T>) {
    return value;
  } else if constexpr (List<T>) {
    Json list = Json::array();
    for (auto& item : value) list.push_back(encode(item));
    return list;
  } else {
    Json object = Json::object();
    const auto add = [&](const std::string& name, auto& member, bool required) {
      Json json = encode(member);
      if (required || !(json.empty() || json == "")) object[name] = std::move(json);
    };
    if constexpr (Map<T>) {
      for (auto& [name, member] : value) add(name, member, true);
    } else {
      fields(value, add);
    }
    return object;
  }
}

void require(bool holds, const std::string& path, std::string_view what) {
  if (!holds) throw std::runtime_error(fmt::format("'{}' {}", path, what));
}

template <class T>
void decode(const Json& json, T& value, const std::string& path) {
  if constexpr (std::is_enum_v<T>) {
    const Names names = names_for(value);
    const auto found = std::ranges::find(names, json.is_string() ? json.get<std::string>() : "?");
    require(found != names.end(), path,
            fmt::format("must be {} or {}", fmt::join(names.begin(), names.end() - 1, ", "),
                        names.back()));
    value = static_cast<T>(found - names.begin());
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = json.is_string() ? json.get<std::string>() : json.dump();
  } else if constexpr (Plain<T>) {
    require(json.is_null() || (std::is_same_v<T, bool> ? json.is_boolean() : json.is_number()),
            path, "has the wrong type");
    if constexpr (std::is_same_v<T, double>) value = missing;
    if (!json.is_null()) value = json.get<T>();
  } else if constexpr (List<T>) {
    require(json.is_array(), path, "must be a list");
    value.resize(json.size());
    for (std::size_t i = 0; i < value.size(); ++i)
      decode(json[i], value[i], fmt::format("{}[{}]", path, i));
  } else if constexpr (Map<T>) {
    require(json.is_object(), path, "must be an object");
    for (const auto& item : json.items())
      decode(item.value(), value[item.key()], path + "." + item.key());
  } else {
    require(json.is_object(), path, "must be an object");
    fields(value, [&](const std::string& name, auto& member, bool required) {
      const std::string inner = path.empty() ? name : path + "." + name;
      require(!required || json.contains(name), inner, "is missing");
      if (json.contains(name)) decode(json[name], member, inner);
    });
  }
}

}  // namespace

std::string name_of(Status status) { return name_in_list(status); }
std::string name_of(Claim::Verdict verdict) { return name_in_list(verdict); }
std::string name_of(Change change) { return name_in_list(change); }

std::string Cell::label() const {
  return threads == 1 ? algorithm : fmt::format("{} ({} threads)", algorithm, threads);
}

std::vector<double> Cell::total_seconds() const {
  std::vector<double> sums;
  for (std::size_t i = 0; i < setup_seconds.size() && i < query_seconds.size(); ++i)
    sums.push_back(setup_seconds[i] + query_seconds[i]);
  return sums;
}

double Cell::metric(const std::string& name) const {
  return metrics.contains(name) ? metrics.at(name) : missing;
}

std::vector<double> Pairing::ratios() const {
  std::vector<double> quotients;
  for (std::size_t i = 0; i < base_seconds.size() && i < head_seconds.size(); ++i)
    quotients.push_back(head_seconds[i] / base_seconds[i]);
  return quotients;
}

std::string to_json(const Results& results, int indent) {
  Results copy = results;
  Json json = encode(copy);
  json["format"] = results_format;
  // Lists of numbers stay on one line.
  const std::string spread = json.dump(indent, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (std::size_t i = 0; i < spread.size(); ++i) {
    const std::size_t next = spread[i] == '\n' ? spread.find_first_not_of(' ', i + 1) : i;
    if (next != i && (spread[next] == '-' || std::isdigit(spread[next]) != 0)) i = next;
    text += spread[i];
  }
  return text + "\n";
}

Results results_from_json(std::string_view text) {
  constexpr int deepest = 64;
  Json json;
  try {
    json = Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth > deepest) throw std::runtime_error("the JSON is nested too deeply");
      return true;
    });
  } catch (const Json::exception& error) {
    const std::string message = error.what();
    throw std::runtime_error("this is not valid JSON:" + message.substr(message.find(']') + 1));
  }
  require(json.is_object() && json.contains("format"), "format",
          "is missing: these are not tinbench results");
  require(json["format"] == results_format, "format",
          fmt::format("is {}, and this release reads format {}", json["format"].dump(),
                      results_format));
  Results results;
  decode(json, results, "");
  return results;
}

}  // namespace tinbench::reports
