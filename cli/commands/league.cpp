#include "harness/league/league.hpp"
#include "cli/commands.hpp"

namespace tinbench::cli {

int league(Arguments& arguments) {
  league::Request request;
  arguments.flag("--quick", request.quick, "Small data and few rounds");
  arguments.list("-a,--peers", "A,B", request.peers,
                 "The libraries, as `tinbench list` names them (all)");
  arguments.text("--family", "NAME", request.family, "Only this problem (all that have peers)");
  arguments.list("-d,--data", "DATA", request.data,
                 "Time them on this, in place of the generators; may be repeated");
  arguments.flag("--install", request.install_only, "Only install them, for use as peer:NAME");
  arguments.flag("--no-install", request.no_install,
                 "Use only those that are installed, here or in your own Python");
  arguments.text("-o,--output", "DIR", request.folder,
                 "Where results.json and report.html go (tinbench-league)");
  arguments.parse({"--quick", "--family triangulate -d tile.laz", "--install -a triangle,pykrige"});
  request.command = arguments.command_line();
  return show(league::run(request));
}

}  // namespace tinbench::cli
