#include "datasets/text/tokens.hpp"

#include <fmt/core.h>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {

bool Tokens::is_space(char c) const {
  return c == ' ' || c == '\t' || c == '\r' ||
         (!separators_.empty() && separators_.find(c) != std::string_view::npos);
}

bool Tokens::at_line_end() {
  while (!rest_.empty() && is_space(rest_.front())) rest_.remove_prefix(1);
  return rest_.empty() || rest_.front() == '\n' || rest_.front() == '#';
}

bool Tokens::at_end() {
  while (at_line_end() && !rest_.empty()) skip_line();
  return rest_.empty();
}

void Tokens::skip_line() {
  const std::size_t end = rest_.find('\n');
  rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + 1);
  if (!rest_.empty()) ++line_;
}

std::string_view Tokens::peek() {
  if (at_end()) return {};
  const auto is_bracket = [](char c) { return c == '[' || c == ']'; };
  std::size_t size = 1;
  while (!is_bracket(rest_[0]) && size < rest_.size() && !is_space(rest_[size]) &&
         rest_[size] != '\n' && rest_[size] != '#' && !is_bracket(rest_[size])) {
    ++size;
  }
  return rest_.substr(0, size);
}

std::string_view Tokens::word(std::string_view what) {
  const std::string_view next = peek();
  if (next.empty()) fail(fmt::format("the file ends where {} should be; it is truncated", what));
  rest_.remove_prefix(next.size());
  return next;
}

void Tokens::expect(std::string_view keyword) {
  const std::string_view found = word(keyword);
  if (found != keyword) fail(fmt::format("expected '{}', but found {}", keyword, excerpt(found)));
}

void Tokens::stay_on_line(std::string_view what) {
  if (at_line_end()) fail(fmt::format("the line ends where {} should be", what));
}

std::int64_t Tokens::integer(std::string_view what) {
  const std::string_view text = word(what);
  const auto value = parse_integer(text);
  if (!value) fail(fmt::format("{} is {}, not a whole number", what, excerpt(text)));
  return *value;
}

double Tokens::number(std::string_view what) {
  const std::string_view text = word(what);
  const auto value = parse_number(text);
  if (!value) fail(fmt::format("{} is {}, not a number", what, excerpt(text)));
  if (!(std::abs(*value) <= max_coordinate))
    fail(fmt::format("{} {}", what, coordinate_fault(*value)));
  return *value;
}

Point Tokens::point() {
  const Point p{number("x"), number("y")};
  if (!is_valid_coordinate(p.x)) fail("x " + coordinate_fault(p.x));
  if (!is_valid_coordinate(p.y)) fail("y " + coordinate_fault(p.y));
  return p;
}

std::size_t Tokens::count(std::string_view what, std::size_t bytes_each) {
  const std::int64_t value = integer(what);
  if (value < 0) fail(fmt::format("{} is negative", what));
  if (bytes_each > 0 && static_cast<std::size_t>(value) > (rest_.size() + 1) / bytes_each) {
    fail(fmt::format("{} is {}, more than the file can hold; it is truncated or damaged", what,
                     value));
  }
  return value;
}

VertexId Tokens::index(std::size_t size, std::int64_t base) {
  const std::int64_t value = integer("a vertex index");
  if (value < base || static_cast<std::size_t>(value - base) >= size) {
    fail(fmt::format("vertex index {} is out of range: there are {} vertices, numbered from {}",
                     value, size, base));
  }
  return static_cast<VertexId>(value - base);
}

std::string_view Tokens::bytes(std::size_t size, std::string_view what) {
  if (size > rest_.size()) fail(fmt::format("the file ends within {}; it is truncated", what));
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return taken;
}

void Tokens::fail(std::string_view cause) const { throw_input_error(file_, line_, cause); }

}  // namespace tinbench
