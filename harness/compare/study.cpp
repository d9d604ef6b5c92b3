#include "harness/compare/study.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/statistics/statistics.hpp"

namespace tinbench {
namespace {

using Json = nlohmann::json;
using Names = std::vector<std::string>;

/// What the value of a key must be, if `value` is not that.
std::string_view wanted_instead(const std::string& key, const Json& value) {
  const auto is_among = [&](std::string_view keys) {
    return std::ranges::count(split(keys, ' '), key) > 0;
  };
  const auto is_list_of = [&](auto test) {
    return value.is_array() && std::ranges::all_of(value, test);
  };
  const bool is_names = is_list_of([](const Json& item) { return item.is_string(); });
  if (is_among("rounds at_least at_most"))
    return value.is_number() ? "" : "a number, without quotes";
  if (key == "threads")
    return is_list_of([](const Json& item) { return item.is_number(); }) ? "" : "a list of numbers";
  if (is_among("algorithms data")) return is_names ? "" : "a list of strings";
  if (key == "contract")
    return is_names || value.is_string() ? "" : "a string or a list of strings";
  if (is_among("sizes experiments claims"))
    return value.is_array() || value.is_null() ? "" : "a list";
  if (is_among("of over")) return value.is_object() ? "" : "an object";
  return value.is_string() ? "" : "a string";
}

/// A misspelt key must not be ignored, and a value of the wrong type is named by its key.
void allow_only(const Json& object, std::initializer_list<std::string_view> keys) {
  if (!object.is_object())
    throw InputError("expected an object, but found " + object.dump().substr(0, 40));
  for (const auto& item : object.items()) {
    if (std::ranges::count(keys, item.key()) == 0)
      throw InputError(fmt::format("unknown key '{}'", item.key()));
    if (const std::string_view wanted = wanted_instead(item.key(), item.value()); !wanted.empty())
      throw InputError(fmt::format("'{}' is {}, but must be {}", item.key(),
                                   item.value().dump().substr(0, 40), wanted));
  }
}

/// The key "contract" holds a comma-separated string, or a list of terms.
Contract contract_in(const Json& json) {
  const Json terms = json.value("contract", Json(""));
  return parse_contract(terms.is_array() ? join(terms.get<Names>(), ",")
                                         : terms.get<std::string>());
}

Experiment parse_experiment(const Json& json, Experiment experiment,
                            const std::filesystem::path& folder) {
  allow_only(json, {"family", "algorithms", "data", "sizes", "threads", "rounds", "contract"});
  experiment.contract |= contract_in(json);
  const Names specs = json.value("algorithms", Names());
  experiment.modules = select_modules(
      json.contains("family") ? find_family(json["family"].get<std::string>()) : family_for(specs),
      specs);
  experiment.data = json.at("data").get<Names>();
  for (std::string& source : experiment.data) {
    if (std::filesystem::exists(folder / source)) source = folder / source;
  }
  experiment.sizes.clear();
  for (const Json& size : json.value("sizes", Json::array())) {
    experiment.sizes.push_back(
        parse_count(size.is_string() ? size.get<std::string>() : size.dump()));
  }
  std::ranges::sort(experiment.sizes);
  experiment.threads = json.value("threads", experiment.threads);
  std::ranges::for_each(experiment.threads, check_thread_count);
  experiment.rounds = json.value("rounds", experiment.rounds);
  if (experiment.rounds < 1 || experiment.threads.empty())
    throw InputError("'rounds' and 'threads' must be at least 1");
  return experiment;
}

Probe parse_probe(const Json& json, const Probe& defaults) {
  allow_only(json, {"algorithm", "dataset", "measure"});
  return {json.value("algorithm", defaults.algorithm), json.value("dataset", defaults.dataset),
          json.value("measure", defaults.measure)};
}

ClaimTest parse_claim(const Json& json) {
  allow_only(json, {"claim", "source", "published", "of", "over", "at_least", "at_most"});
  ClaimTest test{{json.at("claim"), json.value("source", ""), json.value("published", "")},
                 parse_probe(json.at("of"), {"", "", "seconds"})};
  if (json.contains("over")) test.over = parse_probe(json["over"], test.of);
  if (!json.contains("at_least") && !json.contains("at_most"))
    throw InputError("a claim needs 'at_least' or 'at_most'");
  test.at_least = json.value("at_least", test.at_least);
  test.at_most = json.value("at_most", test.at_most);
  return test;
}

/// One value for each round, or a single one.
std::vector<double> samples_of(const Probe& probe, const reports::Results& results) {
  for (const reports::Fit& fit : results.fits) {
    if (probe.measure == "exponent" && fit.label == probe.algorithm &&
        fit.series.ends_with(probe.dataset))
      return {fit.exponent};
  }
  for (const reports::Cell& cell : results.cells) {
    const bool same_data =
        cell.dataset == probe.dataset || cell.dataset.ends_with("/" + probe.dataset);
    if (cell.label() != probe.algorithm || !same_data || cell.status != reports::Status::ok)
      continue;
    if (probe.measure == "seconds") return cell.seconds;
    if (probe.measure == "peak_bytes") return {static_cast<double>(cell.peak_bytes)};
    if (cell.metrics.contains(probe.measure)) return {cell.metric(probe.measure)};
  }
  return {};
}

}  // namespace

Study read_study(const std::string& path, const Experiment& defaults) {
  const std::string text = read_text(path);
  try {
    const Json json = Json::parse(text);
    allow_only(json, {"title", "contract", "experiments", "claims"});
    Experiment common = defaults;
    common.contract |= contract_in(json);
    Study study{json.value("title", "Study")};
    for (const Json& item : json.at("experiments")) {
      study.experiments.push_back(
          parse_experiment(item, common, std::filesystem::path(path).parent_path()));
    }
    for (const Json& item : json.value("claims", Json::array()))
      study.claims.push_back(parse_claim(item));
    return study;
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw_input_error(path, message.substr(message.find(']') + 2));
  } catch (const InputError& error) {
    throw_input_error(path, error.what());
  }
}

reports::Claim test_claim(const ClaimTest& test, const reports::Results& results) {
  reports::Claim claim = test.wording;
  const std::vector<double> samples = samples_of(test.of, results);
  claim.measured =
      test.over ? paired_ratio(samples, samples_of(*test.over, results)) : median_interval(samples);
  claim.test = test.of.measure + (test.over ? " ratio " : " ");
  if (std::isfinite(test.at_least) && std::isfinite(test.at_most)) {
    claim.test += fmt::format("from {:g} to {:g}", test.at_least, test.at_most);
  } else {
    claim.test += std::isfinite(test.at_least) ? fmt::format("at least {:g}", test.at_least)
                                               : fmt::format("at most {:g}", test.at_most);
  }
  const auto [value, low, high] = claim.measured;
  claim.verdict = std::isnan(value) ? "not measured" : "unclear";
  if (low >= test.at_least && high <= test.at_most) claim.verdict = "held";
  if (high < test.at_least || low > test.at_most) claim.verdict = "not held";
  return claim;
}

}  // namespace tinbench
