#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "embedded/report_script.hpp"
#include "embedded/report_style.hpp"
#include "reports/colours.hpp"
#include "reports/csv_files.hpp"
#include "reports/document.hpp"
#include "reports/latex.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// Statuses and verdicts are shown as badges.
std::string cell_html(const std::string& text) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, text) > 0;
  };
  std::string_view tone;
  if (is_one_of({"ok", "passed", "held", "faster", "same", "fixed"})) tone = "good";
  if (is_one_of({"wrong", "crashed", "timeout", "not held", "slower", "failed", "regressed"}))
    tone = "bad";
  if (is_one_of({"skipped", "refused", "known", "new", "unclear", "inconclusive", "not measured",
                 "not comparable"}))
    tone = "unsure";
  return tone.empty() ? escape_xml(text) : fmt::format(R"(<span class="{}">{}</span>)", tone, text);
}

std::string html(const Document::Heading& heading) {
  return "<h2>" + escape_xml(heading.text) + "</h2>\n";
}
std::string html(const Document::Paragraph& paragraph) {
  return "<p>" + escape_xml(paragraph.text) + "</p>\n";
}
std::string html(const Document::Code& code) {
  return "<pre>" + escape_xml(code.text) + "</pre>\n";
}

std::string download_links(const Table& table, const std::string& name) {
  return fmt::format(
      R"(<p class="downloads"><a download="{0}.csv" href="data:text/csv;base64,{1}">CSV</a> <a download="{0}.tex" href="data:text/plain;base64,{2}">LaTeX</a></p>)"
      "\n",
      name, base64(to_csv(table)), base64(to_latex(table)));
}

/// The hash by which the page allows its own script, and no other.
std::string script_hash() {
  std::string bytes;
  for (std::size_t at = 0; at < embedded::report_script_sha256.size(); at += 2)
    bytes += static_cast<char>(
        std::stoi(std::string(embedded::report_script_sha256.substr(at, 2)), nullptr, 16));
  return base64(bytes);
}

std::string html(const Table& table) {
  // Runs of rows for one dataset go under a heading, which leaves room for the other columns.
  const bool grouped = table.head.size() > 4 && table.head[0] == "Dataset";
  const std::size_t first = grouped ? 1 : 0;
  std::vector<std::string_view> classes;
  std::string text = R"(<div class="scroll"><table><tr>)";
  for (std::size_t i = 0; i < table.head.size(); ++i) {
    classes.emplace_back(is_numeric_column(table, i) ? R"( class="number")" : "");
    if (i >= first) text += fmt::format("<th{}>{}</th>", classes[i], escape_xml(table.head[i]));
  }
  std::string group;
  for (const auto& row : table.rows) {
    if (grouped && !row.empty() && std::exchange(group, row[0]) != row[0]) {
      text += fmt::format(R"(</tr><tr><td class="group" colspan="{}">{}</td>)", classes.size() - 1,
                          escape_xml(group));
    }
    text += "</tr>\n<tr>";
    for (std::size_t i = first; i < row.size() && i < classes.size(); ++i) {
      const std::string_view style =
          classes[i].empty() && row[i].size() < 24 ? R"( class="short")" : classes[i];
      text += fmt::format("<td{}>{}</td>", style, cell_html(row[i]));
    }
  }
  return text + "</tr></table></div>\n";
}

std::string legend(const Image& image) {
  if (image.ramp.empty()) return "";
  std::string stops;
  for (int i = 0; i <= 4; ++i) stops += "," + css(ramp_colour(image.ramp, i / 4.0));
  return fmt::format(
      R"x(<div class="legend">{}<span style="background:linear-gradient(90deg{})"></span>{}</div>)x",
      format_number(image.low), stops, format_number(image.high));
}

std::string html(const Document::Gallery& gallery) {
  if (gallery.figures.empty() && gallery.images.empty()) return "";
  std::string text = gallery.small ? R"(<div class="gallery small">)" : R"(<div class="gallery">)";
  for (const Document::Figure& figure : gallery.figures) {
    text += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", figure.svg,
                        escape_xml(figure.caption));
  }
  for (const Image& image : gallery.images) {
    text += fmt::format(
        R"(<figure><img alt="{0}" src="data:image/{3};base64,{1}">{2}<figcaption>{0}</figcaption></figure>)",
        escape_xml(image.caption), escape_xml(image.svg.empty() ? image.png : image.svg),
        legend(image), image.svg.empty() ? "png" : "svg+xml");
  }
  return text + "</div>\n";
}

}  // namespace

std::string to_html(const Document& document) {
  std::string page =
      fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{4}'">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1><p class="subtitle">{2}</p><div class="verdict{3}">)",
                  escape_xml(document.title), embedded::report_style, escape_xml(document.subtitle),
                  document.failed ? " failed" : "", script_hash());
  for (const std::string& sentence : document.verdict) page += html(Document::Paragraph{sentence});
  page += "</div>\n" + html(document.lead);
  const std::vector<std::string> names = document.table_names();
  auto name = names.begin();
  for (const Document::Block& block : document.blocks) {
    page += std::visit([](const auto& content) { return html(content); }, block.content);
    if (const auto* table = std::get_if<Table>(&block.content))
      page += download_links(*table, *name++);
  }
  return fmt::format("{}<script>{}</script></body></html>\n", page, embedded::report_script);
}

}  // namespace tinbench::reports
