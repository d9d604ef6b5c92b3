#include "datasets/loading.hpp"

#include <fmt/core.h>

#include <array>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/vertical.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

std::string merge_note(std::size_t merged, DuplicateRule rule) {
  constexpr std::array kept{"first", "lowest", "highest", "mean"};
  return fmt::format("{} points repeat a position and are merged, keeping the {} height", merged,
                     kept.at(static_cast<std::size_t>(rule)));
}

}  // namespace

void adopt_companion(Dataset& data, const Loaded& main, Datums datums) {
  // Data that states no CRS is taken as it stands.
  const bool is_weak = data.crs.wkt.empty() && main.data.crs.geographic;
  if (!data.crs.horizontal.name.empty() && !main.data.crs.horizontal.name.empty() && !is_weak) {
    match_crs(data, main.data, datums);
  } else {
    match_vertical(data, main.data, datums);
  }
  main.frame.project(data);
  std::ranges::for_each(data.notes, add_note);
}

Dataset read_companion(const std::string& source, const ReadOptions& options, const Loaded& main,
                       bool plan_only) {
  ReadOptions own = options.for_other_file();
  own.as_lines = true;
  own.want_labels = options.want_labels;
  own.plan_only = plan_only;
  Dataset data;
  try {
    data = read_dataset(source, own);
  } catch (const InputError&) {
    // --columns may have been meant for this file.
    if (options.columns.empty() || source == "-") throw;
    own.columns = options.columns;
    data = read_dataset(source, own);
  }
  if (plan_only) {
    data.crs.vertical_datum.clear();
    data.crs.counts_down = main.data.crs.counts_down;
  }
  adopt_companion(data, main, options.datums);
  return data;
}

void log_notes(Dataset head, DuplicateRule rule) {
  if (head.merged > 0) head.note(merge_note(head.merged, rule));
  std::ranges::for_each(head.notes, add_note);
}

Loaded prepare(Dataset data, const LoadOptions& options) {
  if (options.merge) merge_duplicates(data, options.duplicates);
  if (data.merged > 0) data.note(merge_note(data.merged, options.duplicates));

  LocalFrame frame(data, options.true_scale);

  for (const std::string& note : data.notes) add_note(note);
  return {std::move(data), std::move(frame)};
}

}  // namespace tinbench
