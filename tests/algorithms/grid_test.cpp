#include <cstring>

#include "algorithms/core/hash.hpp"
#include "algorithms/grid/change.hpp"
#include "algorithms/grid/device.hpp"
#include "harness/compare/gpu_check.hpp"
#include "harness/families/grid/family.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

terranni::Problem problem_on(const Dataset& data) {
  const double cell = terrain::default_cell(data.points, !data.times.empty());
  return {data.points, data.heights, data.times,
          lattice_from_corner(bounding_box(data.points), cell), terrain::axis_for(data.times, 1)};
}

using terranni::Plan;

bool same_bits(const std::vector<Raster>& a, const std::vector<Raster>& b) {
  return std::ranges::equal(a, b, [](const Raster& x, const Raster& y) {
    return std::memcmp(x.values.data(), y.values.data(), 8 * x.values.size()) == 0;
  });
}

/// A stand-in for a GPU, on which the CUDA kernels' bodies run. It may have a fault.
enum class GpuFault { healthy, full, forgetful };
template <GpuFault Fault>
class FakeGpu : public terranni::Device {
 public:
  static terranni::GpuAccess access() {
    return {[] { return true; }, [] { return std::string(); }, [] { return std::size_t{1} << 30; },
            []() -> std::unique_ptr<Device> { return std::make_unique<FakeGpu>(); }};
  }
  void* allocate(std::size_t bytes) override {
    if (Fault == GpuFault::full) throw std::runtime_error("it is out of memory");
    return host_->allocate(bytes);
  }
  void upload(void* to, const void* from, std::size_t bytes) override {
    host_->upload(to, from, bytes);
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    host_->download(to, from, bytes);
  }
  void launch(const terranni::AnyKernel& kernel, unsigned threads) override {
    const bool forgets =
        Fault == GpuFault::forgetful && std::holds_alternative<terranni::Bin>(kernel);
    host_->launch(kernel, forgets ? threads - 1 : threads);
  }
  double seconds_in(std::size_t /*kernel*/) override { return 0; }

 private:
  std::unique_ptr<Device> host_ = terranni::make_shuffled_device();
};

}  // namespace

TEST_CASE("a GPU that is too old or full gives way to the CPU, with a note") {
  const Dataset data = read_dataset("herva:300");
  const terranni::Problem problem = problem_on(data);
  std::string noted;
  Plan plan{.note = [&](const std::string& text) { noted = text; },
            .gpu = FakeGpu<GpuFault::full>::access()};
  const std::vector<Raster> expected = terranni::grid(problem, {}, {.backend = Plan::Backend::cpu});
  CHECK(same_bits(expected, terranni::grid(problem, {}, plan)));
  CHECK_THAT(noted, ContainsSubstring("out of memory"));
  plan.gpu.obstacle = [] { return std::string("it is too old"); };
  CHECK(same_bits(expected, terranni::grid(problem, {}, plan)));
  CHECK_THAT(noted, ContainsSubstring("too old"));
  plan.backend = Plan::Backend::cuda;
  CHECK_THROWS_WITH(terranni::grid(problem, {}, plan), "it is too old");
}

