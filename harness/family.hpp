#pragma once
// Everything that the harness knows of a family. Each folder in families/ fills in one of these.

#include "datasets/dataset.hpp"
#include "harness/ports.hpp"
#include "reports/failure_picture.hpp"

namespace tinbench {

/// A check that takes further runs: the values in the answer to `problem` must be `expected`, or
/// those for `reference`.
struct Relation {
  Rule rule;
  Problem problem;
  std::vector<Point> places;     ///< Of the answer's values.
  std::vector<double> expected;  ///< NaN where anything goes.
  std::optional<Problem> reference;
  std::vector<VertexId> order;  ///< If not empty, where each value is in the answer to `reference`.
};

/// What outside modules need of a family.
struct Interface {
  std::vector<InputPort> inputs;
  std::vector<OutputPort> outputs;
  std::vector<Option> options;  ///< Those that are part of the problem.
  Judge judge;                  ///< Empty if the family's own judge suits any method.
  /// The checks of what a contract promises of heights. Empty if the family gives none.
  std::function<std::vector<Relation>(const Problem&, const Settings&)> relations;
  /// If set, it makes a module of the family from one that knows only the ports.
  std::function<Run(Run)> wrap;
  /// If set, whether that makes several calls for a problem.
  std::function<bool(const Problem&)> takes_several_calls;
};

/// Asks for one input of the fuzzer.
struct FuzzDraw {
  std::size_t style;
  std::size_t size;   ///< About how many points.
  std::uint64_t key;  ///< The source of all its random choices.
  bool is_uneven;  ///< For `fuzz --size`: in place of the style, shapes of very different density.
};

/// A family's own kind of file, in which its cases are saved.
struct CaseFormat {
  std::string extension;
  std::function<std::string(const Problem&)> write;
  /// Empty if the file is read as any dataset is. Throws InputError.
  std::function<Problem(std::string_view text, const std::string& path)> read;
};

/// The inputs of `verify -a` and `fuzz`. They are saved and shrunk as they are made here.
struct Cases {
  /// The scorecard. Each case has its name, and a note that says what makes it hard.
  std::function<std::vector<Problem>()> hard;
  std::size_t fuzz_styles = 1;
  std::function<Problem(const FuzzDraw&)> fuzz_input;
  /// If set, it turns a case into what modules get. Points that it adds come last.
  std::function<void(Problem&)> complete;
  /// If set, it throws InputError for a saved case whose arrays of no role make no sense.
  std::function<void(const Problem&)> check;
  /// If set, the ways in which a case is invalid, a bit for each. Shrinking adds none.
  std::function<unsigned(const Problem&)> flaws;
  /// If set, smaller cases for the shrinker to try, besides those with fewer points and segments.
  std::function<std::vector<Problem>(const Problem&)> simpler;
  std::optional<CaseFormat> format;
};

/// The contracts that may explain a failing scorecard, each list with the least lenient first.
struct Excuses {
  std::vector<std::string> on_output{"partial-hull"};  ///< Each is also tried with a tolerance.
  std::vector<std::string> on_input{"no-repeats", "float32", "float32,no-repeats", "int32",
                                    "int32,no-repeats"};
};

/// What `tinbench league` times in a family.
struct LeagueEvent {
  std::vector<std::string> modules;  ///< Those of the registry that run beside the peers.
  std::string options;               ///< Added to every spec.
  std::vector<std::string> generators;
  std::vector<std::size_t> quick_sizes;
  std::vector<std::size_t> sizes;
  std::size_t main_size;  ///< Of the table by kind of data, in a full run.
  std::string metric;     ///< A figure of quality to show beside the speed, or empty.
};

/// One problem, with its modules and the judge of their answers.
struct Family {
  enum Trait : unsigned {
    uses_heights = 1 << 0,
    uses_times = 1 << 1,        ///< Points at one position but different times are not merged.
    uses_segments = 1 << 2,     ///< The input includes segments that do not cross.
    takes_allowances = 1 << 3,  ///< Its judge honours a contract's terms on output.
    answers_queries = 1 << 4,   ///< Its modules are timed in two parts: set-up and queries.
    takes_segments = 1 << 5,    ///< Its take() uses the segments of a dataset.
    uses_outlines = 1 << 6,     ///< It takes shapes in plan as they are drawn, even in degrees.
  };
  /// What `tinbench accuracy` measures of its modules.
  enum class Accuracy { nothing, heights, discretisation, net_volume, residuals };

  std::string name;
  std::string summary;
  Problem problem;  ///< An empty one, which gives the type.
  Answer answer;    ///< Likewise.
  Judge judge;
  std::string default_module;
  std::vector<std::string> default_data;
  std::vector<Module> modules;
  unsigned traits = 0;
  Accuracy accuracy = Accuracy::nothing;
  /// A problem takes from a dataset the arrays called points, heights, times, segments and holes.
  /// If set, this takes whatever else it needs.
  std::function<void(const Dataset&, Problem&)> take;
  /// If set, it makes up what a dataset lacks for `compare` and `twin`, such as segments.
  std::function<void(Problem&)> supplement;
  Interface interface;
  Cases cases;
  /// If set, it adds to the picture of a failure, which has the points, segments, holes and mesh.
  /// The answer is null if the module gave none.
  std::function<void(const Problem&, const Answer*, reports::Sketch&)> sketch;
  std::optional<LeagueEvent> league;
  /// If set, it says why a contract leaves a problem out; empty if the module must take it.
  std::function<std::string(const Problem&, const Contract&)> outside_contract;
  Excuses excuses;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }

  /// The problem that a dataset states, with a note for anything in it that the family does not
  /// use.
  [[nodiscard]] Problem pose(Dataset data) const;
  /// The options for reading a file as its problem.
  [[nodiscard]] ReadOptions reading(ReadOptions options) const {
    if (is(uses_outlines)) options.as_lines = options.plan_only = true;
    return options;
  }

  /// A case as modules get it.
  [[nodiscard]] Problem completed(Problem of_case) const {
    if (cases.complete) cases.complete(of_case);
    return of_case;
  }
};

/// Copies the arrays that a problem and a dataset have in common.
void copy_arrays(Dataset& from, Problem& to);
void copy_arrays(const Problem& from, Dataset& to);

}  // namespace tinbench
