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
};

/// Asks for one input of the fuzzer.
struct FuzzDraw {
  std::size_t style;
  std::size_t size;   ///< About how many points.
  std::uint64_t key;  ///< The source of all its random choices.
  bool is_uneven;  ///< For `fuzz --size`: in place of the style, shapes of very different density.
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
  /// If set, shrinking a case that passes this keeps to such cases.
  std::function<bool(const Problem&)> is_valid;
  /// If set, smaller cases for the shrinker to try, besides those with fewer points and segments.
  std::function<std::vector<Problem>(const Problem&)> simpler;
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

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }

  /// The problem that a dataset states, with a note for anything in it that the family does not
  /// use.
  [[nodiscard]] Problem pose(Dataset data) const;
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
