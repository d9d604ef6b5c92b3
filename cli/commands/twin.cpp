#include "cli/options.hpp"
#include "cli/twin_options.hpp"
#include "platform/notes.hpp"

namespace tinbench::cli {

int twin(Arguments& arguments) {
  twin::Request request;
  std::string range;
  std::size_t every = 1;
  bool calibrates = false;
  arguments
      .text("BASE", "", request.base,
            "A module, plugin:PATH, cmd:COMMAND, a tinbench or Google Benchmark program, a plain "
            "command, or git:REV")
      .required(false);
  arguments.text("HEAD", "", request.head, "The same, for the side that is judged").required(false);
  arguments.text(
      "--range", "A..B", range,
      "In place of HEAD, time each of these commits against BASE (A), and draw the trend");
  arguments.count("--every", every, {1, 1e9},
                  "Take every nth commit of the range, and the last (1)");
  arguments.flag("--calibrate", calibrates,
                 "Run BASE (default) against itself, and say what this machine can resolve");
  add_twin_options(arguments, request);
  arguments.parse(
      {"lawson bowyer-watson", "plugin:old.so plugin:new.so -d tile.laz --explain",
       "plugin:old.so plugin:new.so --verify --cases tests/saved", "'./old in.txt' './new in.txt'",
       "git:main git:HEAD --build 'make mine.so' --artefact mine.so --history timing.jsonl",
       "--range v1.0..HEAD --every 5 --build 'make mine.so' --artefact mine.so",
       "--calibrate plugin:mine.so -d uniform:200k --time 60"});
  finish_request(arguments, request);

  if (arguments.given("--range")) {
    if (calibrates) throw InputError("--calibrate runs one side, so it cannot take --range");
    if (!request.head.empty()) throw InputError("--range gives the heads, so leave out HEAD");
    return show(twin::measure_range(request, range, every));
  }
  arguments.warn_if_given({"--every"}, "it is for --range");
  if (!request.base.starts_with("git:") && !request.head.starts_with("git:"))
    arguments.warn_if_given(
        {"--repo", "--build", "--artefact", "--cache", "--rebuild", "--no-submodules"},
        "neither side is git:REV");
  if (calibrates) {
    if (!request.head.empty() && request.head != request.base)
      warn_ignored("HEAD", "--calibrate runs BASE against itself");
    arguments.warn_if_given({"--history"}, "a calibration is no part of a history");
    if (request.base.empty()) request.base = default_spec;
    return show(twin::calibrate(request));
  }
  if (request.head.empty())
    throw InputError(fmt::format("{} is required; see `tinbench twin --help`",
                                 request.base.empty() ? "BASE" : "HEAD"));
  return show(twin::gate(request));
}

}  // namespace tinbench::cli
