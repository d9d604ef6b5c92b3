#include "harness/league/league.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/compare/compare.hpp"
#include "harness/league/install.hpp"
#include "harness/league/page.hpp"
#include "harness/results/summary.hpp"
#include "harness/verify/conformance.hpp"
#include "harness/verify/examine.hpp"
#include "harness/verify/failure.hpp"
#include "harness/verify/fuzz.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::league {
namespace {

using reports::Cell;
using reports::Status;

std::vector<const Peer*> chosen_peers(const Request& request) {
  std::vector<const Peer*> chosen;
  for (const std::string& word : request.peers) {
    for (const std::string_view name : split(word, ','))
      chosen.push_back(&find_peer(name.substr(name.starts_with("peer:") ? 5 : 0)));
  }
  std::vector<const Peer*> in_order;
  for (const Peer& peer : peers()) {
    const bool is_named = request.peers.empty() || std::ranges::count(chosen, &peer) > 0;
    if (is_named && (request.family.empty() || peer.serves(find_family(request.family))))
      in_order.push_back(&peer);
  }
  if (in_order.empty())
    throw InputError("no peer is chosen; `tinbench list` shows them and their families");
  return in_order;
}

class League {
 public:
  explicit League(const Request& request) : request_(request), peers_(chosen_peers(request)) {}

  /// Returns whether all could be installed.
  bool install_peers() {
    for (const Peer* peer : peers_) {
      const std::string failure = request_.no_install ? "" : install(*peer);
      if (failure.empty()) continue;
      absences_[peer] = "it could not be installed: " + failure;
      add_note(fmt::format("peer:{}: {}", peer->name(), absences_[peer]));
    }
    return absences_.empty();
  }

  reports::Results measure() && {
    std::vector<Standings> families;
    try {
      for (const Family& family : tinbench::families()) {
        if (!family.league) continue;
        const Event event{*family.league, &family};
        Standings standings = entries_for(event);
        if (standings.entries.size() == event.modules.size()) continue;
        families.push_back(std::move(standings));
        add_note("scoring and timing the family " + event.family->name);
        for (Entry& entry : families.back().entries) score(entry, *event.family);
        time(families.back());
      }
    } catch (const Interrupted&) {
      results_.interrupted = true;
    }
    add_page(families, results_);
    return std::move(results_);
  }

 private:
  [[nodiscard]] Standings entries_for(Event event) const {
    if (request_.quick) event.main_size = (event.sizes = event.quick_sizes).back();
    if (!request_.data.empty()) {
      event.generators = request_.data;
      event.sizes.clear();
      event.main_size = 0;
    }
    Standings standings{event};
    for (const std::string& name : event.modules)
      standings.entries.push_back({name + event.options});
    for (const Peer* peer : peers_) {
      if (!peer->serves(*event.family) ||
          (!request_.family.empty() && request_.family != event.family->name))
        continue;
      standings.entries.push_back({"peer:" + peer->name() + event.options, peer,
                                   installed_version(*peer),
                                   absences_.contains(peer) ? absences_.at(peer) : ""});
    }
    return standings;
  }

  /// Keeps a module's cell in the results. Only ours must be right on the data that is timed.
  void keep(Cell cell, bool must_be_right) {
    cell.exact = must_be_right;
    results_.cells.push_back(std::move(cell));
  }

  void score(Entry& entry, const Family& family) {
    const Limits limits{request_.quick ? 2.0 : 10.0, std::size_t{4} << 30};
    if (entry.absence.empty()) {
      ScorecardRequest request{.specs = {entry.spec}, .family = family.name};
      request.limits = limits;
      request.explains = false;
      entry.scorecard = score_modules(request).cells;
      if (std::ranges::all_of(entry.scorecard,
                              [](const Cell& c) { return c.status == Status::skipped; }))
        entry.absence = entry.scorecard.front().detail;
    }
    if (!entry.absence.empty()) {
      entry.scorecard.clear();
      return keep({.family = family.name,
                   .algorithm = entry.spec,
                   .dataset = "all",
                   .status = Status::skipped,
                   .detail = entry.absence},
                  false);
    }
    for (const Cell& cell : entry.scorecard) keep(cell, false);
    if (entry.peer != nullptr) picture_smallest_failure(entry, family, limits);
  }

