#include "datasets/text/dialect.hpp"

#include <algorithm>
#include <array>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::text {
namespace {

/// A spreadsheet's error value also starts with '#', but stands for a number that is missing.
bool starts_remark(std::string_view text) {
  constexpr std::array errors{"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",  "#NAME?",
                              "#NUM!",  "#NULL!",  "#SPILL!", "#CALC!", "#NV;",
                              "#WERT!", "#BEZUG!", "#ZAHL!"};
  return text.starts_with('#') &&
         std::ranges::none_of(errors, [&](const char* error) { return text.starts_with(error); });
}

constexpr std::size_t npos = std::string_view::npos;
/// No-break spaces, in UTF-8 and in the Windows code pages, and a stray byte-order mark.
constexpr std::array<std::string_view, 4> odd_spaces{"\xc2\xa0", "\xe2\x80\xaf", "\xa0",
                                                     "\xef\xbb\xbf"};

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

/// Removes marks that split the leading digits into groups of three; false if they do not.
bool ungroup(std::string& number, char mark) {
  const std::size_t first = number.find(mark);
  if (first == npos) return true;
  const std::size_t start = number.find_first_not_of("+-");
  const std::size_t end =
      std::min(number.find_first_not_of(std::string("0123456789") + mark, start), number.size());
  if (first <= start || first > start + 3 || number[start] == '0' || number.rfind(mark) >= end ||
      (end - first) % 4 != 0) {
    return false;
  }
  for (std::size_t i = first; i < end; ++i) {
    if ((number[i] == mark) != ((i - first) % 4 == 0)) return false;
  }
  std::erase(number, mark);
  return true;
}

struct Tally {
  long score = 0;
  Row first_with_comma;
};

Tally tally(std::string_view text, Dialect dialect, int rows) {
  Tally result;
  RowReader reader(text, dialect);
  for (Row row; rows > 0 && reader.read(row);) {
    if (row.is_comment) continue;
    --rows;
    const auto numbers = std::ranges::count_if(
        row.fields, [&](std::string_view field) { return dialect.number(field).has_value(); });
    if (numbers >= 2)
      result.score += 1000 + 8 * std::min(numbers, 4L) - (std::ssize(row.fields) > numbers ? 1 : 0);
    if (numbers >= 2 && result.first_with_comma.line == 0 && row.text.find(',') != npos) {
      result.first_with_comma = row;
    }
  }
  return result;
}

}  // namespace

std::optional<double> Dialect::number(std::string_view field) const {
  if (decimal == '.' && !grouped) {
    if (const auto plain = parse_number(field)) return plain;
  }
  std::string text(field);
  for (const std::string_view space : odd_spaces) replace_all(text, space, " ");
  text = std::string(trim(text));
  replace_all(text, "\xe2\x88\x92", "-");
  replace_all(text, "\xe2\x80\x99", "'");
  const char other = decimal == '.' ? ',' : '.';
  if (!ungroup(text, ' ') || !ungroup(text, '\'')) return std::nullopt;
  if (grouped ? !ungroup(text, other) : text.find(other) != npos) return std::nullopt;
  std::ranges::replace(text, decimal, '.');
  if (text.find('.') != npos) std::ranges::replace(text, 'D', 'e');
  return parse_number(text);
}

bool RowReader::read(Row& row) {
  while (!rest_.empty()) {
    const char* start = rest_.data();
    row.line = line_;
    rest_.remove_prefix(
        std::min(rest_.find_first_not_of(dialect_.separator == '\t' ? " " : " \t"), rest_.size()));
    const std::string_view opening = rest_.substr(rest_.starts_with('"') ? 1 : 0);
    row.is_comment = starts_remark(opening) || opening.starts_with("//") ||
                     opening.starts_with('%') || opening.starts_with('!');
    if (dialect_.hash_labels && opening.size() > 1 && opening[1] >= '0' && opening[1] <= '9')
      row.is_comment = false;
    if (row.is_comment && !rest_.starts_with('"')) {
      rest_.remove_prefix(std::min(rest_.find_first_not_of("#/%!"), rest_.size()));
    }
    split_fields(row);
    row.text = {start, rest_.data()};
    skip_line(rest_.empty() ? 0 : 1);
    while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
    if (!row.fields.empty()) return true;
  }
  return false;
}

void RowReader::split_fields(Row& row) {
  const bool spaces = dialect_.separator == ' ';
  const auto ends_field = [&](char c) {
    return c == '\n' || c == dialect_.separator || (spaces && c == '\t');
  };
  row.fields.clear();
  for (std::size_t at = 0;; ++at) {
    while (at < rest_.size() && (rest_[at] == ' ' || (spaces && rest_[at] == '\t'))) ++at;
    std::size_t end = at;
    const bool opens_quote = at < rest_.size() && rest_[at] == '"';
    std::size_t close = opens_quote ? rest_.find('"', at + 1) : npos;
    while (close != npos && rest_.substr(close).starts_with("\"\""))
      close = rest_.find('"', close + 2);
    // A quote that does not close at the end of a field is just a character, such as an inch mark.
    if (close != npos &&
        (close + 1 == rest_.size() || ends_field(rest_[close + 1]) || rest_[close + 1] == ' ')) {
      row.fields.push_back(trim(rest_.substr(at + 1, close - at - 1)));
      line_ += std::ranges::count(rest_.substr(at, close - at), '\n');
      for (end = close; end < rest_.size() && !ends_field(rest_[end]);) ++end;
    } else {
      while (end < rest_.size() && !ends_field(rest_[end])) ++end;
      const std::string_view field = rest_.substr(at, end - at);
      const std::size_t remark = spaces && starts_remark(field) ? 0 : field.find(" # ");
      row.fields.push_back(trim(field.substr(0, remark)));
      if (remark != npos) end = std::min(rest_.find('\n', at), rest_.size());
    }
    at = end;
    if (at == rest_.size() || rest_[at] == '\n') {
      rest_.remove_prefix(at);
      return;
    }
  }
}

std::string unescaped(std::string_view field) {
  std::string text(field);
  for (std::size_t at = 0; (at = text.find("\"\"", at)) != std::string::npos; ++at)
    text.erase(at, 1);
  return text;
}

Dialect detect_dialect(std::string_view text, char decimal, std::string_view file) {
  constexpr int sample_rows = 200;
  const std::string_view sample = text.substr(0, std::size_t{1} << 20);
  Dialect best{.decimal = decimal != 0 ? decimal : '.'};
  long best_score = 0;
  // The first of equals wins, so plainer readings come first.
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    if (separator != ' ' && sample.find(separator) == npos) continue;
    for (const auto& [mark, grouped] :
         {std::pair('.', false), {',', false}, {'.', true}, {',', true}}) {
      if (decimal != 0 ? mark != decimal : (mark == ',' || grouped) && sample.find(',') == npos)
        continue;
      const long score = tally(sample, {separator, mark, grouped}, sample_rows).score;
      if (score > best_score) best = {separator, mark, grouped};
      best_score = std::max(best_score, score);
    }
  }
  if (best.decimal == ',' && decimal == 0) {
    const Tally as_decimals = tally(text, best, 100 * sample_rows);
    if (tally(text, {best.separator, '.', true}, 100 * sample_rows).score == as_decimals.score) {
      throw_input_error(
          file, as_decimals.first_with_comma.line,
          "the commas in " + excerpt(as_decimals.first_with_comma.text) +
              " could be decimal marks or group thousands; say which with --decimal comma or "
              "--decimal point");
    }
  }
  return best;
}

}  // namespace tinbench::text
