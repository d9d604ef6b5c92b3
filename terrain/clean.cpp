#include "terrain/clean.hpp"

#include "algorithms/core/repeats.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/loading.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "reports/text.hpp"
#include "terrain/mesh_output.hpp"

namespace tinbench::terrain {
namespace {

/// The data's points, then the lines' vertices; a segment ends on the data's point if one is there.
Dataset with_breaklines(const Loaded& loaded, const std::vector<std::string>& files,
                        const ReadOptions& options) {
  Dataset all{.points = loaded.data.points, .heights = loaded.data.heights};
  for (const std::string& file : files) {
    const Dataset lines = read_companion(file, options, loaded);
    if (lines.shapes.empty()) throw_input_error(file, "it holds no line");
    all.shapes.insert(all.shapes.end(), lines.shapes.begin(), lines.shapes.end());
  }
  if (files.empty()) return all;
  add_shapes_as_segments(all);
  const Buffer<VertexId> first = first_occurrences(all.points);
  for (Segment& s : all.segments) s = {first[s.a], first[s.b]};
  for (std::size_t v = loaded.data.points.size(); v < all.points.size(); ++v) {
    if (std::isnan(all.heights[v]) && first[v] == v)
      throw_input_error(files[0],
                        "a breakline's vertex has no height, and is no point of the data");
    all.heights[v] = all.heights[first[v]];
  }
  return all;
}

void list_outliers(const Dataset& data, const std::vector<clean::Outlier>& outliers,
                   OutputFile& out) {
  const Records& records = data.records;
  const bool has_rows = records.format == Records::Format::text;
  out.print("index,x,y,z,difference{}\n", has_rows ? ",row" : "");
  for (const auto [v, difference] : outliers) {
    out.print("{},{},{},{},{:.6g}", v, data.points[v].x, data.points[v].y, data.heights[v],
              difference);
    if (has_rows) {
      std::string_view row =
          std::string_view(records.bytes).substr(records.spans[v].begin, records.spans[v].size);
      if (row.ends_with('\n')) row.remove_suffix(1);
      out.print(",{}", reports::escape_csv(row));
    }
    out.write("\n");
  }
}

}  // namespace

void clean_points(const CleanRequest& request) {
  check_dataset_name(request.output);
  OutputFile list(request.output == "-" && request.removed == "-" ? "/dev/stderr"
                                                                  : request.removed);

  Loaded loaded = prepare(read_datasets(request.sources, request.read), {.merge = false});
  Dataset& data = loaded.data;
  require_heights(data);
  if (data.faces || !data.segments.empty() || !data.shapes.empty())
    throw_input_error(
        data.name,
        "it holds triangles or lines, which cleaning would lose; convert it to points first");
  permit_rewrite(data, request.sources, request.output);
  std::vector<clean::Outlier> outliers;
  if (!request.filter || request.screen.above || request.screen.below) {
    const Dataset all = with_breaklines(loaded, request.breaklines, request.read);
    const Step step("screening");
    clean::Screening result = clean::screen(all.points, all.heights, request.screen, all.segments);
    outliers = std::move(result.outliers);
    std::erase_if(outliers, [&](const clean::Outlier& outlier) {
      return outlier.point >= data.points.size();
    });
    add_note(fmt::format(
        "removed {} of {} points, for being over {:.4g} above or {:.4g} below their neighbours",
        outliers.size(), data.points.size(), result.above, result.below));
  }
  loaded.frame.restore(data);
  list_outliers(data, outliers, list);
  std::vector<VertexId> kept;
  for (VertexId v = 0; v < data.points.size(); ++v) {
    if (!std::ranges::binary_search(outliers, v, {}, &clean::Outlier::point)) kept.push_back(v);
  }
  keep_points(data, kept);
  if (request.filter) {
    loaded.frame.project(data);
    const Dataset all = with_breaklines(loaded, request.breaklines, request.read);
    const Step step("smoothing");
    data.heights = clean::filter(all.points, all.heights, *request.filter, all.segments);
    data.heights.resize(data.points.size());
    loaded.frame.restore(data);
  }
  log_lost_attributes(data, request.output);
  save(data, request.output);
  list.commit();
}

}  // namespace tinbench::terrain
