#include <sys/wait.h>
#include <unistd.h>
#include <csignal>
#include "algorithms/core/predicates.hpp"
#include "harness/compare/compare.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/grid/family.hpp"
#include "harness/registry.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// A module's right answer, to be spoiled in small ways.
class Planted {
 public:
  Planted(const std::string& family, const std::string& spec, const std::string& source)
      : selection(select_module(find_family(family), spec)),
        data(load_for(*selection.family, read_dataset(source), {}, {}).problem),
        right(selection.run_here(data)) {
    Answer copy = right;
    verdict = selection.judge(data, copy);
    CHECK(first_of(verdict.violations) == "");
  }

  [[nodiscard]] bool objects_to(const std::function<void(Answer&)>& fault) const {
    Answer wrong = right;
    fault(wrong);
    return !selection.judge(data, wrong).violations.empty();
  }

  Selection selection;
  Problem data;
  Answer right;
  Verdict verdict;
};

std::span<double> values_of(Answer& answer) { return answer.array("values")->as<double>(); }

void bias_all(Answer& answer) {
  for (double& value : values_of(answer)) value *= 1.001;
}

void bias_one(Answer& answer) {
  std::size_t i = values_of(answer).size() * 4 / 7;
  while (!(std::abs(values_of(answer)[i]) > 0)) ++i;
  values_of(answer)[i] *= 1.001;
}

/// Flips one diagonal, which leaves a triangulation of the same points.
void flip_one(Answer& answer, const Problem& data) {
  const std::vector<Point> points = all_vertices(data.points(), answer.added());
  Mesh& mesh = *answer.mesh();
  connect_twins(mesh, points.size());
  for (HalfedgeId h = mesh.halfedge_count() / 2;; ++h) {
    if (mesh.twin[h] == none) continue;
    const VertexId a = mesh.origin[h];
    const VertexId b = mesh.target(h);
    const VertexId c = mesh.apex(h);
    const VertexId d = mesh.apex(mesh.twin[h]);
    if (orientation(points[c], points[a], points[d]) <= 0 ||
        orientation(points[d], points[b], points[c]) <= 0)
      continue;
    mesh.origin[h] = d;
    mesh.origin[mesh.twin[h]] = c;
    return mesh.twin.clear();
  }
}

}  // namespace

TEST_CASE("a judge that throws or crashes is named") {
  Selection selection = select_module(find_family("voronoi"), "clip");
  const Problem problem = selection.pose(read_dataset("uniform:9"));
  Answer answer = selection.run_here(problem);
  selection.module.judge = [](const Problem&, const Settings&, Answer&) -> Verdict {
    throw std::out_of_range("index 7");
  };
  CHECK_THROWS_WITH(
      selection.judge(problem, answer),
      StartsWith("the judge of clip in the family voronoi, on uniform:9, failed: index 7"));

  selection.module.judge = [](const Problem&, const Settings&, Answer&) {
    return Verdict{.remark = std::to_string(std::raise(SIGSEGV))};
  };
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    _exit(static_cast<int>(selection.judge(problem, answer).violations.size()));
  }
  int status = 0;
  waitpid(child, &status, 0);
  close(ends[1]);
  std::array<char, 300> said{};
  CHECK(read(ends[0], said.data(), said.size() - 1) > 0);
  close(ends[0]);
  CHECK(WEXITSTATUS(status) == 4);
  CHECK_THAT(said.data(),
             ContainsSubstring(
                 "the judge of clip in the family voronoi, on uniform:9, crashed with SIGSEGV"));
}

TEST_CASE("a judge of meshes objects to one flipped edge in over 10,000") {
  const std::string family =
      GENERATE("triangulate", "constrain", "conform", "refine", "insert", "remove");
  INFO(family);
  const Planted planted(family, "default", "uniform:5k");
  CHECK(planted.objects_to([&](Answer& a) { flip_one(a, planted.data); }));
}

TEST_CASE("the judge of locations objects to one answer in 10,000") {
  const Planted planted("locate", "default", "lidar:100k");
  CHECK(planted.objects_to([](Answer& a) {
    const std::span corners = a.array("indices")->as<VertexId>();
    std::copy_n(&corners[3], 3, &corners[9]);
  }));
}

