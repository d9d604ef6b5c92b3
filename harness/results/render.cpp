#include "harness/results/render.hpp"

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "harness/results/history.hpp"
#include "harness/results/summary.hpp"
#include "platform/notes.hpp"
#include "reports/report.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;
using reports::Results;

/// A history's first line is whole JSON, and results.json starts with a brace alone.
bool is_history(const std::string& path) {
  if (extension_of(path) == ".jsonl") return true;
  const std::string text = read_text(path);
  return text.starts_with(R"({"cells":[],)") && text.find(R"("twin":{)") != std::string::npos;
}

/// Cells of the same module and dataset stay apart, under the name of their file.
void merge(Results& all, Results more, const std::string& path) {
  if (!all.twin.cases.empty() || !more.twin.cases.empty() || !all.sections.empty() ||
      !more.sections.empty()) {
    throw_input_error(path,
                      "only the results of `compare` can be merged; render this file by itself");
  }
  const bool clashes = std::ranges::any_of(more.cells, [&](const reports::Cell& cell) {
    return std::ranges::any_of(all.cells, [&](const reports::Cell& old) {
      return old.label() == cell.label() && old.dataset == cell.dataset;
    });
  });
  for (reports::Cell& cell : more.cells) {
    if (clashes) cell.dataset += " [" + path + "]";
    all.cells.push_back(cell);
  }
  for (const reports::DatasetInfo& data : more.datasets) {
    if (std::ranges::count(all.datasets, data.name, &reports::DatasetInfo::name) == 0)
      all.datasets.push_back(data);
  }
  for (const auto& [key, value] : more.machine) {
    if (all.machine[key] != value) all.machine[key] += fmt::format("; in {}: {}", path, value);
  }
  all.claims.insert(all.claims.end(), more.claims.begin(), more.claims.end());
  all.command += "; " + more.command;
  all.interrupted = all.interrupted || more.interrupted;
}

}  // namespace

Reply render_saved(std::vector<std::string> paths, std::string output) {
  for (std::string& path : paths) path += fs::is_directory(path) ? "/results.json" : "";

  const bool history = is_history(paths[0]);
  std::vector<Results> runs;
  for (const std::string& path : paths) {
    const std::vector<Results> more =
        history ? read_history(path) : std::vector{read_results(path)};
    runs.insert(runs.end(), more.begin(), more.end());
  }
  Results& results = runs[0];
  for (std::size_t i = 1; !history && i < runs.size(); ++i) merge(results, runs[i], paths[i]);
  if (results.verdict.empty()) summarise(results);
  const reports::Document document =
      history ? reports::make_trend_report(runs) : reports::make_report(results);

  if (output.empty())
    output = history ? fs::path(paths[0]).replace_extension(".html")
                     : fs::absolute(paths[0]).parent_path();
  const std::string extension = fs::is_directory(output) ? "" : extension_of(output);
  if (extension == ".html" || extension == ".md") {
    write_file(output, extension == ".md" ? to_markdown(document) : to_html(document));
  } else if (extension == ".csv" || extension == ".xml" || extension == ".json") {
    if (history) throw_input_error(output, "a history is shown as .html or .md");
    const auto is_output = [&](const std::string& path) {
      return fs::exists(output) && fs::equivalent(path, output);
    };
    if (std::ranges::any_of(paths, is_output))
      throw_input_error(output, "this would overwrite the results");
    write_file(output, extension == ".csv" ? to_csv(results)
                                           : (extension == ".xml" ? to_junit(results)
                                                                  : to_benchmark_json(results)));
  } else {
    return write_document(document, output);
  }
  return {status::fine, to_terminal(document), output};
}

}  // namespace tinbench
