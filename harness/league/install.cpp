#include "harness/league/install.hpp"

#include <fmt/core.h>
#include <sys/file.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/io/digest.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "embedded/plugin_header.hpp"
#include "harness/plugin/external.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"

namespace tinbench::league {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

Words joined_words(Words first, const Words& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

std::string output_of(const Words& words, const std::string& directory = "") {
  constexpr double patience = 1800;
  return std::string(
      trim(run_to_end(words, {.directory = directory, .variables = {"LANGUAGE=C"}}, patience)));
}

/// The rest of the first line that starts with `key`.
std::string value_after(std::string_view text, std::string_view key) {
  for (const std::string_view line : split(text, '\n')) {
    if (trim(line).starts_with(key)) return std::string(trim(trim(line).substr(key.size())));
  }
  return "";
}

/// Unpacks what the system lacks of these packages and their dependencies.
void unpack_debian(const Words& packages, const PeerFolder& folder) {
  Words missing;
  const std::string plan = output_of(joined_words(
      {"apt-get", "install", "--simulate", "--no-install-recommends", "--no-upgrade"}, packages));
  for (const std::string_view line : split(plan, '\n')) {
    // An upgrade has its old version in square brackets.
    const std::vector<std::string_view> words = split(line, ' ');
    if (words.size() > 2 && words[0] == "Inst" && words[2].starts_with('('))
      missing.emplace_back(words[1]);
  }
  if (missing.empty()) return;
  const ScratchFolder downloads;
  output_of(joined_words({"apt-get", "download"}, missing), downloads.path());
  for (const fs::directory_entry& package : fs::directory_iterator(downloads.path()))
    output_of({"dpkg-deb", "--extract", package.path(), folder.unpacked()});
  make_folder(folder.libraries());
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(folder.unpacked())) {
    const std::string name = file.path().filename();
    std::error_code already_there;
    if (name.starts_with("lib") && name.find(".so") != std::string::npos && file.exists())
      fs::create_symlink(file.path(), folder.libraries() + "/" + name, already_there);
  }
}

std::string source_folder(const Peer& peer, const PeerFolder& folder) {
  return folder.path + "/sources/" + peer.field("Source");
}

/// Unpacks a source distribution from PyPI, and returns its version.
std::string unpack_source(const Peer& peer, const PeerFolder& folder) {
  const ScratchFolder downloads;
  const std::string name = peer.field("Source");
  const std::string target = source_folder(peer, folder);
  output_of({folder.python(), "-m", "pip", "download", "--no-deps", "--no-binary", name, name},
            downloads.path());
  make_folder(target);
  for (const fs::directory_entry& archive : fs::directory_iterator(downloads.path()))
    output_of({"tar", "--extract", "--strip-components=1", "--file", archive.path()}, target);
  return value_after(read_text(target + "/PKG-INFO"), "Version:");
}

/// A field's words, with {site}, {root}, {source} and {arch} filled in, and a final * matched to a
/// file.
Words expanded(const Peer& peer, std::string_view key, const PeerFolder& folder) {
  const std::map<std::string, std::function<std::string()>> values{
      {"{site}",
       [&] {
         return output_of({folder.python(), "-c", "import site; print(site.getsitepackages()[0])"});
       }},
      {"{root}", [&] { return folder.unpacked(); }},
      {"{source}", [&] { return source_folder(peer, folder); }},
      {"{arch}", [] {
         return output_of({"cc", "-print-multiarch"});
       }}};
  Words words = split_words(peer.field(key));
  for (std::string& word : words) {
    for (const auto& [name, value] : values) {
      if (const std::size_t at = word.find(name); at != std::string::npos)
        word.replace(at, name.size(), value());
    }
    if (!word.ends_with('*')) continue;
    word.pop_back();
    for (const fs::directory_entry& file : fs::directory_iterator(fs::path(word).parent_path())) {
      if (file.path().string().starts_with(word)) word = file.path();
    }
  }
  return words;
}

void compile_adapter(const Peer& peer, const PeerFolder& folder) {
  const ScratchFolder sources;
  write_file(sources.path() + "/tinbench_plugin.h", embedded::plugin_header);
  for (const Peer& each : peers())  // One adapter may include another.
    write_file(fmt::format("{}/{}", sources.path(), each.file), each.source);
  // The flags are those of our own modules.
  const Words compiler = peer.file.ends_with(".c") ? Words{"cc"} : Words{"c++", "-std=c++17"};
  const Words flags{"-O3",
                    "-DNDEBUG",
                    "-ffp-contract=off",
                    "-fno-math-errno",
                    "-fno-semantic-interposition",
                    "-shared",
                    "-Wl,-z,defs",
                    "-fPIC",
                    std::string(peer.file),
                    "-o",
                    folder.plugin(peer),
                    "-I" + folder.unpacked() + "/usr/include",
                    "-L" + folder.libraries(),
                    "-Wl,--disable-new-dtags,-rpath," + folder.libraries()};
  output_of(joined_words(joined_words(compiler, flags), expanded(peer, "Build", folder)),
            sources.path());
}

/// Returns the version.
std::string fetch_and_build(const Peer& peer, const PeerFolder& folder) {
  const Words debian = split_words(peer.field("Debian"));
  const Words pypi = split_words(peer.field("PyPI"));
  if (!debian.empty()) unpack_debian(debian, folder);
  const bool has_source = !peer.field("Source").empty();
  if ((has_source || !pypi.empty()) && !fs::exists(folder.path + "/venv/bin/pip"))
    output_of({"python3", "-m", "venv", folder.path + "/venv"});
  std::string source_version = has_source ? unpack_source(peer, folder) : "";
  if (!pypi.empty()) {
    output_of(joined_words(
        {folder.python(), "-m", "pip", "install", "--disable-pip-version-check", "numpy"}, pypi));
  }
  if (!peer.is_python()) compile_adapter(peer, folder);
  if (has_source) return source_version;
  if (const Words file = expanded(peer, "Version", folder); !file.empty())
    return value_after(read_text(file[0]), "Version:");
  if (!pypi.empty())
    return value_after(output_of({folder.python(), "-m", "pip", "show", pypi[0]}), "Version:");
  const std::string policy = output_of({"apt-cache", "policy", debian.at(0)});
  const std::string version = value_after(policy, "Installed:");
  return version.starts_with('(') ? value_after(policy, "Candidate:") : version;
}

/// Changes with the adapter, if that is compiled, and with what it needs.
std::string stamp_of(const Peer& peer) {
  return digest(peer.is_python() ? peer.field("PyPI") + peer.field("Debian")
                                 : std::string(peer.source));
}

}  // namespace

std::string installed_version(const Peer& peer) {
  const std::string record = PeerFolder().record(peer);
  return fs::exists(record) ? value_after(read_text(record), "Version:") : "";
}

std::string install(const Peer& peer) try {
  const PeerFolder folder;
  make_folder(folder.path);
  const File lock(std::fopen((folder.path + "/.lock").c_str(), "ae"), std::fclose);
  if (lock) flock(fileno(lock.get()), LOCK_EX);
  const std::string record = folder.record(peer);
  if (fs::exists(record) && value_after(read_text(record), "Stamp:") == stamp_of(peer)) return "";
  add_note(fmt::format("installing {} in {}", peer.field("Library"), folder.path));
  fs::remove(record);
  write_file(record, fmt::format("Version: {}\nStamp: {}\n", fetch_and_build(peer, folder),
                                 stamp_of(peer)));
  return "";
} catch (const std::runtime_error& error) {
  return error.what();
}

}  // namespace tinbench::league