TEST_CASE("exact natural neighbours give back a function that is linear in space and time") {
  Dataset data;
  const auto linear = [](Point p, double year) { return 2 * p.x - p.y + 3 * year; };
  for (std::uint64_t i = 0; i < 2000; ++i) {
    data.points.push_back({static_cast<double>(pick(hash(2 * i), 20'000)) / 1000,
                           static_cast<double>(pick(hash(2 * i + 1), 20'000)) / 1000});
    data.times.push_back(static_cast<double>(i % 3 * 2));
    data.heights.push_back(linear(data.points.back(), data.times.back()));
  }
  const terranni::Problem problem{
      data.points, data.heights, data.times, {{5, 5}, {2, 2}, 5, 5}, {1, 1, 3}};
  Clock clock;
  const std::vector<double> values = family::grid::exact_sibson(problem, 1.5, clock);
  REQUIRE(values.size() == 75);
  for (std::size_t i = 0; i < values.size(); ++i)
    CHECK(values[i] ==
          Approx(linear(problem.lattice.node(i % 5, i / 5 % 5), problem.axis.at(i / 25)))
              .margin(1e-9));
}

TEST_CASE("the check of a GPU finds one lost point") {
  const Dataset data = read_dataset("herva:200");
  const terranni::Problem problem = problem_on(data);
  CHECK(check_gpu(problem, {}, {.gpu = FakeGpu<GpuFault::healthy>::access()}).different == 0);
  CHECK(check_gpu(problem, {}, {.gpu = FakeGpu<GpuFault::forgetful>::access()}).different > 0);
}

TEST_CASE("the CPU's windows miss no owner, however unevenly the points lie") {
  const Dataset data = read_dataset(GENERATE("clusters:600", "kuzmin:600", "contours:600"));
  const terranni::Model model{
      .scale = 3, .metric = GENERATE(terranni::Metric::euclidean, terranni::Metric::manhattan)};
  const terranni::Problem problem{
      data.points,
      data.heights,
      {},
      lattice_over(bounding_box(data.points), bounding_box(data.points).width() / 16)};
  CHECK(same_bits(terranni::grid(problem, model, {.backend = Plan::Backend::cpu}),
                  terranni::grid(problem, model, {.backend = Plan::Backend::shuffled})));
}

TEST_CASE("every schedule, back end and tiling equals brute force, and each other bit for bit") {
  const std::uint64_t seed = GENERATE(range(0, 24));
  std::uint64_t draws = 1000 * seed;
  const auto below = [&](int end) { return static_cast<int>(pick(hash(++draws), end)); };
  const terranni::Model model{1 + below(4),   0.75 * (1 + below(4)),
                              below(3),       1 + below(2),
                              0.5 * below(5), static_cast<terranni::Metric>(below(2))};
  // Quarter cells give many ties. A large offset must change nothing.
  const Point origin = seed % 2 == 0 ? Point{0, 0} : Point{2e7, 6e6};
  Dataset data;
  for (int i = 1 + below(60); i > 0; --i) {
    data.add(
        origin + (seed % 3 == 0 ? 0.25 : 0x1p-10) * Point{1.0 * below(seed % 3 == 0 ? 60 : 15000),
                                                          1.0 * below(seed % 3 == 0 ? 40 : 10000)},
        below(100));
    if (seed % 4 != 0) data.times.push_back(1999 + 0.25 * below(24));
  }
  const terranni::Problem problem{data.points,
                                  data.heights,
                                  data.times,
                                  {origin + Point{1, 1}, {1, 1}, 11, 6},
                                  {2000, 1, data.times.empty() ? 1U : 3U}};

  const std::vector<Raster> first = terranni::grid(problem, model, {.backend = Plan::Backend::cpu});
  const oracle::SpaceTime reference = family::grid::in_grid_units(problem, model);
  int wrong = 0;
  for (int step = 0; step < std::ssize(first); ++step) {
    const std::vector<double> slice =
        oracle::pixelised_sibson(reference, {{0, 0, 11, 6}, static_cast<std::size_t>(step)});
    for (int i = 0; i < 66; ++i) {
      const double expected = slice[i];
      wrong += (std::isnan(expected) ? std::isnan(first[step].values[i])
                                     : std::abs(first[step].values[i] - expected) < 1e-7)
                   ? 0
                   : 1;
    }
  }
  CHECK(wrong == 0);

  std::vector backends{Plan::Backend::cpu, Plan::Backend::shuffled};
  if (terranni::cuda_obstacle().empty()) backends.push_back(Plan::Backend::cuda);
  for (const auto schedule :
       {Plan::Schedule::r_squared_pass, Plan::Schedule::r_pass, Plan::Schedule::one_pass}) {
    for (const Plan::Backend backend : backends) {
      CHECK(same_bits(first,
                      terranni::grid(problem, model,
                                     {schedule, backend, 1 + below(3), 1 << 30, 5 + below(8)})));
    }
  }
}

TEST_CASE("the schedules keep the frames and make the passes of the paper's table 1") {
  const Dataset data = read_dataset("dunes:2k");
  const auto phases = [&](Plan::Schedule schedule, std::size_t memory = 1 << 30) {
    std::map<std::string, double> found;
    terranni::grid(problem_on(data), {.scale = 1}, {schedule, Plan::Backend::cpu, 1, memory},
                   &found);
    return found;
  };
  CHECK(phases(Plan::Schedule::r_squared_pass)["frames"] == 1);
  CHECK(phases(Plan::Schedule::r_pass)["frames"] == 5);
  CHECK(phases(Plan::Schedule::one_pass)["frames"] == 10);
  CHECK(phases(Plan::Schedule::r_squared_pass)["draws_per_point"] > 15);
  CHECK(phases(Plan::Schedule::r_pass)["draws_per_point"] == 5);
  CHECK(phases(Plan::Schedule::one_pass)["draws_per_point"] == 1);
  CHECK(phases(Plan::Schedule::one_pass, 150'000)["buffer_bytes"] <= 150'000);
  CHECK_THROWS_WITH(phases(Plan::Schedule::one_pass, 100), ContainsSubstring("memory"));
}

TEST_CASE("a trend skips missing years") {
  std::vector<Raster> epochs(4, Raster({{0, 0}, {1, 1}, 1, 1}));
  epochs[0].values = {1};
  epochs[1].values = {3};
  epochs[3].values = {2};
  const Trend trend = fit_trend(epochs, std::array{2000.0, 2001.0, 2001.5, 2002.0});
  CHECK(trend.rate.values[0] == Approx(0.5));
  CHECK(trend.r_squared.values[0] == Approx(0.25));
}

}  // namespace tinbench::test
