#pragma once

// Tables, charts and pictures as plain data. All text in them is plain text.

#include <limits>
#include <string>
#include <vector>

namespace tinbench::reports {

/// Stands for a figure that was not measured.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

struct Interval {
  double value = missing;
  double low = missing;
  double high = missing;
};

struct Table {
  std::vector<std::string> head;
  std::vector<std::vector<std::string>> rows;
};

struct Series {
  std::string name;
  std::string style = "line";  ///< "line", "steps", "dots", or "both".
  std::vector<double> x;
  std::vector<double> y;    ///< A missing value breaks the line.
  std::vector<double> low;  ///< Empty, or the ends of an interval at each point.
  std::vector<double> high;
  std::vector<std::string> labels;  ///< Empty, or a name for each point.

  void add(double at, double value) {
    x.push_back(at);
    y.push_back(value);
  }
};

struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool log_x = false;
  bool log_y = false;
  std::vector<Series> series;
  std::vector<double> levels;  ///< Horizontal guide lines.
  std::vector<double> marks;   ///< Vertical guide lines.
};

/// Horizontal bars in one panel per group, on a shared scale.
struct Bars {
  struct Bar {
    std::string group;
    std::string label;
    Interval size;
    std::string text;
    bool muted = false;
  };
  std::string title;
  double guide = missing;
  std::vector<Bar> bars;
  std::string axis;  ///< What the sizes are.
};

/// Call stacks with their cost on two sides, as shares of the base's whole cost.
struct FlameGraph {
  struct Frame {
    std::string name;
    int depth = 0;
    double width = 0;  ///< At least that of its callees together.
    double base = 0;   ///< With its callees.
    double head = 0;
  };
  std::string title;
  std::vector<Frame> frames;  ///< Each is followed by its callees; the first is the root.
};

/// A piece of a mesh, in a square 1000 units wide with y down.
struct Picture {
  std::string caption;
  std::vector<int> points;     ///< x, y pairs.
  std::vector<int> triangles;  ///< Triples of point indices.
  std::vector<int> shades;     ///< Per triangle: its height, from 0 to 255.
};

struct Image {
  std::string caption;
  std::string png;   ///< The PNG file, in base 64.
  std::string ramp;  ///< The name of its colour ramp, or empty for no legend.
  double low = missing;
  double high = missing;
  std::string
      svg;  ///< An SVG file in base 64, in place of the PNG. As an image, it can run no script.
};

/// A section of a report whose content was worked out when it was measured.
struct Section {
  std::string title;
  std::vector<std::string> paragraphs;
  std::vector<Table> tables;
  std::vector<Chart> charts;
  std::vector<Image> images;
  std::vector<Bars> bars;
  bool is_detail = false;  ///< It is left out of the terminal and of Markdown.
  std::vector<FlameGraph> flames;
  std::vector<std::string> notes;  ///< Paragraphs that are shown wherever the tables are.
  bool leads = false;  ///< Its first figure shows the report's findings, and so opens the page.
};

}  // namespace tinbench::reports
