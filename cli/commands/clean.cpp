#include "algorithms/reduce/clean.hpp"

#include "algorithms/core/repeats.hpp"
#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "reports/text.hpp"

namespace tinbench::cli {
namespace {

/// The data's points, then the lines' vertices; a segment ends on the data's point if one is there.
Dataset with_breaklines(const Loaded& loaded, const std::vector<std::string>& files,
                        const ReadOptions& options) {
  Dataset all{.points = loaded.data.points, .heights = loaded.data.heights};
  for (const std::string& file : files) {
    const Dataset lines = read_companion(file, options, loaded);
    if (lines.shapes.empty()) refuse(file, "it holds no line");
    all.shapes.insert(all.shapes.end(), lines.shapes.begin(), lines.shapes.end());
  }
  if (files.empty()) return all;
  add_shapes_as_segments(all);
  const Buffer<VertexId> first = first_occurrences(all.points);
  for (Segment& s : all.segments) s = {first[s.a], first[s.b]};
  for (std::size_t v = loaded.data.points.size(); v < all.points.size(); ++v) {
    if (std::isnan(all.heights[v]) && first[v] == v)
      refuse(files[0], "a breakline's vertex has no height, and is no point of the data");
    all.heights[v] = all.heights[first[v]];
  }
  return all;
}

void list_outliers(const Dataset& data, const std::vector<tinbench::clean::Outlier>& outliers,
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

int clean(Arguments& arguments) {
  using namespace tinbench::clean;
  std::vector<std::string> sources;
  std::vector<std::string> breaklines;
  std::string output;
  std::string removed = "-";
  std::optional<double> tolerance;
  std::optional<Filter> norm;
  Screen options;
  ReadOptions read{.keep_records = true};
  arguments.list("DATA", "", sources, "Points or a DEM");
  arguments
      .text("-o,--output", "FILE", output,
            "The points that stay, in their order and with their other attributes")
      .required();
  arguments.number("--tolerance", tolerance, non_negative,
                   "How far a point may be from its neighbours (10 times the usual difference)");
  arguments.number("--above", options.above, non_negative, "The same for high points alone");
  arguments.number("--below", options.below, non_negative, "The same for low points alone");
  arguments.choice("--against", "plane|median", options.reference,
                   "What the neighbours suggest (plane)");
  arguments.count("--passes", options.passes, {1, 1e6},
                  "Repeat until nothing goes, at most this often (100)");
  arguments.choice("--filter", "l2|l1", norm,
                   "Smooth the heights; it then screens only if given a tolerance");
  arguments.list("--breaklines", "FILE", breaklines, "Lines that no neighbourhood reaches across");
  arguments.text("--removed", "CSV", removed,
                 "Where the removed points are listed (standard output)");
  add_read_options(arguments, read);
  arguments.parse({"survey.csv --columns PNEZD --tolerance 10 -o clean.csv",
                   "tile.las --class 2 --filter l1 -o smooth.las"});
  if (!options.above) options.above = tolerance;
  if (!options.below) options.below = tolerance;
  OutputFile list(output == "-" && removed == "-" ? "/dev/stderr" : removed);

  Loaded loaded = prepare(read_datasets(sources, read), {.merge = false});
  Dataset& data = loaded.data;
  if (!data.has_heights) refuse(data.name, "it has no heights");
  if (data.is_mesh || !data.segments.empty() || !data.shapes.empty())
    refuse(data.name,
           "it holds triangles or lines, which cleaning would lose; convert it to points first");
  std::vector<Outlier> outliers;
  if (!norm || options.above || options.below) {
    const Dataset all = with_breaklines(loaded, breaklines, read);
    Screening result = screen(all.points, all.heights, options, all.segments);
    outliers = std::move(result.outliers);
    std::erase_if(outliers,
                  [&](const Outlier& outlier) { return outlier.point >= data.points.size(); });
    tell(fmt::format(
        "removed {} of {} points, for being over {:.4g} above or {:.4g} below their neighbours",
        outliers.size(), data.points.size(), result.above, result.below));
  }
  loaded.frame.restore(data);
  list_outliers(data, outliers, list);
  std::vector<VertexId> kept;
  for (VertexId v = 0; v < data.points.size(); ++v) {
    if (!std::ranges::binary_search(outliers, v, {}, &Outlier::point)) kept.push_back(v);
  }
  keep_points(data, kept);
  if (norm) {
    loaded.frame.project(data);
    const Dataset all = with_breaklines(loaded, breaklines, read);
    data.heights = filter(all.points, all.heights, *norm, all.segments);
    data.heights.resize(data.points.size());
    loaded.frame.restore(data);
  }
  save(data, output);
  list.commit();
  return status::fine;
}

}  // namespace tinbench::cli
