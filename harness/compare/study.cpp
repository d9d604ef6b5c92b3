#include "harness/compare/study.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/worker/sweep.hpp"
#include "platform/notes.hpp"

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
  if (is_among(
          "rounds at_least at_most seeds noise spikes cross_validate budget scattered_queries"))
    return value.is_number() ? "" : "a number, without quotes";
  if (is_among("per_point comparable")) return value.is_boolean() ? "" : "true or false";
  if (key == "threads")
    return is_list_of([](const Json& item) { return item.is_number(); }) ? "" : "a list of numbers";
  if (is_among("algorithms data sweeps for_each")) return is_names ? "" : "a list of strings";
  if (key == "contract")
    return is_names || value.is_string() ? "" : "a string or a list of strings";
  if (is_among("sizes experiments claims"))
    return value.is_array() || value.is_null() ? "" : "a list";
  if (is_among("of over inputs")) return value.is_object() ? "" : "an object";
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

using Inputs = std::map<std::string, std::string>;

/// The first candidate that is a generator or a file. A path may start with $VARIABLE.
std::string first_available(const std::string& name, const Json& candidates,
                            const std::filesystem::path& folder) {
  if (!wanted_instead("data", candidates).empty())
    throw InputError(fmt::format("the input '{}' must be a list of strings", name));
  for (std::string source : candidates.get<Names>()) {
    if (source.starts_with('$')) {
      const std::size_t end = std::min(source.find('/'), source.size());
      const char* value = std::getenv(source.substr(1, end - 1).c_str());
      if (value == nullptr) continue;
      source = std::filesystem::absolute(value + source.substr(end));
    }
    if (std::filesystem::exists(folder / source)) return folder / source;
    if (!parse_generator(source)) continue;
    add_note(fmt::format(
        "the input '{0}' is simulated by {1}; -d {0}=FILE runs it on your own data", name, source));
    return source;
  }
  throw InputError(fmt::format("it needs the input '{0}': give -d {0}=FILE", name));
}

Inputs choose_inputs(const Json& declared, const Names& given,
                     const std::filesystem::path& folder) {
  Inputs inputs;
  for (const std::string& word : given) {
    const std::string name = word.substr(0, word.find('='));
    const bool is_named = name != word && declared.contains(name);
    if (declared.empty()) throw InputError("this study names its own data, and takes no -d");
    if (!is_named && declared.size() > 1)
      throw InputError("it has several inputs, so write -d NAME=" + word);
    if (!inputs
             .emplace(is_named ? name : declared.begin().key(),
                      word.substr(is_named ? name.size() + 1 : 0))
             .second)
      throw InputError("-d gives one input twice");
  }
  for (const auto& item : declared.items()) {
    if (!inputs.contains(item.key()))
      inputs[item.key()] = first_available(item.key(), item.value(), folder);
  }
  return inputs;
}

/// Replaces a leading @NAME by that input's source.
std::string with_input(const std::string& text, const Inputs& inputs) {
  if (!text.starts_with('@') || inputs.empty()) return text;
  const std::size_t end = std::min(text.find_first_of(" +"), text.size());
  const auto input = inputs.find(text.substr(1, end - 1));
  if (input == inputs.end()) throw InputError(fmt::format("'{}' is not among its inputs", text));
  return input->second + text.substr(end);
}

/// Lets a spec name a Python file or a plug-in that lies beside the study.
std::string beside_study(const std::string& spec, const std::filesystem::path& folder) {
  if (!spec.starts_with("python:") && !spec.starts_with("plugin:")) return spec;
  Names pieces;
  for (const std::string_view piece : split(spec, ':')) {
    const bool is_beside = (piece.ends_with(".py") || piece.ends_with(".so")) &&
                           !std::filesystem::exists(piece) &&
                           std::filesystem::exists(folder / piece);
    pieces.push_back(is_beside ? (folder / piece).lexically_normal().string() : std::string(piece));
  }
  return join(pieces, ":");
}

void parse_draws(const Json& json, Experiment& experiment) {
  // 0 leaves it to the claims.
  const double seeds = json.value("seeds", experiment.seeds > 1 ? experiment.seeds : 0.0);
  if (json.contains("seeds") && !(seeds >= 1 && seeds <= 1000))
    throw InputError("'seeds' must be from 1 to 1000");
  experiment.seeds = static_cast<int>(seeds);
  experiment.noise = {json.value("noise", 0.0), json.value("spikes", 0.0)};
  if (!(experiment.noise.deviation >= 0 && experiment.noise.spikes >= 0 &&
        experiment.noise.spikes <= 1))
    throw InputError("'noise' must not be negative, and 'spikes' is a share from 0 to 1");
  if (experiment.noise.spikes > 0 && experiment.noise.deviation == 0)
    throw InputError("'spikes' needs 'noise', which sets their size");
  if (!json.contains("cross_validate")) return;
  experiment.check_points =
      static_cast<std::size_t>(std::clamp(json.value("cross_validate", 0.0), 10.0, 1e9));
  for (const Selection& method : experiment.modules) {
    if (method.family->accuracy != Family::Accuracy::heights || method.module.is(Module::peer))
      throw InputError(method.spec + " is no surface method, and cannot be cross-validated");
  }
}

