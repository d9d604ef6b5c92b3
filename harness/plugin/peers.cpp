#include "harness/plugin/peers.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "embedded/peers.hpp"
#include "harness/plugin/external.hpp"

namespace tinbench {
namespace {

/// A header's line without its comment marks.
std::string_view uncommented(std::string_view line) {
  for (const std::string_view mark : {"// ", " * "}) {
    if (line.starts_with(mark)) line.remove_prefix(mark.size());
  }
  return line;
}

Module adapter_of(const Family& family, const Peer& peer) {
  const PeerFolder folder;
  const bool is_installed = std::filesystem::exists(folder.record(peer));
  if (!peer.is_python())
    return is_installed ? plugin_module(family, folder.plugin(peer))
                        : Module{.run = [](const Problem&, Trial&) -> Answer {
                            throw InputError("it is not built");
                          }};
  return python_module(family, {fmt::format("{}:{}", peer.file, family.name),
                                is_installed ? std::vector{folder.python()} : python_interpreters(),
                                std::string(peer.source),
                                // Every library gets one thread.
                                {"LD_LIBRARY_PATH=" + folder.libraries(), "OMP_NUM_THREADS=1",
                                 "OPENBLAS_NUM_THREADS=1"}});
}

}  // namespace

std::string Peer::field(std::string_view key) const {
  std::string value;
  for (const std::string_view raw : split(source, '\n')) {
    const std::string_view line = uncommented(raw);
    if (!value.empty() && !line.starts_with("  ")) break;
    if (!value.empty()) value += fmt::format(" {}", trim(line));
    if (value.empty() && line.starts_with(fmt::format("{}: ", key)))
      value = trim(line.substr(key.size() + 1));
  }
  return value;
}

bool Peer::serves(const Family& family) const {
  const std::string names = field("Families");
  return std::ranges::count(split(names, ' '), family.name) > 0;
}

std::string Peer::contract_in(const Family& family) const {
  std::string terms = field("Contract") + "," + field("Contract in " + family.name);
  return to_string(parse_contract(terms));
}

std::span<const Peer> peers() {
  static const std::vector<Peer> all = [] {
    std::vector<Peer> list;
    for (const auto& [file, source] : embedded::peers) list.push_back({file, source});
    return list;
  }();
  return all;
}

const Peer& find_peer(std::string_view name) {
  std::vector<std::string> names;
  for (const Peer& peer : peers()) {
    if (peer.name() == name) return peer;
    names.push_back(peer.name());
  }
  throw InputError(fmt::format("there is no peer '{}'; there are {}", name, join(names, ", ")));
}

PeerFolder::PeerFolder() {
  for (const auto& [variable, rest] : {std::pair("TINBENCH_PEERS", ""),
                                       {"XDG_CACHE_HOME", "/tinbench/peers"},
                                       {"HOME", "/.cache/tinbench/peers"}}) {
    const char* value = std::getenv(variable);
    if (path.empty() && value != nullptr && *value != 0) path = std::string(value) + rest;
  }
  path = std::filesystem::absolute(path.empty() ? ".tinbench-peers" : path);
}

Module peer_module(const Family& family, const Peer& peer) {
  if (!peer.serves(family))
    throw InputError(fmt::format("peer:{} is not in the family {}, but in: {}", peer.name(),
                                 family.name, peer.field("Families")));
  const Module adapter = adapter_of(family, peer);
  Module module{.traits = Module::inexact | (adapter.traits & Module::resident),
                .binary = adapter.binary};
  module.run = [run = adapter.run, &peer](const Problem& problem, Trial& trial) {
    try {
      return run(problem, trial);
    } catch (const InputError& error) {
      throw NotApplicable(fmt::format("`tinbench league --install -a {}` installs it ({})",
                                      peer.name(), error.what()));
    }
  };
  module.declare = [load = adapter.declare, terms = peer.contract_in(family)](int threads) {
    try {
      if (load) load(threads);
    } catch (const InputError&) {
      return terms;  // Its runs will say what is missing.
    }
    return terms;
  };
  return module;
}

}  // namespace tinbench
