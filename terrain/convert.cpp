#include "terrain/convert.hpp"

#include <fmt/core.h>

#include "datasets/read.hpp"
#include "platform/notes.hpp"
#include "terrain/mesh_output.hpp"

namespace tinbench::terrain {

void convert(ConvertRequest request) {
  request.read.keep_records = request.read.want_times =
      can_write(request.output, Format::keeps_records);

  check_dataset_name(request.output);
  Dataset data = read_datasets(request.sources, request.read);
  permit_rewrite(data, request.sources, request.output);
  if (request.duplicates) merge_duplicates(data, *request.duplicates);
  if (data.merged > 0)
    data.note(fmt::format("{} points repeat a position and are merged", data.merged));
  std::ranges::for_each(data.notes, add_note);
  log_lost_attributes(data, request.output);
  save(data, request.output, request.binary);
  add_note(fmt::format("wrote {} points to {}", data.points.size(), request.output));
}

}  // namespace tinbench::terrain