Experiment parse_experiment(const Json& json, Experiment experiment, const Inputs& inputs,
                            const std::filesystem::path& folder) {
  allow_only(json, {"family", "algorithms", "data", "sizes", "threads", "rounds", "contract",
                    "seeds", "noise", "spikes", "cross_validate", "sweeps", "scattered_queries"});
  experiment.contract |= contract_in(json);
  Names specs = json.value("algorithms", Names());
  for (std::string& spec : specs) spec = beside_study(spec, folder);
  experiment.modules = select_modules(
      json.contains("family") ? find_family(json["family"].get<std::string>()) : family_for(specs),
      specs);
  const Names sweeps = json.value("sweeps", Names());
  experiment.modules = sweep_modules(experiment.modules, sweeps, experiment.limits);
  experiment.data = json.at("data").get<Names>();
  for (std::string& source : experiment.data) {
    if (source.starts_with('@') && !inputs.empty()) {
      experiment.as_files.insert(source = with_input(source, inputs));
    } else if (std::filesystem::exists(folder / source)) {
      source = folder / source;
    }
  }
  parse_draws(json, experiment);
  if (!sweeps.empty() && experiment.seeds == 0 && seeds_for_sweep(experiment) > 1)
    experiment.seeds = seeds_for_sweep(experiment);
  experiment.scattered_queries =
      static_cast<std::size_t>(std::clamp(json.value("scattered_queries", 0.0), 0.0, 1e9));
  if (const std::string& family = experiment.modules.front().family->name;
      experiment.scattered_queries > 0 && family != "interpolate" && family != "locate")
    throw InputError("'scattered_queries' is for the families interpolate and locate");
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

Probe parse_probe(const Json& json, const Probe& defaults, const Inputs& inputs) {
  allow_only(json, {"algorithm", "dataset", "measure", "per_point"});
  return {json.value("algorithm", defaults.algorithm),
          json.contains("dataset") ? with_input(json["dataset"], inputs) : defaults.dataset,
          json.value("measure", defaults.measure), json.value("per_point", defaults.per_point)};
}

ClaimTest parse_claim(const Json& json, const Inputs& inputs, const std::filesystem::path& folder) {
  allow_only(json, {"claim", "source", "published", "of", "over", "at_least", "at_most", "why",
                    "comparable", "for_each"});
  ClaimTest test{{json.at("claim"), json.value("source", ""), json.value("published", "")},
                 parse_probe(json.at("of"), {"", "", "seconds"}, inputs)};
  if (json.contains("over")) test.over = parse_probe(json["over"], test.of, inputs);
  test.of.algorithm = beside_study(test.of.algorithm, folder);
  if (test.over) test.over->algorithm = beside_study(test.over->algorithm, folder);
  test.wording.reason = json.value("why", "");
  test.is_comparable = json.value("comparable", true);
  if (test.is_comparable && !json.contains("at_least") && !json.contains("at_most"))
    throw InputError("a claim needs 'at_least' or 'at_most'");
  test.at_least = json.value("at_least", test.at_least);
  test.at_most = json.value("at_most", test.at_most);
  return test;
}

/// A claim with "for_each" stands for one on each of those datasets.
void add_claims(Json json, const std::filesystem::path& folder, Study& study) {
  study.claims.push_back(parse_claim(json, study.inputs, folder));
  if (!json.contains("for_each")) return;
  study.claims.pop_back();
  for (const std::string& dataset : json["for_each"].get<Names>()) {
    json["of"]["dataset"] = dataset;
    study.claims.push_back(parse_claim(json, study.inputs, folder));
  }
}

}  // namespace

Study read_study(const std::string& path, const Experiment& defaults) {
  const std::string text = read_text(path);
  try {
    const Json json = Json::parse(text);
    allow_only(json, {"title", "contract", "experiments", "claims", "inputs", "budget"});
    Experiment common = defaults;
    common.contract |= contract_in(json);
    Study study{json.value("title", "Study")};
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    study.budget = json.value("budget", study.budget);
    study.inputs = choose_inputs(json.value("inputs", Json::object()), defaults.data, folder);
    for (const Json& item : json.at("experiments"))
      study.experiments.push_back(parse_experiment(item, common, study.inputs, folder));
    for (const Json& item : json.value("claims", Json::array())) add_claims(item, folder, study);
    for (int run = 0; Experiment & experiment : study.experiments) {
      experiment.run = run++;
      if (experiment.seeds == 0) experiment.seeds = seeds_needed(experiment, study.claims);
    }
    return study;
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw_input_error(path, message.substr(message.find(']') + 2));
  } catch (const InputError& error) {
    throw_input_error(path, error.what());
  }
}

}  // namespace tinbench
