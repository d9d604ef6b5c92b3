#include "terrain/edit.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int edit(Arguments& arguments) {
  terrain::EditRequest request;
  arguments.text("DATA", "", request.source, "Points with any breaklines, such as a .tin file");
  arguments.list("--remove-lines", "FILE", request.freed,
                 "First, breaklines to release; their vertices stay");
  arguments.list("--remove", "FILE", request.removed,
                 "Then points to remove, by their exact x and y");
  arguments.list("--insert", "FILE", request.inserted, "Then points and breaklines to add");
  arguments
      .text("-o,--output", "MESH", request.output,
            "The constrained Delaunay triangulation that results")
      .required();
  add_load_options(arguments, request.load);
  arguments.may_rewrite();
  arguments.parse({"site.tin --remove blunders.xyz --insert resurvey.csv -o site.tin"});
  terrain::edit_tin(request);
  return status::fine;
}

}  // namespace tinbench::cli
