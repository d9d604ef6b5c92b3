#pragma once

// Other projects' libraries as modules, peer:NAME. Each has an adapter in harness/league/peers/,
// which the program embeds: a Python file, or a plug-in's source, with lines "Key: value" at its
// top.

#include "harness/family.hpp"

namespace tinbench {

struct Peer {
  std::string_view file;
  std::string_view source;

  [[nodiscard]] std::string name() const { return std::string(file.substr(0, file.rfind('.'))); }
  [[nodiscard]] bool is_python() const { return file.ends_with(".py"); }
  /// A line of its header, with any indented lines that continue it; empty if there is none.
  [[nodiscard]] std::string field(std::string_view key) const;
  [[nodiscard]] bool serves(const Family& family) const;
  [[nodiscard]] std::string contract_in(const Family& family) const;
};

std::span<const Peer> peers();

/// Throws InputError, listing the peers, if there is none of that name.
const Peer& find_peer(std::string_view name);

/// Where `tinbench league` installs: $TINBENCH_PEERS, or tinbench/peers in the user's cache.
struct PeerFolder {
  PeerFolder();

  std::string path;
  [[nodiscard]] std::string python() const { return path + "/venv/bin/python"; }
  [[nodiscard]] std::string unpacked() const { return path + "/root"; }  ///< Debian's packages.
  [[nodiscard]] std::string libraries() const {
    return path + "/lib";
  }  ///< Links to their libraries.
  [[nodiscard]] std::string plugin(const Peer& peer) const {
    return path + "/" + peer.name() + ".so";
  }
  /// The file that records an installed peer's version.
  [[nodiscard]] std::string record(const Peer& peer) const {
    return path + "/" + peer.name() + ".installed";
  }
};

/// A Python peer that is not in the folder is looked for in the user's own Python. If it cannot be
/// loaded, its runs are skipped. Throws InputError if it does not serve the family.
Module peer_module(const Family& family, const Peer& peer);

}  // namespace tinbench
