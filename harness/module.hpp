#pragma once
// One algorithm for a family's problem, and one run of it.

#include <functional>
#include <map>
#include <stdexcept>

#include "algorithms/core/counters.hpp"
#include "harness/contract.hpp"
#include "harness/records.hpp"
#include "oracles/clock.hpp"
#include "terrain/methods/options.hpp"

namespace tinbench {

/// An outside module's own options, which only it understands.
using Parameters = std::map<std::string, std::string>;

/// The values of a module's options, and what its answers are judged by.
struct Settings : OptionValues {
  Contract contract;
  Parameters parameters;
};

/// A module that ran on a GPU reports a metric named by this and the GPU's description.
inline constexpr const char* device_key_prefix = "device: ";

/// The options and the clock of one run of a module.
struct Trial {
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

// Functions on a family's own types of problem and answer convert to these.
using Run = std::function<Answer(const Problem&, Trial&)>;
using Judge = std::function<Verdict(const Problem&, const Settings&, Answer&)>;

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

struct Module {
  enum Trait : unsigned {
    delaunay = 1 << 0,     ///< With its default options, it gives a Delaunay triangulation.
    usual = 1 << 1,        ///< `compare` runs it when no modules are named.
    threaded = 1 << 2,     ///< It can use several threads.
    counted = 1 << 3,      ///< It fills in Trial::counters.
    peer = 1 << 4,         ///< It is another project's implementation.
    inexact = 1 << 5,      ///< It may be wrong without failing a run.
    spatial = 1 << 6,      ///< It works on x, y and z, so points with equal x and y are not merged.
    external = 1 << 7,     ///< A user's plug-in, command or Python function.
    reference = 1 << 8,    ///< Relative speeds are taken against the fastest of these.
    out_of_core = 1 << 9,  ///< It can write a mesh without holding all the points in memory.
    needs_grid = 1 << 10,  ///< It takes only points on a regular grid.
    planar = 1 << 11,      ///< A surface method that reads each triangle as a plane.
    subprocess = 1 << 12,  ///< Each run starts a program of its own.
    resident = 1 << 13,    ///< It starts a program once, in declare(), which may take a while.
  };

  std::string name;
  std::string summary;
  Run run;
  unsigned traits = 0;
  std::vector<Option> options;
  Judge judge;  ///< If set, it replaces the family's judge.
  /// The contract that an outside module declares. It runs the user's code, so only a worker may
  /// call it.
  std::function<std::string(int threads)> declare;
  std::string binary;  ///< The path of a plug-in, or of the program that a command starts.
  /// If set, it says which values of the options make it inexact.
  bool (*is_inexact_with)(const Settings&) = nullptr;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
};

}  // namespace tinbench
