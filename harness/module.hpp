#pragma once

// What a family and a module are. registry.cpp lists them.

#include <functional>
#include <map>
#include <memory>
#include <stdexcept>

#include "algorithms/core/counters.hpp"
#include "datasets/dataset.hpp"
#include "oracles/clock.hpp"
#include "oracles/violation.hpp"

namespace tinbench {

/// What any module returns: flat arrays, of which each family uses some.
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
};

/// The values of a module's options, all present and valid.
struct Settings {
  std::map<std::string, double, std::less<>> values;  ///< A choice is held as its position.

  [[nodiscard]] double number(std::string_view name) const { return values.find(name)->second; }
  template <class Enum>
  [[nodiscard]] Enum choice(std::string_view name) const {
    return static_cast<Enum>(static_cast<int>(number(name)));
  }
};

/// One run of a module.
struct Trial {
  const Dataset& data;
  const Settings& settings;
  Clock& clock;
  int threads = 1;
  Counters* counters = nullptr;
  std::map<std::string, double> metrics;  ///< Anything else that the module reports.
};

/// What an oracle makes of an answer.
struct Verdict {
  Violations violations;
  std::map<std::string, double> metrics;
  std::string remark;
};

using Judge = Verdict (*)(const Dataset&, const Settings&, Answer&);

class Interpolator;
class Terrain;
using MakeInterpolator = std::unique_ptr<Interpolator> (*)(const Terrain&, const Settings&,
                                                           bool extrapolate);

/// What a surface method's value at a point depends on, besides the triangles whose circumcircles
/// hold the point.
struct Reach {
  bool stars = false;             ///< Every triangle at their corners.
  std::size_t neighbours = 0;     ///< This many nearest points...
  double radius = Box::infinity;  ///< ...up to this distance.
};

/// A module's output is not in the form that it promised.
class MalformedOutput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Module {
  enum Trait : unsigned {
    delaunay = 1,  ///< With its default options, it gives a Delaunay triangulation.
    usual = 2,     ///< `compare` runs it unless told otherwise.
    threaded = 4,
    counted = 8,     ///< It fills in the counters.
    peer = 16,       ///< Another program's.
    inexact = 32,    ///< A peer that may be wrong without failing a run.
    spatial = 64,    ///< It works on x, y and z, so points with equal x and y are not merged.
    external = 128,  ///< A user's plug-in or command.
  };

  std::string name;
  std::string summary;
  std::function<Answer(Trial&)> run;
  unsigned traits = 0;
  std::vector<Option> options;
  Judge judge = nullptr;                      ///< If it has rules other than its family's.
  MakeInterpolator interpolator = nullptr;    ///< For a surface method.
  Reach (*reach)(const Settings&) = nullptr;  ///< If that is local. May throw NotApplicable.

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
};

struct Family {
  std::string name;
  std::string summary;
  Judge judge;
  std::string default_module;
  std::vector<std::string> default_data;
  std::vector<Module> modules;
  bool uses_heights = false;
  /// Adds to a dataset whatever else the problem needs, such as segments.
  void (*prepare)(Dataset&) = nullptr;
};

}  // namespace tinbench
