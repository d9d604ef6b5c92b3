#pragma once

// The types that describe a family of algorithms and its modules. registry.cpp lists them all.

#include <functional>
#include <map>
#include <memory>
#include <stdexcept>

#include "algorithms/core/counters.hpp"
#include "datasets/dataset.hpp"
#include "harness/contract.hpp"
#include "harness/plugin/interface.hpp"
#include "harness/support.hpp"
#include "oracles/clock.hpp"
#include "oracles/violation.hpp"

namespace tinbench {

/// A module's output, as flat arrays. Each family uses some of them.
struct Answer {
  Mesh mesh;
  Buffer<std::uint32_t> indices;
  Buffer<double> values;
  Buffer<Point> points;
  Buffer<Segment> segments;
};

/// A module's option, as in `-a bowyer-watson:order=input`.
struct Option {
  std::string_view name;
  std::string_view default_value;
  std::string_view choices;  ///< Separated by '|', in the order of their enum. Empty for a number.
  std::string_view help;
  bool is_common = false;  ///< It follows any method of the family, so it makes no variant of one.
};

/// The values of a module's options, all present and valid.
struct Settings {
  std::map<std::string, double, std::less<>> values;  ///< A choice is held as its position.

  Contract contract;  ///< What its answers are judged by.

  [[nodiscard]] double number(std::string_view name) const { return values.find(name)->second; }
  template <class Enum>
  [[nodiscard]] Enum choice(std::string_view name) const {
    return static_cast<Enum>(static_cast<int>(number(name)));
  }
};

/// The input, options and clock of one run of a module.
struct Trial {
  const Dataset& data;
  const Settings& settings;
  Clock& clock;
  int threads = 1;
  Counters* counters = nullptr;
  std::map<std::string, double> metrics;  ///< Anything else that the module reports.

  // For outside modules.
  bool measures_memory = false;
  std::function<Answer()> stand_in;  ///< Runs the family's default module on the same problem.
};

/// A judge's findings on an answer. No violations means that it is right.
struct Verdict {
  Violations violations;
  std::map<std::string, double> metrics;
  std::string remark;
};

using Judge = Verdict (*)(const Dataset&, const Settings&, Answer&);

class Interpolator;
class Terrain;
struct SegmentOptions;
struct Volume;
struct VolumeOptions;
namespace simplify {
struct Goal;
struct Source;
}  // namespace simplify

using MakeInterpolator = std::unique_ptr<Interpolator> (*)(const Terrain&, const Settings&,
                                                           bool extrapolate);

using Simplifier = Mesh (*)(const simplify::Source&, const simplify::Goal&, const Settings&);
/// `cell` is the side of the squares, for a method that has any.
using MeasureVolume = Volume (*)(const Terrain&, const VolumeOptions&, double cell);

/// A module's output is not in the form that it promised.
class MalformedOutput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A module declines an input that it does not support. That is neither a wrong answer nor a crash.
class Refused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One algorithm for a family's problem. Code outside the registry never looks at `name`: whatever
/// differs between modules is a trait or a function here.
struct Module {
  enum Trait : unsigned {
    delaunay = 1 << 0,     ///< With its default options, it gives a Delaunay triangulation.
    usual = 1 << 1,        ///< `compare` runs it when no modules are named.
    threaded = 1 << 2,     ///< It can use several threads.
    counted = 1 << 3,      ///< It fills in Trial::counters.
    peer = 1 << 4,         ///< It is another project's implementation.
    inexact = 1 << 5,      ///< A peer that may be wrong without failing a run.
    spatial = 1 << 6,      ///< It works on x, y and z, so points with equal x and y are not merged.
    external = 1 << 7,     ///< A user's plug-in, command or Python function.
    reference = 1 << 8,    ///< Relative speeds are taken against the fastest of these.
    out_of_core = 1 << 9,  ///< It can write a mesh without holding all the points in memory.
    needs_grid = 1 << 10,  ///< It takes only points on a regular grid.
    follows_breaklines = 1 << 11,  ///< A surface method that does not smooth across breaklines.
    planar = 1 << 12,              ///< A surface method that reads each triangle as a plane.
    uncertainty = 1 << 13,         ///< A surface method that estimates its own error.
    exact_volume = 1 << 14,        ///< A volume method whose only error is rounding.
    subprocess = 1 << 15,          ///< Each run starts a program of its own.
    resident = 1 << 16,  ///< It starts a program once, in declare(), which may take a while.
  };

  std::string name;
  std::string summary;
  std::function<Answer(Trial&)> run;
  unsigned traits = 0;
  std::vector<Option> options;
  Judge judge = nullptr;  ///< Replaces the family's judge.

  // How terrain/ uses the module on a user's data. Each is null where it does not apply.
  MakeInterpolator interpolator = nullptr;
  /// Null if a value may depend on all the points. May throw NotApplicable.
  Support (*support)(const Settings&) = nullptr;
  Simplifier simplifier = nullptr;
  MeasureVolume measure_volume = nullptr;
  void (*configure_segments)(SegmentOptions&) = nullptr;

  /// The contract that an outside module declares. It runs the user's code, so only a worker may
  /// call it.
  std::function<std::string(int threads)> declare;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
};

/// What outside modules need of a family.
struct Interface {
  std::vector<InputPort> inputs;
  std::vector<OutputPort> outputs;
  std::vector<Option> options;  ///< Those that are part of the problem.
  Judge judge = nullptr;        ///< Null if the family's own judge suits any method.
  /// The checks of what a contract promises. Null if the family has none.
  std::vector<Relation> (*relations)(const Dataset&, const Settings&) = nullptr;
  /// Makes a problem of any points, for `verify -a` and `fuzz`. Null if they are one already.
  void (*adapt_case)(Dataset&) = nullptr;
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
  Judge judge;
  std::string default_module;
  std::vector<std::string> default_data;
  std::vector<Module> modules;
  unsigned traits = 0;
  Accuracy accuracy = Accuracy::nothing;
  /// Adds to a dataset whatever else the problem needs, such as segments.
  void (*prepare)(Dataset&) = nullptr;
  Interface interface;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
};

}  // namespace tinbench
