#pragma once
// Tables and figures for a paper, all for pdflatex.

#include <string_view>

#include "reports/document.hpp"

namespace tinbench::reports {

/// Any text as LaTeX. A character that the standard fonts lack becomes its code, as in U+5C71.
/// With `may_break`, long words get places to break.
std::string latex_text(std::string_view text, bool may_break = false);

/// Needs the package booktabs, and a line of 12 cm. A table that is too wide or long for a page
/// becomes several, each with the columns that name its rows.
std::string to_latex(const Table& table);

// These need the package pgfplots. They fill the line, from 8 cm up, and use no colour.
std::string to_latex(const Chart& chart);
std::string to_latex(const Bars& bars);

/// A whole document, which includes tables/NAME.tex and figures/NAME.tex.
std::string to_latex(const Document& document);

}  // namespace tinbench::reports
