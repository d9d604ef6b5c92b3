// The CUDA back end against the CPU's, on the stand-in runtime.
#include <cuda_runtime_api.h>

#include <cstring>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/grid/terranni.hpp"
#include "tests/cuda/stand_in.hpp"
#include "tests/support/catch.hpp"

namespace tinbench::terranni {
namespace {

using Backend = Plan::Backend;
using Schedule = Plan::Schedule;

/// Random points, with a dense cluster, an empty corner, ties, and a year without a survey.
struct Surveys {
  Surveys(std::size_t side, std::size_t years) {
    for (std::uint64_t i = 0; i < side * side * years; ++i) {
      const std::size_t spread = i % 4 == 0 ? 8 : 8 * side;
      const Point p{static_cast<double>(pick(hash(4 * i), spread)) / 8,
                    static_cast<double>(pick(hash(4 * i + 1), spread)) / 8};
      const std::size_t year = pick(hash(4 * i + 2), years);
      if (p.x + p.y > 1.3 * static_cast<double>(side) || year == 2) continue;
      points.push_back(p);
      heights.push_back(static_cast<double>(pick(hash(4 * i + 3), 1000)));
      if (years > 1) times.push_back(static_cast<double>(year));
    }
    problem = {points, heights, times, {{0, 0}, {1, 1}, side, side - 1}, {0, 1, years}};
  }
  std::vector<Point> points;
  std::vector<double> heights;
  std::vector<double> times;
  Problem problem;
};

const Model coarse{.scale = 1, .radius = 2, .time_radius = 1};

bool equals_cpu(const Problem& problem, const Model& model, const Plan& plan) {
  const std::vector<Raster> expected = grid(problem, model, {.backend = Backend::cpu});
  return std::ranges::equal(grid(problem, model, plan), expected, [](auto& a, auto& b) {
    return std::memcmp(a.values.data(), b.values.data(), sizeof(double) * a.values.size()) == 0;
  });
}

stand_in::Report check_no_complaint(const stand_in::Setup& next = {}) {
  CHECK(cudaGetLastError() == cudaSuccess);
  stand_in::Report report = stand_in::restart(next);
  for (const std::string& complaint : report.complaints) FAIL_CHECK(complaint);
  return report;
}

Plan noting(std::vector<std::string>& notes, Backend backend = Backend::automatic) {
  return {.backend = backend, .max_tile = 2, .note = [&](const std::string& text) {
            notes.push_back(text);
          }};
}

TEST_CASE("one job equals the CPU's", "[planted]") {
  const Surveys surveys(9, 2);
  CHECK_NOTHROW([&] {
    CHECK(equals_cpu(surveys.problem, {.scale = 3, .radius = 2}, {.backend = Backend::cuda}));
  }());
  CHECK(check_no_complaint().launches > 0);
}

TEST_CASE("every schedule, metric and tiling equals the CPU's") {
  const Surveys surveys(9, GENERATE(1, 4));
  const Model model{.scale = 3,
                    .radius = 2.5,
                    .time_radius = 1,
                    .metric = GENERATE(Metric::euclidean, Metric::manhattan)};
  const Plan plan{
      .schedule = GENERATE(Schedule::r_squared_pass, Schedule::r_pass, Schedule::one_pass),
      .backend = Backend::cuda,
      .threads = 3,
      .max_tile = GENERATE(0, 4, 6)};
  CHECK(equals_cpu(surveys.problem, model, plan));
  CHECK(check_no_complaint().launches > 0);
}

TEST_CASE("the code for each architecture equals the CPU's") {
  const Surveys surveys(12, 2);
  stand_in::restart({.gpus = {GENERATE(75, 80, 86, 90, 120)}});
  const Model model{.scale = 2, .radius = 3, .time_radius = 1, .time_scale = 2, .omega = 1.5};
  CHECK(equals_cpu(surveys.problem, model, {.backend = Backend::cuda}));
  check_no_complaint();
}

TEST_CASE("running out of memory at any call gives way to the CPU", "[each call]") {
  const Surveys surveys(3, 2);
  std::vector<std::string> notes;
  REQUIRE(equals_cpu(surveys.problem, coarse, noting(notes)));
  REQUIRE(notes.empty());
  const std::size_t calls = check_no_complaint().fallible_calls;
  REQUIRE(calls > 100);
  for (std::size_t call = 1; call <= calls; ++call) {
    INFO("call " << call);
    notes.clear();
    stand_in::restart({.failing_call = call});
    CHECK(equals_cpu(surveys.problem, coarse, noting(notes)));
    REQUIRE(notes.size() == 1);
    CHECK(notes[0].ends_with("out of memory"));
    check_no_complaint();
  }
}

TEST_CASE("a tile that the CPU takes over is delivered once") {
  const Surveys surveys(3, 2);
  std::vector<std::string> notes;
  const auto cells_delivered = [&](Backend backend) {
    std::size_t cells = 0;
    grid(surveys.problem, coarse, noting(notes, backend),
         [&](const Raster& part, auto... /*place*/) { cells += part.values.size(); });
    return cells;
  };
  const std::size_t cells = cells_delivered(Backend::cuda);
  const stand_in::Setup late_failure{.failing_call = check_no_complaint().fallible_calls};
  stand_in::restart(late_failure);
  CHECK(cells_delivered(Backend::automatic) == cells);
  CHECK(notes.size() == 1);
  check_no_complaint(late_failure);
  CHECK_THROWS_AS(cells_delivered(Backend::cuda), NotApplicable);
  check_no_complaint();
}

TEST_CASE("a small GPU gets smaller tiles") {
  const Surveys surveys(40, 1);
  stand_in::restart({.memory = 100'000});
  CHECK(equals_cpu(surveys.problem, coarse, {.backend = Backend::cuda}));
  check_no_complaint();
}

TEST_CASE("the caller's own error is neither taken for ours nor lost") {
  const Surveys surveys(3, 1);
  void* block = nullptr;
  REQUIRE(cudaMalloc(&block, std::size_t{1} << 40) == cudaErrorMemoryAllocation);
  CHECK(equals_cpu(surveys.problem, coarse, {.backend = Backend::cuda}));
  CHECK(cudaGetLastError() == cudaErrorMemoryAllocation);
  check_no_complaint();
}

TEST_CASE("the caller's GPU is preferred, an old one is passed over, and the choice is told") {
  const Surveys surveys(12, 2);
  const int callers = GENERATE(0, 1, 2);
  stand_in::restart({.gpus = {70, 80, 90}});
  cudaSetDevice(callers);
  std::string used;
  CHECK(equals_cpu(
      surveys.problem, coarse,
      {.threads = 4, .max_tile = 2, .ran_on = [&](const std::string& gpu) { used = gpu; }}));
  CHECK(used.starts_with(callers == 2 ? "Stand-in (device 2, compute capability 9.0, driver for "
                                      : "Stand-in (device 1, compute capability 8.0, driver for "));
  int afterwards = -1;
  cudaGetDevice(&afterwards);
  CHECK(afterwards == callers);
  check_no_complaint();
}

TEST_CASE("a GPU that is too old is named, and none at all needs no note") {
  const Surveys surveys(3, 1);
  std::vector<std::string> notes;
  stand_in::restart({.gpus = {}});
  CHECK(equals_cpu(surveys.problem, coarse, noting(notes)));
  CHECK(notes.empty());
  check_no_complaint({.gpus = {70}});
  CHECK(equals_cpu(surveys.problem, coarse, noting(notes)));
  CHECK(notes.at(0).ends_with("no kernel image for the device"));
  check_no_complaint();
}

TEST_CASE("the stand-in keeps the rules") {
  cudaStream_t stream = nullptr;
  void* device = nullptr;
  void* pinned = nullptr;
  cudaStreamCreateWithFlags(&stream, 0);
  cudaMalloc(&device, 1);
  cudaMallocHost(&pinned, 1);
  char& byte = *static_cast<char*>(pinned);

  byte = 1;
  cudaMemcpyAsync(device, pinned, 1, cudaMemcpyHostToDevice, stream);
  byte = 2;
  cudaStreamSynchronize(stream);
  cudaMemcpyAsync(pinned, device, 1, cudaMemcpyDeviceToHost, stream);
  byte = 3;
  cudaStreamSynchronize(stream);
  CHECK(byte == 2);

  CHECK(cudaMemcpyAsync(device, pinned, 1, cudaMemcpyDeviceToHost, stream) != cudaSuccess);
  CHECK(cudaLaunchKernel(nullptr, 1, 1025, nullptr, 0, stream) == cudaErrorInvalidConfiguration);
  CHECK(cudaLaunchKernel(nullptr, 0, 1, nullptr, 0, stream) == cudaErrorInvalidConfiguration);
  CHECK(cudaFree(device) == cudaSuccess);
  CHECK(cudaGetLastError() == cudaErrorInvalidConfiguration);
  CHECK(cudaGetLastError() == cudaSuccess);
  const std::vector<std::string> complaints = stand_in::restart().complaints;
  REQUIRE(complaints.size() == 5);
  CHECK(complaints.back() == "1 leaked streams");
}

}  // namespace
}  // namespace tinbench::terranni
