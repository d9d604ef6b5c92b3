#include <fstream>

#include "algorithms/edit/tin.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "algorithms/interpolate/sibson.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/hard_cases.hpp"
#include "terrain/methods/surface_methods.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

template <class Height>
Terrain terrain_of(const std::vector<Point>& points, const Height& height) {
  std::vector<double> heights;
  for (const Point p : points) heights.push_back(height(p));
  return {points, heights};
}

Sample sample_at(const Terrain& terrain, const std::string& spec, Point p,
                 bool extrapolate = false) {
  const terrain::SurfaceChoice method(spec);
  return interpolate(*method.make(terrain, extrapolate), {&p, 1}, 1, true)[0];
}

double bowl(Point p) { return 3 * squared_length(p) - p.x + 2; }

}  // namespace

TEST_CASE("Sibson's weights give back the query, on vertices, edges, the hull and slivers") {
  const auto complaint = [](const std::vector<Point>& points) -> std::string {
    const Terrain terrain = terrain_of(points, bowl);
    const Mesh& mesh = terrain.mesh();
    const Box& box = terrain.bounds();
    SibsonCoordinates coordinates(terrain);
    for (HalfedgeId h = 0; h < std::min(mesh.halfedge_count(), 600U); ++h) {
      const Point a = terrain.points()[mesh.origin[h]];
      const Point middle = a + 0.5 * (terrain.points()[mesh.target(h)] - a);
      for (const Point p : {a, middle, middle + 0.25 * (terrain.points()[mesh.apex(h)] - middle)}) {
        Point moment{0, 0};
        double total = 0;
        for (const auto& n : coordinates.at(p)) {
          moment = moment + n.weight * (points[terrain.id_of(n.vertex)] - p);
          total += n.weight;
        }
        const double allowed =
            1e-9 * std::max(box.width(), box.height()) + 1e-14 * std::sqrt(squared_length(p));
        if (!(std::abs(total - 1) < 1e-12)) return "the weights do not sum to 1";
        if (!(std::sqrt(squared_length(moment)) <= allowed)) return "the weights miss the query";
      }
    }
    return "";
  };
  for_hard_points(200, complaint);
  for (const Dataset& data : hard_point_sets()) {
    INFO(data.name);
    if (data.name != "far-outlier") CHECK(complaint(data.points) == "");
  }
}

TEST_CASE("gradients are the derivatives of the values") {
  const Terrain terrain = terrain_of(generated("uniform:400"), bowl);
  const std::string spec = GENERATE("facet", "natural-neighbor", "sibson-c1", "idw:k=400",
                                    "grid-tin", "grid-tin:form=bilinear", "gwr");
  INFO(spec);
  const Point p{0.413, 0.577};
  const auto slope = [&](Point step) {
    return (sample_at(terrain, spec, p + step).value - sample_at(terrain, spec, p - step).value) /
           2e-6;
  };
  CHECK(sample_at(terrain, spec, p).gradient.x == Approx(slope({1e-6, 0})).margin(1e-5));
  CHECK(sample_at(terrain, spec, p).gradient.y == Approx(slope({0, 1e-6})).margin(1e-5));
  CHECK(std::isnan(sample_at(terrain, spec, {2, 2}).value));
  CHECK(std::isfinite(sample_at(terrain, spec, {1.01, 0.5}, true).value));
}

TEST_CASE("Sibson's smooth form reproduces a bowl, and each regression its polynomial") {
  const std::vector<Point> points = generated("uniform:400");
  const Point p{0.52, 0.46};
  CHECK(sample_at(terrain_of(points, bowl), "sibson-c1", p).value ==
        Approx(bowl(p)).epsilon(1e-11));
  const auto [model, term] = GENERATE(table<std::string, double (*)(Point)>(
      {{"planar", [](Point q) { return q.y; }},
       {"planar-cross", [](Point q) { return q.x * q.y; }},
       {"quadratic", [](Point q) { return q.y * q.y; }},
       {"quadratic-cross", [](Point q) { return q.x * (q.x + q.y); }},
       {"cubic", [](Point q) { return q.x * q.x * q.x; }},
       {"cubic-cross", [](Point q) { return q.x * q.y * q.y; }}}));
  for (const char* bandwidth : {"fixed", "proportional", "aicc", "unweighted"}) {
    CHECK(sample_at(terrain_of(points, term), "gwr:model=" + model + ":bandwidth=" + bandwidth, p)
              .value == Approx(term(p)).epsilon(1e-9));
  }
}

