#pragma once
// The options that `grid -m terranni` and `change` have in common.

#include "cli/options.hpp"
#include "terrain/terranni_job.hpp"

namespace tinbench::cli {

void add_survey_options(Arguments& arguments, terrain::SurveyOptions& options,
                        const std::string& memory_help = "For TerraNNI's tiles (512M)");

}  // namespace tinbench::cli
