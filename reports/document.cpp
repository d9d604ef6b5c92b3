#include "reports/document.hpp"

#include <algorithm>

#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// A file name from a title, numbered if it is among those `taken`, to which it is added.
std::string file_stem(const std::string& title, std::vector<std::string>& taken) {
  std::string name;
  for (const char c : title) {
    const bool plain = std::isalnum(static_cast<unsigned char>(c)) != 0;
    if (plain || (!name.empty() && name.back() != '-'))
      name += plain ? static_cast<char>(std::tolower(c)) : '-';
  }
  name = name.substr(0, std::min<std::size_t>(name.find_last_not_of('-') + 1, 80));
  if (name.empty()) name = "untitled";
  taken.push_back(name);
  const auto copies = std::ranges::count(taken, name);
  return copies > 1 ? fmt::format("{}.{}", name, copies) : name;
}

std::string markdown_table(const Table& table) {
  const auto row_text = [](const std::vector<std::string>& row) {
    std::string text = "|";
    for (const std::string& cell : row) text += " " + escape_markdown(cell) + " |";
    return text + "\n";
  };
  std::string text = row_text(table.head) + "|";
  for (std::size_t i = 0; i < table.head.size(); ++i)
    text += is_numeric_column(table, i) ? "--:|" : "---|";
  text += '\n';
  for (const auto& row : table.rows) text += row_text(row);
  return text;
}

}  // namespace

Document::Figure Document::figure(const Chart& chart) {
  return {render(chart), file_stem(chart.title, files_) + ".svg", "", chart};
}

Document::Figure Document::figure(const Bars& bars, const std::string& name,
                                  const std::string& caption) {
  return {
      render(bars),
      file_stem(name.empty() ? bars.title.substr(0, bars.title.find(':')) : name, files_) + ".svg",
      caption, bars};
}

std::vector<std::string> Document::table_names() const {
  std::vector<std::string> taken;
  std::vector<std::string> names;
  const std::string* heading = &title;
  for (const Block& block : blocks) {
    if (const auto* next = std::get_if<Heading>(&block.content)) heading = &next->text;
    if (std::holds_alternative<Table>(block.content)) names.push_back(file_stem(*heading, taken));
  }
  return names;
}

void Document::add_section(const Section& section) {
  Gallery charts;
  for (const FlameGraph& graph : section.flames)
    charts.figures.push_back({render(graph), file_stem(graph.title, files_) + ".svg", ""});
  for (const Bars& bars : section.bars) charts.figures.push_back(figure(bars));
  for (const Chart& chart : section.charts) charts.figures.push_back(figure(chart));
  if (section.leads && lead.figures.empty() && !charts.figures.empty()) {
    lead.figures.push_back(charts.figures.front());
    charts.figures.erase(charts.figures.begin());
    if (section.tables.empty() && !section.paragraphs.empty())
      lead.figures[0].caption = section.paragraphs[0];
    if (section.tables.empty() && charts.figures.empty()) return;
  }
  const bool brief = (!section.tables.empty() || !section.notes.empty()) && !section.is_detail;
  add(Heading{section.title}, brief);
  for (const std::string& paragraph : section.paragraphs) add(Paragraph{paragraph});
  for (const Table& table : section.tables) add(table, brief);
  for (const std::string& note : section.notes) add(Paragraph{note}, brief);
  add(charts);
  add(Gallery{.images = section.images,
              .small = section.images.size() > 2 && section.images[0].svg.empty()});
}

bool is_numeric_column(const Table& table, std::size_t column) {
  const auto is_number = [&](const auto& row) {
    return column < row.size() && row[column].find_first_of("0123456789+-") == 0;
  };
  // A status may stand in place of a figure.
  const auto is_blank = [&](const auto& row) {
    return column >= row.size() || row[column].empty() ||
           std::ranges::count(std::array{"wrong", "crashed", "timeout", "skipped", "refused"},
                              row[column]) > 0;
  };
  return column > 0 && std::ranges::any_of(table.rows, is_number) &&
         std::ranges::all_of(table.rows,
                             [&](const auto& row) { return is_number(row) || is_blank(row); });
}

std::string to_terminal(const Table& table) {
  constexpr std::size_t widest = 64;
  std::vector<std::vector<std::string>> rows{table.head};
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  std::vector<std::size_t> widths(table.head.size());
  for (auto& row : rows) {
    row.resize(widths.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = i + 1 < row.size() ? shorten(printable(row[i]), widest) : printable(row[i]);
      widths[i] = std::max(widths[i], text_width(row[i]));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - text_width(row[i]), ' ');
      text += is_numeric_column(table, i) ? padding + row[i] : row[i] + padding;
      text += "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string to_terminal(const Document& document) {
  std::string text;
  for (const auto& [content, brief] : document.blocks) {
    if (!brief) continue;
    if (const auto* heading = std::get_if<Document::Heading>(&content))
      text += printable(heading->text) + "\n";
    if (const auto* table = std::get_if<Table>(&content)) text += to_terminal(*table) + "\n";
    if (const auto* paragraph = std::get_if<Document::Paragraph>(&content))
      text += printable(paragraph->text) + "\n\n";
  }
  for (const std::string& sentence : document.verdict) text += printable(sentence) + "\n";
  return text;
}

std::string to_markdown(const Document& document) {
  std::string text = "## " + escape_markdown(document.title) + "\n\n";
  for (const std::string& sentence : document.verdict) text += escape_markdown(sentence) + "\n\n";
  for (const auto& [content, brief] : document.blocks) {
    if (!brief) continue;
    if (const auto* heading = std::get_if<Document::Heading>(&content))
      text += "### " + escape_markdown(heading->text) + "\n\n";
    if (const auto* table = std::get_if<Table>(&content)) text += markdown_table(*table) + "\n";
    if (const auto* paragraph = std::get_if<Document::Paragraph>(&content))
      text += escape_markdown(paragraph->text) + "\n\n";
  }
  return text + escape_markdown(document.subtitle) + "\n";
}

}  // namespace tinbench::reports
