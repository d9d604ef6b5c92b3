#include "terrain/profile.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int profile(Arguments& arguments) {
  terrain::ProfileRequest request;
  arguments.list("SURFACE", "", request.sources, "Points, or a mesh whose triangles are kept");
  arguments.text("--along", "FILE", request.along, "Lines, or points to join in their order");
  arguments.add("--line", "X,Y,X,Y", "A polyline's vertices instead", [&](const std::string& word) {
    const std::vector<double> numbers = parse_numbers(word);
    if (numbers.size() < 4 || numbers.size() % 2 != 0)
      throw InputError("give x and y of two or more points");
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      request.line.push_back({numbers[i], numbers[i + 1]});
  });
  arguments.text("-o,--output", "CSV", request.output, "Where the stations go (standard output)");
  arguments.text("--chart", "SVG", request.chart, "Also draw the profiles");
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"ground.xml --along centreline.dxf -o profile.csv",
                   "herva:10k --line 0,0,100,80 --chart profile.svg"});
  terrain::write_profiles(request);
  return status::fine;
}

}  // namespace tinbench::cli
