// The spelling of a table of indices.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "datasets/io/input.hpp"
#include "datasets/meshes/index_table.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

class IndexScanner {
 public:
  IndexScanner(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  IndexRows run() && {
    if (trim(text_).starts_with('{')) return std::move(*this).read_list(list_in_object());
    skip_titles();
    if (at_ == text_.size()) fail("expected the indices of triangles, but it holds no number");
    if (text_[at_] == '[' &&
        text_.find_first_not_of(" \t\n", at_ + 1) == text_.find_first_of("[(", at_ + 1))
      return std::move(*this).read_list(at_);
    table_.may_have_header = text_.substr(at_, 3) == "0,1" || text_.substr(at_, 3) == "0\t1" ||
                             text_.substr(at_, 3) == "0;1";
    int depth = 0;
    while (at_ < text_.size()) {
      const char c = step(depth);
      if (depth == 0 && c == '\n') end_row();
    }
    if (depth != 0) fail("a bracket is not closed; the file is truncated");
    end_row();
    return std::move(table_);
  }

 private:
  static constexpr std::string_view gaps = " \t\r\n,;\"[]()#";

  [[noreturn]] void fail(std::string_view cause) const { throw_input_error(file_, line_, cause); }

  [[nodiscard]] std::size_t list_in_object() const {
    for (const std::string_view key : split("triangles simplices faces cells indices", ' ')) {
      const std::size_t at = text_.find(fmt::format("\"{}\"", key));
      if (at == std::string_view::npos) continue;
      const std::size_t list = text_.find_first_not_of(" \t\r\n:", at + key.size() + 2);
      if (list != std::string_view::npos && text_[list] == '[') return list;
    }
    fail(R"(expected a list under "triangles", "simplices", "faces", "cells" or "indices")");
  }

  [[nodiscard]] std::string_view word_at(std::size_t at) const {
    return text_.substr(at, text_.find_first_of(gaps, at + 1) - at);
  }

  /// A spreadsheet's errors, such as #REF!, start as comments do.
  [[nodiscard]] bool is_at_comment() const {
    if (text_[at_] != '#') return false;
    const std::string_view word = word_at(at_);
    return word != "#N/A" && !word.ends_with('!') && !word.ends_with('?');
  }

  void move_to(std::size_t at) {
    at = std::min(at, text_.size());
    line_ += std::ranges::count(text_.substr(at_, at - at_), '\n');
    at_ = at;
  }

  /// Passes comments and the lines at the top that hold no number, and a name before a list.
  void skip_titles() {
    for (move_to(text_.find_first_not_of(" \t\n")); at_ < text_.size();
         move_to(text_.find_first_not_of(" \t\n", text_.find('\n', at_)))) {
      const std::string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
      if (is_at_comment() || line.starts_with('%')) continue;
      if (const std::size_t list = line.find('['); list < line.find_first_of("0123456789"))
        return move_to(at_ + list);
      for (std::size_t at = 0; (at = line.find_first_not_of(gaps, at)) != std::string_view::npos;) {
        const std::string_view word = line.substr(at, line.find_first_of(gaps, at) - at);
        if (parse_number(word)) return;
        at += word.size();
      }
    }
  }

  /// One list, and nothing of what follows it.
  IndexRows read_list(std::size_t start) && {
    move_to(start);
    int depth = 0;
    do {
      if (at_ == text_.size()) fail("the list is not closed; the file is truncated");
      step(depth);
    } while (depth > 0);
    return std::move(table_);
  }

  /// Takes a number, a comment or one other character, and returns its first character.
  char step(int& depth) {
    const char c = text_[at_];
    if (is_at_comment()) {
      move_to(text_.find('\n', at_));
    } else if (c == '#' || gaps.find(c) == std::string_view::npos) {
      read_number();
    } else {
      if (c == '[' || c == '(') ++depth;
      if (c == ']' || c == ')') --depth;
      if (c == ']' || c == ')') end_row();
      move_to(at_ + 1);
    }
    return c;
  }

  void read_number() {
    const std::string_view word = word_at(at_);
    const double value = parse_number(word).value_or(no_value);
    if (!(std::abs(value) < 0x1p53) || value != std::floor(value))
      fail(fmt::format("expected the indices of triangles, but found {}", excerpt(word)));
    if (table_.numbers.size() == row_begin_) row_line_ = line_;
    table_.numbers.push_back(static_cast<std::int64_t>(value));
    at_ += word.size();
  }

  void end_row() {
    const std::size_t end = table_.numbers.size();
    if (end > row_begin_) table_.rows.push_back({row_begin_, end - row_begin_, row_line_});
    row_begin_ = end;
  }

  std::string_view text_;
  const std::string& file_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t row_begin_ = 0;
  std::size_t row_line_ = 0;
  IndexRows table_;
};

}  // namespace

IndexRows parse_index_rows(std::string_view text, const std::string& file) {
  return IndexScanner(text, file).run();
}

}  // namespace tinbench
