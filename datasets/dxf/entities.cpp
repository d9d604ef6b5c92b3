#include "datasets/dxf/entities.hpp"

#include <fmt/core.h>

#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::dxf {
namespace {

constexpr std::string_view binary_mark("AutoCAD Binary DXF\r\n\x1a\0", 22);

/// The bytes that a group's number takes in a binary file; 0 for text. Reals take -8.
int number_size(int code) {
  struct Range {
    int first;
    int last;
    int size;
  };
  for (const Range range : {Range{10, 59, -8},
                            {60, 79, 2},
                            {90, 99, 4},
                            {110, 149, -8},
                            {160, 169, 8},
                            {170, 179, 2},
                            {210, 239, -8},
                            {270, 289, 2},
                            {290, 299, 1},
                            {370, 389, 2},
                            {400, 409, 2},
                            {420, 429, 4},
                            {440, 459, 4},
                            {460, 469, -8},
                            {1010, 1059, -8},
                            {1060, 1070, 2},
                            {1071, 1071, 4}}) {
    if (code <= range.last) return code >= range.first ? range.size : 0;
  }
  return 0;
}

}  // namespace

const Group* Entity::find(int code) const {
  const auto found = std::ranges::find(groups, code, &Group::code);
  return found != groups.end() ? &*found : nullptr;
}

double Entity::number(int code, double otherwise) const {
  const Group* group = find(code);
  return group != nullptr ? group->number : otherwise;
}

int Entity::integer(int code) const {
  const double value = number(code);
  return std::abs(value) < 2e9 ? static_cast<int>(value) : 0;
}

std::string_view Entity::text(int code) const {
  const Group* group = find(code);
  return group != nullptr ? group->text : "";
}

std::vector<Point3> Entity::points(int code) const {
  std::vector<Point3> found;
  for (const Group& group : groups) {
    if (group.code == code) found.push_back({group.number, 0, 0});
    if (group.code == code + 10 && !found.empty()) found.back().y = group.number;
    if (group.code == code + 20 && !found.empty()) found.back().z = group.number;
  }
  return found;
}

std::vector<double> Entity::numbers(int code) const {
  std::vector<double> found;
  for (const Group& group : groups) {
    if (group.code == code) found.push_back(group.number);
  }
  return found;
}

EntityReader::EntityReader(std::string bytes, const std::string& file)
    : file_(file),
      binary_(bytes.starts_with(binary_mark)),
      bytes_(binary_ ? std::move(bytes) : decode_text(std::move(bytes), file)),
      rest_(bytes_) {
  if (rest_.starts_with("AC10")) throw_input_error(file, "this is a DWG drawing; save it as DXF");
  if (binary_) rest_.remove_prefix(binary_mark.size());
  // Before release 13, a code took one byte.
  has_short_codes_ = rest_.size() > 1 && rest_[1] == 'S';
  while (!binary_ && rest_.starts_with('\n')) take_line();
  advance();
  if (ahead_.code != 0) fail(line_, "this is no DXF drawing: it does not start with a section");
}

void EntityReader::fail(std::size_t line, std::string_view cause) const {
  if (binary_) throw_input_error(file_, fmt::format("byte {}: {}", line, cause));
  throw_input_error(file_, line, cause);
}

std::string_view EntityReader::take(std::size_t size) {
  if (size > rest_.size()) fail(line_, "the drawing ends before its EOF; it is truncated");
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return taken;
}

std::string_view EntityReader::take_line() {
  ++line_;
  const std::size_t end = rest_.find('\n');
  return trim(
      take(end != std::string_view::npos ? end + 1 : std::max<std::size_t>(rest_.size(), 1)));
}

void EntityReader::read_text_group() {
  const std::string_view word = take_line();
  const auto code = parse_integer(word);
  if (!code || *code < -5 || *code > 1071)
    fail(line_, "expected a group code, but found " + excerpt(word));
  ahead_ = {static_cast<int>(*code), take_line()};
  // Only these groups are ever used as numbers.
  if (number_size(ahead_.code) == 0 || ahead_.code > 239) return;
  const auto number = parse_number(ahead_.text);
  if (!number)
    fail(line_, fmt::format("group {} is {}, not a number", *code, excerpt(ahead_.text)));
  ahead_.number = *number;
}

void EntityReader::read_binary_group() {
  line_ = bytes_.size() - rest_.size();
  int code = has_short_codes_ ? peek<std::uint8_t>(take(1), 0) : 255;
  if (code == 255) code = peek<std::uint16_t>(take(2), 0);
  ahead_ = {code};
  switch (number_size(code)) {
    case -8: ahead_.number = peek<double>(take(8), 0); break;
    case 8: take(8); break;
    case 4: ahead_.number = peek<std::int32_t>(take(4), 0); break;
    case 2: ahead_.number = peek<std::int16_t>(take(2), 0); break;
    case 1: take(1); break;
    default:
      if ((code >= 310 && code <= 319) || code == 1004) {
        take(peek<std::uint8_t>(take(1), 0));
      } else {
        ahead_.text = take(rest_.find('\0'));
        take(1);
      }
  }
}

void EntityReader::advance() {
  for (ahead_.code = 999; ahead_.code == 999;) {
    binary_ ? read_binary_group() : read_text_group();
    if (ahead_.code == 999 && comments_.size() < 4096) comments_ += ahead_.text;
  }
}

Entity EntityReader::next_alone() {
  Entity entity{ahead_.text, line_};
  if (entity.type == "EOF") return entity;
  // Some programs leave out the EOF.
  if (entity.type == "ENDSEC" && rest_.find_first_not_of(" \n") == std::string_view::npos) {
    ahead_ = {0, "EOF"};
    return entity;
  }
  bool is_embedded = false;
  for (advance(); ahead_.code != 0; advance()) {
    is_embedded = is_embedded || ahead_.code == 101;
    if (!is_embedded && ahead_.code <= 239) entity.groups.push_back(ahead_);
  }
  return entity;
}

Entity EntityReader::next() {
  Entity entity = next_alone();
  while (ahead_.text == "VERTEX" || ahead_.text == "ATTRIB")
    entity.children.push_back(next_alone());
  if (ahead_.text == "SEQEND") next_alone();
  return entity;
}

}  // namespace tinbench::dxf
