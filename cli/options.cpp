#include "cli/options.hpp"

#include "datasets/synthetic/generators.hpp"

#include "datasets/gis/stated_crs.hpp"
#include "datasets/ground.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::cli {

void add_file_options(Arguments& arguments, ReadOptions& options) {
  arguments.group("Reading");
  arguments.add("--class", "N,N|all", "LAS classes to keep", [&](const std::string& word) {
    options.every_class = word == "all";
    if (word == "ground") options.classes.assign(ground_classes.begin(), ground_classes.end());
    for (const double code :
         options.every_class || word == "ground" ? std::vector<double>() : parse_numbers(word)) {
      if (code < 0 || code > 255 || code != std::floor(code))
        throw InputError("a class is a whole number from 0 to 255");
      options.classes.push_back(static_cast<int>(code));
    }
  });
  arguments.choice("--returns", "all|first|last|single", options.returns, "LAS returns to keep");
  arguments.flag("--withheld", options.keep_withheld,
                 "Keep LAS points that are marked as withheld");
  add_box(arguments, "--frame", options.frame, "Keep the points in this rectangle");
  arguments.text("--columns", "ORDER", options.columns,
                 "Text columns: letters such as PNEZD, or x,y,z as names or numbers");
  arguments.add("--decimal", "point|comma", "The decimal mark of text, where it is ambiguous",
                [&](const std::string& word) {
                  if (word != "point" && word != "comma") throw InputError("say point or comma");
                  options.decimal = word == "point" ? '.' : ',';
                });
  arguments.text("--crs", "CRS", options.crs,
                 "The system of files that state none: EPSG:N, WKT, a .prj file, or none");
  arguments.text("--z-field", "NAME", options.height_field,
                 "The attribute or column that holds heights");
  arguments.add("--units", "H[,V]", "The unit of x and y, and of heights: m, ft, usft and so on",
                [&](const std::string& word) {
                  parse_units(word);
                  options.units = word;
                });
  arguments.add("--nodata", "VALUE|none",
                "The height that marks a missing one; none takes every height as meant",
                [&](const std::string& word) {
                  options.trust_heights = word == "none";
                  if (word == "none") return;
                  options.no_data = parse_number(word);
                  if (!options.no_data) throw InputError("give a number, or none");
                });
  arguments.choice("--datums", "refuse|convert|same", options.datums,
                   "What to do with files on different vertical datums (refuse)");
  arguments.choice("--depths", "negate|keep", options.depths,
                   "What to do with stated depths (negate a system's axis, keep a table's column)");
  arguments.choice("--up", "y|z", options.up, "The axis that points up in a mesh (its faces tell)");
  arguments.guard_inputs();
}

void add_read_options(Arguments& arguments, ReadOptions& options) {
  add_file_options(arguments, options);
  arguments.add(
      "--thin", "SHARE|COUNT", "Keep a random fraction (0.1) or count (50k) of the points",
      [&](const std::string& word) {
        const double fraction = parse_number(word).value_or(2);
        options.thin =
            fraction > 0 && fraction <= 1 ? fraction : static_cast<double>(parse_count(word));
        if (options.thin == 0) throw InputError("it must be positive");
      });
  arguments.count("--seed", options.seed, non_negative, "Seed for random choices (1)");
}

void warn_of_read_options(const Arguments& arguments, const std::string& reason) {
  arguments.warn_if_given(
      {"--class", "--returns", "--withheld", "--frame", "--thin", "--columns", "--decimal",
       "--z-field", "--duplicates", "--units", "--nodata", "--datums", "--depths"},
      reason);
}

void add_contract(Arguments& arguments, Contract& contract) {
  arguments
      .add("--contract", "TERM,TERM",
           "What the library promises: float32, int32, no-repeats, partial-hull, tolerance=E",
           [&](const std::string& word) { contract |= parse_contract(word); })
      .repeatable();
}

void add_load_options(Arguments& arguments, LoadOptions& options) {
  add_read_options(arguments, options.read);
  const std::string rules = "first|min|max|mean|error";
  arguments.add(
      "--duplicates", rules, "The height of a repeated x, y (first; a mesh keeps its walls)",
      [&options, rules](const std::string& word) {
        options.duplicates = static_cast<DuplicateRule>(Arguments::position_in(rules, word));
        options.merge_walls = true;
      });
}

