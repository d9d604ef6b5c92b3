#include "reports/latex.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <utility>

#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// Takes a character from the front of valid UTF-8.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t size = lead < 0x80 ? 1 : (lead < 0xe0 ? 2 : (lead < 0xf0 ? 3 : 4));
  char32_t code = size == 1 ? lead : lead & (0xffU >> (size + 1));
  for (std::size_t i = 1; i < size; ++i)
    code = code << 6 | (static_cast<unsigned char>(text[i]) & 0x3f);
  text.remove_prefix(size);
  return code;
}

/// Empty unless it is a Greek letter.
std::string greek_letter(char32_t code) {
  constexpr std::array small{"alpha", "beta", "gamma", "delta",    "epsilon", "zeta", "eta",
                             "theta", "iota", "kappa", "lambda",   "mu",      "nu",   "xi",
                             "",      "pi",   "rho",   "varsigma", "sigma",   "tau",  "upsilon",
                             "phi",   "chi",  "psi",   "omega"};
  constexpr std::string_view latin_twins = "AB  EZH IK MN O P  T  X  ";
  if (code == U'ο') return "o";
  if (code >= U'α' && code <= U'ω') return fmt::format("$\\{}$", small[code - U'α']);
  if (code < U'Α' || code > U'Ω' || code == U'Ρ' + 1) return "";
  if (latin_twins[code - U'Α'] != ' ') return {latin_twins[code - U'Α']};
  const std::string_view name = small[code - U'Α'];
  return fmt::format("$\\{}{}$", static_cast<char>(std::toupper(name[0])), name.substr(1));
}

std::string latex_character(char32_t code, std::string_view bytes) {
  static const std::map<char32_t, std::string_view> commands{{'\\', R"($\backslash$)"},
                                                             {'~', R"($\sim$)"},
                                                             {'^', R"(\^{})"},
                                                             {'<', "$<$"},
                                                             {'>', "$>$"},
                                                             {'|', "$|$"},
                                                             {'[', "{[}"},
                                                             {']', "{]}"},
                                                             {'*', "{*}"},
                                                             {'$', R"({\char36})"},
                                                             {'{', R"($\{$)"},
                                                             {'}', R"($\}$)"},
                                                             {'"', "''"},
                                                             {'`', "{}`"},
                                                             {U'×', R"($\times$)"},
                                                             {U'µ', R"($\mu$)"},
                                                             {U'²', "$^2$"},
                                                             {U'³', "$^3$"},
                                                             {U'°', R"($^\circ$)"},
                                                             {U'±', R"($\pm$)"},
                                                             {U'·', R"($\cdot$)"},
                                                             {U'≤', R"($\le$)"},
                                                             {U'≥', R"($\ge$)"},
                                                             {U'−', "$-$"},
                                                             {U'→', R"($\to$)"},
                                                             {U'…', R"(\ldots{})"}};
  constexpr std::u32string_view not_in_ot1 = U"ÐðÞþ÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
  if (const auto command = commands.find(code); command != commands.end())
    return std::string(command->second);
  if (code < 0x80) return (bytes.find_first_of("&%#_") == 0 ? "\\" : "") + std::string(bytes);
  if ((code >= U'À' && code <= U'ſ' && not_in_ot1.find(code) == std::u32string_view::npos) ||
      std::u32string_view(U"–—‘’“”").find(code) != std::u32string_view::npos)
    return std::string(bytes);
  const std::string letter = greek_letter(code);
  return letter.empty() ? fmt::format("U+{:04X}", static_cast<unsigned>(code)) : letter;
}

std::string latex_figures(const Document::Gallery& gallery) {
  std::string text;
  for (const Document::Figure& figure : gallery.figures) {
    if (figure.data.index() != 0)
      text += fmt::format("\\input{{figures/{}.tex}}\n\n{{\\footnotesize {}\\par}}\\bigskip\n\n",
                          figure.stem(), latex_text(figure.caption));
  }
  return text;
}

}  // namespace

std::string latex_text(std::string_view text, bool may_break) {
  constexpr std::size_t longest_run = 14;
  const std::string valid = printable(text);
  std::string safe;
  std::size_t run = 0;
  for (std::string_view rest = valid; !rest.empty();) {
    const std::string_view before = rest;
    const char32_t code = take_character(rest);
    const std::string piece = latex_character(code, before.substr(0, before.size() - rest.size()));
    // Two hyphens would join into a dash.
    safe += before.starts_with("--") ? "-{}" : piece;
    const bool is_code = piece.starts_with("U+");
    run = code == ' ' ? 0 : run + 1;
    if (may_break && !rest.empty() && rest[0] != ' ' &&
        (run >= longest_run || is_code || before.find_first_of(":/=_") == 0)) {
      safe += R"(\allowbreak{})";
      run = 0;
    }
  }
  return safe;
}

std::string to_latex(const Document& document) {
  std::string text = fmt::format(R"(\documentclass{{article}}
\usepackage{{booktabs,pgfplots}}
\pgfplotsset{{compat=1.16}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{6pt}}
\raggedright\raggedbottom
\begin{{document}}
\section*{{{}}}
)",
                                 latex_text(document.title, true));
  for (const std::string& sentence : document.verdict) text += latex_text(sentence, true) + "\n\n";
  text += latex_figures(document.lead);
  const std::vector<std::string> names = document.table_names();
  auto name = names.begin();
  std::string heading;
  for (const auto& [content, brief] : document.blocks) {
    std::string part;
    if (const auto* next = std::get_if<Document::Heading>(&content))
      heading = fmt::format("\\subsection*{{{}}}\n", latex_text(next->text, true));
    if (const auto* paragraph = std::get_if<Document::Paragraph>(&content))
      heading += latex_text(paragraph->text, true) + "\n\n";
    if (std::holds_alternative<Table>(content))
      part = fmt::format("\\input{{tables/{}.tex}}\n\n", *name++);
    if (const auto* gallery = std::get_if<Document::Gallery>(&content))
      part = latex_figures(*gallery);
    // A heading with only pictures under it is left out, and so are its paragraphs.
    if (!part.empty() || (brief && !heading.starts_with("\\subsection")))
      text += std::exchange(heading, "") + part;
  }
  return text + "\\end{document}\n";
}

}  // namespace tinbench::reports
