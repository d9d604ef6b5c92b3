#include "terrain/convert.hpp"

#include <fmt/core.h>

#include "datasets/io/input.hpp"
#include "datasets/read.hpp"
#include "platform/notes.hpp"
#include "terrain/mesh_output.hpp"

namespace tinbench::terrain {

void convert(ConvertRequest request) {
  request.read.keep_records = request.read.want_times =
      can_write(request.output, Format::keeps_records);

  check_dataset_name(request.output);
  ReadOptions read = request.read;
  bool is_indexed = false;
  if (!request.points.empty()) {
    read = {.indexed_points = [&] {
      is_indexed = true;
      ReadOptions of_points = request.read;
      of_points.keep_records = false;
      Dataset points = read_datasets(request.points, of_points);
      std::ranges::for_each(points.notes, add_note);
      if (!points.left_out.empty() && !points.cell_span)
        throw_input_error(points.name,
                          "some of it is left out, so indices may name the wrong points");
      return points;
    }};
  }
  Dataset data = read_datasets(request.sources, read);
  if (!request.points.empty() && !is_indexed)
    throw_input_error(data.name, "it is no table of indices, so --points does not apply");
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