void add_sweeps(Arguments& arguments, std::vector<std::string>& sweeps) {
  arguments.list(
      "--sweep", "NAME=V1,V2", sweeps,
      "Run each value of an option, or of your code's parameter; repeat it for every combination");
}

void add_limits(Arguments& arguments, Limits& limits) {
  arguments.number("--timeout", limits.seconds, positive,
                   fmt::format("Seconds allowed for one run of a module ({})", limits.seconds));
  arguments.add("--memory", "SIZE", "Memory allowed to a module, such as 2G (90% of the machine's)",
                [&](const std::string& word) { limits.bytes = parse_bytes(word); });
}

void add_threads(Arguments& arguments, int& threads) {
  arguments.count("--threads", threads, {1, 1024}, fmt::format("Threads to use ({})", threads));
}

void add_resampling_options(Arguments& arguments, terrain::Regridding& options) {
  arguments.number("--cell", options.cell, positive,
                   "First resample onto a grid of this step, by inverse distance");
  arguments.flag("--fill", options.fill,
                 "First fill a grid's no-data nodes from their four directions");
}

void add_surface_options(Arguments& arguments, terrain::SurfaceOptions& options) {
  arguments.group("Breaklines and boundaries");
  arguments.list("--breaklines", "FILE", options.breaklines,
                 "Lines and polygons that edges must follow; may be repeated");
  arguments.flag("--trim", options.trim, "Drop what lies outside boundaries or in holes");
  arguments.flag("--fill-holes", options.fill_holes, "Bridge a raster's no-data cells");
  arguments.choice("--crossings", "split|refuse", options.segments.crossings,
                   "What to do where lines cross (split)");
  arguments.flag("--no-flats", options.remove_flats,
                 "Flip away flat triangles along contour lines, where a flip can");
  BoundaryOptions& boundary = options.boundary;
  arguments.number("--max-edge", boundary.max_edge, positive, "Drop triangles with a longer edge");
  arguments.number("--max-diameter", boundary.max_diameter, positive,
                   "Drop triangles with a wider circumcircle");
  arguments.number("--spike-angle", boundary.spike_angle, {0, 180},
                   "Then drop boundary spikes sharper than this, in degrees");
  arguments.flag("--single-points", boundary.single_points,
                 "Then let the boundary pass no vertex twice");
  arguments.count("--min-hole", boundary.min_hole, non_negative,
                  "Then fill holes of fewer triangles");
  arguments.count("--min-island", boundary.min_island, non_negative,
                  "Then drop islands of fewer triangles");
}

void add_box(Arguments& arguments, const std::string& name, std::optional<Box>& box,
             const std::string& help) {
  arguments.add(name, "XMIN,YMIN,XMAX,YMAX", help, [&box](const std::string& word) {
    const std::vector<double> n = parse_numbers(word);
    if (n.size() != 4 || n[0] > n[2] || n[1] > n[3]) throw InputError("give XMIN,YMIN,XMAX,YMAX");
    box = Box{{n[0], n[1]}, {n[2], n[3]}};
  });
}

void add_sizes(Arguments& arguments, std::vector<std::size_t>& sizes, const std::string& help) {
  arguments.add("--sizes", "N,N", help, [&sizes](const std::string& word) {
    for (const std::string_view part : split(word, ',')) sizes.push_back(parse_count(part));
    std::ranges::sort(sizes);
    sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  });
}

std::size_t parse_bytes(const std::string& text) {
  const std::string word = lower_case(text);
  const std::size_t end = std::min(word.find_first_not_of("0123456789."), word.size());
  const std::string_view unit = end < word.size() ? trim(std::string_view(word).substr(end)) : "m";
  const std::size_t power =
      unit.empty() ? std::string::npos : std::string_view("kmgt").find(unit[0]);
  const double number = parse_number(word.substr(0, end)).value_or(0);
  if (power == std::string::npos || !(number > 0 && number < 1e7) ||
      (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib")) {
    throw InputError(excerpt(text) + " is not a size; write 500M or 2G");
  }
  return static_cast<std::size_t>(std::ldexp(number, 10 * static_cast<int>(power + 1)));
}

}  // namespace tinbench::cli