TEST_CASE("a judge of values objects to 0.1% on one of them") {
  const auto [family, spec, source] = GENERATE(table<std::string, std::string, std::string>(
      {{"voronoi", "clip", "uniform:10k"},
       {"interpolate", "natural-neighbor", "franke:5k"},
       {"grid", "terranni:s=1", "dunes:5k"},
       {"filter", "l2", "lidar:10k"},
       {"filter", "l1", "lidar:2k"}}));
  INFO(family << " " << spec);
  const Planted planted(family, spec, source);
  CHECK(planted.verdict.remark == "");
  CHECK(planted.objects_to(bias_one));
}

TEST_CASE("every surface method's values are checked") {
  std::vector<std::string> specs{"idw:k=0:radius=4:power=3",
                                 "grid-tin:form=bilinear",
                                 "grid-tin:form=cell:cell=3",
                                 "gwr:model=cubic-cross",
                                 "gwr:model=planar-cross:bandwidth=unweighted",
                                 "gwr:model=cubic:bandwidth=fixed"};
  for (const Module& module : find_family("interpolate").modules) specs.push_back(module.name);
  for (const std::string& spec : specs) {
    for (const char* source : {"herva:300", "lidar:300", "grid:390"}) {
      INFO(spec << " " << source);
      const Planted planted("interpolate", spec, source);
      CHECK(planted.objects_to(bias_one));
      const auto& metrics = planted.verdict.metrics;
      CHECK((!metrics.contains("checked.values") ||
             metrics.at("checked.values") > 0.9 * metrics.at("checked.out_of")));
    }
  }
}

TEST_CASE("a value outside the hull is wrong, and so is a gap inside") {
  const Planted planted("interpolate", "gwr:model=planar", "gaussian:200");
  CHECK(planted.objects_to([](Answer& a) { values_of(a)[0] = 400; }));
  CHECK(planted.objects_to([](Answer& a) {
    *std::ranges::find_if(values_of(a), [](double z) { return z > 0; }) = no_value;
  }));
}

TEST_CASE("regression by AICc is checked at a sample, which the judge reports") {
  const Planted planted("interpolate", "gwr:model=planar:bandwidth=aicc:k=8", "gaussian:200");
  CHECK_THAT(planted.verdict.remark, ContainsSubstring("of 2,136 values checked"));
  CHECK(planted.objects_to(bias_all));
}

TEST_CASE("a large grid is checked at thousands of queries, and on its tile seams") {
  const Planted planted("grid", "terranni:s=3:radius=16:cell=0.003", "uniform:3k");
  CHECK(planted.verdict.metrics.at("checked.values") > 5000);
  CHECK(planted.verdict.metrics.at("checked.out_of") ==
        static_cast<double>(planted.right.items<double>("values").size()));
  const std::size_t columns =
      family::grid::problem_of(planted.data, planted.selection.settings).lattice.columns;
  CHECK(planted.objects_to([&](Answer& a) {
    for (std::size_t i = 256; i < values_of(a).size(); i += columns) values_of(a)[i] *= 1.001;
  }));
}

TEST_CASE("each volume is checked by itself, also against a base") {
  const std::string spec =
      std::string(GENERATE("overlay", "squares", "grid-volume")) + GENERATE("", ":base=tilted");
  INFO(spec);
  const Planted planted("volume", spec, "herva:500");
  for (const std::size_t k : {0, 1, 2})
    CHECK(planted.objects_to([&](Answer& a) { values_of(a)[k] *= 1.00001; }));
  // The net volume stays right.
  CHECK(planted.objects_to([](Answer& a) {
    for (double& volume : values_of(a).first(2)) volume += 1;
  }));
}

TEST_CASE(
    "the judge of simplifiers objects to an error 0.1% too large, and to heights that are not the "
    "best") {
  Planted bounded("simplify", "bottom-up:error=0.5", "franke:10k");
  bounded.selection.settings.set_number("error", bounded.verdict.metrics.at("error.max") / 1.001);
  CHECK(bounded.objects_to([](Answer&) {}));
  const Planted adjusted("simplify", "bottom-up:heights=rms:diagonals=rms", "franke:2k");
  CHECK(adjusted.objects_to(bias_all));
  CHECK(adjusted.verdict.metrics.at("error.rmse") <
        Planted("simplify", "bottom-up", "franke:2k").verdict.metrics.at("error.rmse"));
  CHECK(Planted("simplify", "bottom-up:heights=asd", "franke:2k").objects_to([](Answer& a) {
    for (double& z : values_of(a)) z += 1;
  }));
}

}  // namespace tinbench::test
