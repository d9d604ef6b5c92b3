#include "harness/plugin/text_arrays.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"

namespace tinbench {
namespace {

std::string row_in_words(const Port& port) {
  const std::string count = port.columns <= 3 ? std::array{"one", "two", "three"}[port.columns - 1]
                                              : std::to_string(port.columns);
  const bool one = port.columns == 1;
  if (port.type == Port::Type::indices)
    return fmt::format("{} {} from 0", count, one ? "index" : "indices");
  return fmt::format("{} number{}", count, one ? " or nan" : "s");
}

std::optional<double> parse_real(std::string_view field) {
  if (const std::optional<double> number = parse_number(field)) return number;
  const std::string word = lower_case(field.substr(field.starts_with('-') ? 1 : 0));
  if (word == "nan" || word == "na") return no_value;
  return word == "inf" || word == "infinity" ? std::optional(Box::infinity) : std::nullopt;
}

}  // namespace

std::string array_as_text(const Port& port, std::span<const std::byte> rows) {
  fmt::memory_buffer text;
  const auto write = [&](const auto& items) {
    for (std::size_t i = 0; i < items.size(); ++i)
      fmt::format_to(fmt::appender(text), "{}{}", items[i],
                     (i + 1) % port.columns == 0 ? '\n' : ' ');
  };
  if (port.type == Port::Type::indices)
    write(std::span(reinterpret_cast<const std::int32_t*>(rows.data()),
                    rows.size() / sizeof(std::int32_t)));
  else
    write(std::span(reinterpret_cast<const double*>(rows.data()), rows.size() / sizeof(double)));
  return fmt::to_string(text);
}

void write_array(const std::string& path, const Port& port, std::span<const std::byte> rows) {
  const std::string text = array_as_text(port, rows);
  if (!std::ofstream(path).write(text.data(), static_cast<std::streamsize>(text.size())).flush())
    throw std::runtime_error("cannot write its input to " + path);
}

void parse_array(std::string_view text, std::string_view name, const OutputPort& port,
                 Answer& answer, std::map<std::string, double>& metrics) {
  std::vector<double> reals;
  std::vector<VertexId> indices;
  const double least_index = port.array == Answer::corners_array ? 0 : -1;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    const std::string_view line = trim(text.substr(0, end));
    text.remove_prefix(end);
    const auto fail = [&](std::string_view expected) {
      throw MalformedOutput(
          fmt::format("{}:{}: expected {}, but found {}", name, number, expected, excerpt(line)));
    };
    if (line.starts_with('#')) {
      const std::string_view remark = trim(line.substr(1));
      const std::optional<double> seconds = parse_number(trim(remark.substr(
          std::min<std::size_t>(remark.starts_with("seconds") ? 7 : 5, remark.size()))));
      const bool is_time = seconds && *seconds >= 0 && *seconds < 1e9;
      if (remark.starts_with("seconds") && !is_time) fail("a time in seconds");
      if (remark.starts_with("seconds")) metrics[own_seconds_key] = *seconds;
      if (remark.starts_with("setup") && is_time) metrics[own_setup_key] = *seconds;
      if (const std::vector<std::string_view> words = split(remark, ' ');
          words.size() == 3 && words[0] == "count" && parse_number(words[2]))
        metrics[counter_key(words[1])] = parse_number(words[2]).value_or(0);
    }
    if (line.empty() || line.starts_with('#')) continue;

    std::string_view rest = line;
    for (std::size_t k = 1; k <= port.columns; ++k) {
      const std::size_t size =
          k < port.columns ? std::min(rest.find_first_of(" \t,"), rest.size()) : rest.size();
      const std::optional<double> value = parse_real(rest.substr(0, size));
      if (!value) fail(row_in_words(port));
      if (port.type == Port::Type::indices) {
        if (!(*value >= least_index && *value < none) || *value != std::floor(*value))
          fail(row_in_words(port));
        indices.push_back(*value < 0 ? none : static_cast<VertexId>(*value));
      } else {
        reals.push_back(*value);
      }
      rest.remove_prefix(std::min(rest.find_first_not_of(" \t,", size), rest.size()));
    }
  }
  const ArrayRef array = answer.array(port.array).value();
  port.type == Port::Type::indices ? array.assign(indices) : array.assign(reals);
}

}  // namespace tinbench
