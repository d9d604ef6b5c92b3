#include "cli/options.hpp"
#include "datasets/io/input.hpp"

namespace tinbench::cli {

int convert(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string output;
  ReadOptions options{.all_surfaces = true};
  std::optional<DuplicateRule> duplicates;
  bool binary = false;
  arguments.list("DATA", "", sources, "Files, folders or a generator, read as one dataset");
  arguments.text("-o,--output", "FILE", output, "The format follows the extension; - prints x y z")
      .required();
  arguments.flag("--binary", binary, "Write binary PLY");
  add_read_options(arguments, options);
  arguments.choice("--duplicates", "first|min|max|mean|error", duplicates,
                   "Merge repeated x, y (they are kept)");
  arguments.parse(
      {"tile.laz --class 2 -o ground.las", "lidar:1m -o points.xyz", "surface.xml -o surface.ply"});
  options.keep_records = options.want_times = extension_of(output) == ".las";

  Dataset data = read_datasets(sources, options);
  if (duplicates) merge_duplicates(data, *duplicates);
  if (data.merged > 0)
    data.note(fmt::format("{} points repeat a position and are merged", data.merged));
  std::ranges::for_each(data.notes, tell);
  save(data, output, binary);
  tell(fmt::format("wrote {} points to {}", data.points.size(), output));
  return status::fine;
}

}  // namespace tinbench::cli
