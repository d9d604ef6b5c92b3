#include "harness/results/render.hpp"

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "harness/results/history.hpp"
#include "harness/results/merge.hpp"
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
  if (!history) merge_results(results, std::span(runs).subspan(1), std::span(paths).subspan(1));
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
