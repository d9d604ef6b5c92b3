#pragma once

#include <variant>

#include "reports/exhibits.hpp"

namespace tinbench::reports {

/// A report's content, apart from its format.
struct Document {
  struct Heading {
    std::string text;
  };
  struct Paragraph {
    std::string text;
  };
  struct Code {
    std::string text;
  };
  struct Figure {
    std::string svg;
    std::string file;  ///< The name of a separate SVG file for it, or empty.
    std::string caption;
    std::variant<std::monostate, Chart, Bars> data;  ///< What it was drawn from, if it is a chart.

    [[nodiscard]] std::string stem() const { return file.substr(0, file.rfind('.')); }
  };
  /// Figures and images shown side by side.
  struct Gallery {
    std::vector<Figure> figures;
    std::vector<Image> images;
    bool small = false;
  };
  struct Block {
    std::variant<Heading, Paragraph, Code, Table, Gallery> content;
    bool brief;  ///< Also shown in the terminal and in Markdown.
  };

  std::string title;
  std::string subtitle;
  std::vector<std::string> verdict;
  bool failed = false;
  std::vector<Block> blocks;

  template <class Content>
  void add(Content content, bool brief = false) {
    blocks.push_back({std::move(content), brief});
  }
  Gallery lead;  ///< The figure that shows the findings, if there is one.

  /// The chart as a figure, with a file name made from its title.
  Figure figure(const Chart& chart);
  Figure figure(const Bars& bars, const std::string& name = "", const std::string& caption = "");
  /// Makes it the lead if there is none yet, and otherwise adds it to the gallery.
  void offer_lead(Figure drawn, Gallery& gallery) {
    (lead.figures.empty() ? lead : gallery).figures.push_back(std::move(drawn));
  }
  void add_section(const Section& section);
  /// A file name, without extension, for each table in turn: that of its heading.
  [[nodiscard]] std::vector<std::string> table_names() const;

 private:
  std::vector<std::string> files_;
};

/// Renders one self-contained HTML page.
std::string to_html(const Document& document);
std::string to_markdown(const Document& document);
std::string to_terminal(const Document& document);
std::string to_terminal(const Table& table);

/// Whether a column holds numbers, and so aligns to the right.
bool is_numeric_column(const Table& table, std::size_t column);

}  // namespace tinbench::reports
