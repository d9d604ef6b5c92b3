#include "cli/survey_options.hpp"

#include "datasets/text/strings.hpp"

namespace tinbench::cli {

void add_survey_options(Arguments& arguments, terrain::SurveyOptions& options,
                        const std::string& memory_help) {
  arguments.add("--memory", "SIZE", memory_help,
                [&](const std::string& word) { options.memory = parse_bytes(word); });
  arguments.group("Repeated surveys and TerraNNI");
  arguments.add("--times", "WHEN,WHEN", "A year or date for each file; or write FILE@WHEN",
                [&](const std::string& word) {
                  for (const std::string_view when : split(word, ','))
                    options.times.emplace_back(when);
                });
  arguments.number("--time-step", options.time_step, positive, "Years between slices (1)");
  arguments.choice("--device", "auto|cpu|cuda", options.device, "Where TerraNNI runs (auto)");
}

}  // namespace tinbench::cli
