#include "terrain/reporting/publish.hpp"

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "reports/csv_files.hpp"
#include "reports/latex.hpp"
#include "reports/report.hpp"

namespace tinbench {

using reports::Results;

namespace {

void write_figures(const reports::Document::Gallery& gallery, const std::string& folder) {
  for (const reports::Document::Figure& figure : gallery.figures) {
    if (!figure.file.empty()) write_file(folder + "/" + figure.file, figure.svg);
    const auto write_for_papers = [&](const auto* data) {
      if (data == nullptr) return;
      make_folder(folder + "/figures");
      write_file(folder + "/figures/" + figure.stem() + ".csv", reports::to_csv(*data));
      write_file(folder + "/figures/" + figure.stem() + ".tex", reports::to_latex(*data));
    };
    write_for_papers(std::get_if<reports::Chart>(&figure.data));
    write_for_papers(std::get_if<reports::Bars>(&figure.data));
  }
}

}  // namespace

Results read_results(const std::string& path) {
  const std::string text = read_text(path);
  try {
    return reports::results_from_json(text);
  } catch (const std::runtime_error& error) {
    throw_input_error(path, error.what());
  }
}

Reply write_document(const reports::Document& document, const std::string& folder, int status) {
  make_folder(folder);
  const std::vector<std::string> names = document.table_names();
  auto name = names.begin();
  for (const auto& block : document.blocks) {
    if (const auto* table = std::get_if<reports::Table>(&block.content)) {
      make_folder(folder + "/tables");
      const std::string stem = folder + "/tables/" + *name++;
      write_file(stem + ".csv", reports::to_csv(*table));
      write_file(stem + ".tex", reports::to_latex(*table));
    }
    if (const auto* gallery = std::get_if<reports::Document::Gallery>(&block.content))
      write_figures(*gallery, folder);
  }
  write_figures(document.lead, folder);
  write_file(folder + "/report.tex", reports::to_latex(document));
  write_file(folder + "/report.md", reports::to_markdown(document));
  write_file(folder + "/report.html", reports::to_html(document));
  return {status, reports::to_terminal(document), folder + "/report.html"};
}

Reply publish(const Results& results, const std::string& folder, int status) {
  make_folder(folder);
  write_file(folder + "/results.json", reports::to_json(results));
  write_file(folder + "/results.csv", reports::to_csv(results));
  write_file(folder + "/junit.xml", reports::to_junit(results));
  write_file(folder + "/benchmark.json", reports::to_benchmark_json(results));
  return write_document(reports::make_report(results), folder, status);
}

}  // namespace tinbench