TEST_CASE("natural neighbours do not reach across a breakline") {
  std::vector<Point> points = generated("uniform:200");
  points.insert(points.end(), {{0.5, -1}, {0.5, 2}});
  std::vector<double> heights;
  for (const Point p : points) heights.push_back(std::abs(p.x - 0.5));
  Tin tin(points);
  tin.insert_segment(200, 201);
  const Terrain valley(points, heights, tin.mesh(), tin.segments(), true);
  for (const char* spec : {"natural-neighbor", "sibson-c1"}) {
    for (const double x : {0.48, 0.5, 0.501})
      CHECK(sample_at(valley, spec, {x, 0.4}).value == Approx(std::abs(x - 0.5)).margin(1e-12));
  }
}

TEST_CASE("a singular neighbourhood falls back, and says so") {
  std::vector<Point> rails;
  for (int i = 0; i < 40; ++i) rails.push_back({0.1 * i, 1.0 * (i % 2)});
  const Terrain terrain = terrain_of(rails, [](Point p) { return p.x + p.y; });
  const Gwr gwr(terrain, {});
  std::array<Gwr::Fit, 1> fit;
  gwr.fit(std::array{Point{2, 0.25}}, fit);
  CHECK((fit[0].model == Gwr::Model::planar_cross && gwr.fallbacks() == 1));
  CHECK(fit[0].coefficients[0] == Approx(2.25));
}

TEST_CASE("95% prediction intervals cover about 95% on a noisy plane") {
  const auto noisy = [](Point p) { return p.x - 2 * p.y + 0.1 * Draw{hash(p), 0, 1}.normal(0).x; };
  const Terrain terrain = terrain_of(generated("uniform:20k"), noisy);
  const std::vector<Point> queries = generated("uniform:4k:2");
  std::vector<Gwr::Fit> fits(queries.size());
  Gwr(terrain, {.model = GENERATE(Gwr::Model::planar, Gwr::Model::quadratic_cross),
                .bandwidth = GENERATE(Gwr::Bandwidth::proportional, Gwr::Bandwidth::unweighted),
                .extrapolate = true})
      .fit(queries, fits);
  double covered = 0;
  for (std::size_t i = 0; i < fits.size(); ++i)
    covered += std::abs(fits[i].coefficients[0] - noisy(queries[i])) <= fits[i].prediction_interval
                   ? 1
                   : 0;
  CHECK(covered / 4000 == Approx(0.95).margin(0.02));
}

TEST_CASE("the regression core reproduces GWR4's Georgia run") {
  const char* folder = std::getenv("TINBENCH_TEST_DATA");
  if (folder == nullptr) {
    WARN("skipped: TINBENCH_TEST_DATA is not set");
    return;
  }
  const auto columns = [&](const std::string& file, const std::string& names) {
    return read_dataset(folder + ("/data/gwr/" + file), {.columns = names});
  };
  const Dataset places = columns("GData_utm.csv", "X,Y,PctBach");
  const Dataset terms = columns("GData_utm.csv", "PctRural,PctPov,PctBlack");
  const Dataset expected =
      columns("georgia_GS_F_listwise.csv", "est_Intercept,est_PctRural,est_PctBlack");
  std::vector<regression::Observation> counties;
  for (std::size_t i = 0; i < 159; ++i)
    counties.push_back({places.points[i],
                        {1, terms.points[i].x, terms.points[i].y, terms.heights[i]},
                        places.heights[i]});
  const regression::Model model{counties, 4, 87308.298470};
  CHECK(regression::diagnose(model).residual_squares == Approx(2030.0102).epsilon(0).margin(1e-4));
  CHECK(regression::diagnose(model).aicc == Approx(895.2902).epsilon(0).margin(1e-4));
  for (std::size_t i = 0; i < 159; ++i) {
    const auto found = regression::fit_at(model, places.points[i], false)->coefficients;
    CHECK(std::max({std::abs(found[0] - expected.points[i].x),
                    std::abs(found[1] - expected.points[i].y),
                    std::abs(found[3] - expected.heights[i])}) < 1e-6);
  }
}

TEST_CASE("curvatures of a sphere and of a saddle's flow lines") {
  // On the sphere of radius 13, at (3, 4, 12).
  const Derivatives dome{
      {-3.0 / 12, -4.0 / 12}, -(144 + 9) / 1728.0, -(144 + 16) / 1728.0, -12 / 1728.0};
  CHECK(dome.profile_curvature() == Approx(1.0 / 13));
  CHECK(dome.tangential_curvature() == Approx(1.0 / 13));
  CHECK(dome.contour_curvature() == Approx(1.0 / 5));
  CHECK(dome.streamline_curvature() == Approx(0).margin(1e-15));
  CHECK(dome.aspect() == Approx(36.869898));
  // z = (x^2 - y^2) / 2 flows along xy = 1, whose curvature at (1, 1) is 1 / sqrt(2).
  CHECK(Derivatives{{1, -1}, 1, -1, 0}.streamline_curvature() == Approx(std::sqrt(0.5)));
}

}  // namespace tinbench::test