  /// Shrinks the smallest failing case; a wrong answer makes a better picture than a crash or a
  /// hang.
  void picture_smallest_failure(Entry& entry, const Family& family, const Limits& limits) const {
    const auto worst = std::ranges::min_element(entry.scorecard, {}, [](const Cell& c) {
      return std::tuple(!is_fault(c.status), c.status, c.points);
    });
    if (!is_fault(worst->status)) return;
    std::array modules{select_module(family, entry.spec)};
    Problem input = family.cases.hard().at(worst - entry.scorecard.begin());
    conform_input(input, agree_contracts(modules, {}, limits));
    FuzzOptions options;
    options.seconds = request_.quick ? 2 : 10;
    options.limits = limits;
    const FuzzResult result = shrink_failure(modules[0], std::move(input), options);
    throw_if_interrupted();
    if (result.findings.empty()) return;
    const FuzzFinding& finding = result.findings.front();
    make_folder(request_.folder + "/failures");
    const std::string name = fmt::format("{}-{}", entry.peer->name(), family.name);
    const SavedFailure saved = save_failure(modules[0], limits, finding.input, finding.outcome,
                                            request_.folder + "/failures/" + name, finding.trigger);
    write_file(fmt::format("{}/failures/{}.replay.txt", request_.folder, name),
               saved.replay + "\n");
    entry.smallest_failure = saved.picture;
    entry.smallest_failure->caption =
        fmt::format("{}: '{}' shrunk to {} points, in failures/{}", family.name, worst->dataset,
                    finding.input.points().size(), saved.picture.caption);
  }

  /// Peers that need rounded coordinates, or no segments, run apart, each kind beside the reference
  /// on the same input, so that the others get the data as it is.
  void time(Standings& standings) {
    const Event& event = standings.event;
    std::map<std::string, std::vector<Entry*>> groups;
    for (Entry& entry : standings.entries) {
      const Contract contract = entry.peer != nullptr
                                    ? parse_contract(entry.peer->contract_in(*event.family))
                                    : Contract();
      if (entry.absence.empty())
        groups[to_string({.float32 = contract.float32,
                          .int32 = contract.int32,
                          .no_segments = contract.no_segments})]
            .push_back(&entry);
    }
    for (const auto& [rounding, entries] : groups) {
      Experiment experiment{.sizes = event.sizes,
                            .rounds = request_.quick ? 3 : 7,
                            .budget = request_.quick ? 1.0 : 5.0,
                            .limits = {request_.quick ? 15.0 : 30.0},
                            .compares_meshes = false};
      for (const Entry* entry : entries)
        experiment.modules.push_back(select_module(*event.family, entry->spec));
      if (!rounding.empty())
        experiment.modules.push_back(
            select_module(*event.family, module_with(*event.family, Module::reference).name));
      for (const std::string& kind : event.generators) {
        if (!request_.quick)
          add_note("timing on " + kind + (rounding.empty() ? "" : " as " + rounding));
        experiment.data = {kind};
        time_kind(experiment, entries, rounding);
      }
    }
  }

  void time_kind(const Experiment& experiment, std::span<Entry* const> entries,
                 const std::string& rounding) {
    reports::Results part;
    std::optional<NoteListener> quiet;  // How generated points were rounded is no news.
    if (request_.data.empty()) quiet.emplace([](const std::string&) {});
    run_experiment(experiment, part);
    summarise(part);
    for (Cell& cell : part.cells) {
      const auto size =
          std::ranges::find(part.datasets, cell.dataset, &reports::DatasetInfo::name) -
          part.datasets.begin();
      if (!rounding.empty()) cell.dataset += " as " + rounding;
      const auto entry = std::ranges::find(entries, cell.algorithm, &Entry::spec);
      if (entry != entries.end())
        (*entry)
            ->times[experiment.data[0]][experiment.sizes.empty() ? 0 : experiment.sizes.at(size)] =
            cell;
      keep(cell, cell.exact);
    }
    if (part.interrupted) throw Interrupted();
  }

  const Request& request_;
  std::vector<const Peer*> peers_;
  std::map<const Peer*, std::string> absences_;
  reports::Results results_ = new_results("The league", request_.command);
};

}  // namespace

Reply run(const Request& request) {
  if (request.install_only && request.no_install)
    throw InputError("give --install or --no-install, not both");
  League league(request);
  for (const std::string& source : request.data) read_dataset(source);
  if (!request.install_only) make_folder(request.folder);
  catch_interrupts();
  const bool has_all = league.install_peers();
  if (request.install_only) return {has_all ? status::fine : status::not_measured};
  const reports::Results results = std::move(league).measure();
  return publish(results, request.folder, exit_status(results));
}

}  // namespace tinbench::league
