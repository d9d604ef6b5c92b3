#include "harness/twin/build_inputs.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/io/digest.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "platform/child.hpp"

namespace tinbench::twin {
namespace {

namespace fs = std::filesystem;

std::string value_of(const std::string& variable) {
  const char* value = std::getenv(variable.c_str());
  return value != nullptr ? value : "";
}

bool is_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

bool is_script(const fs::path& path, std::string_view bytes) {
  const std::string extension = extension_of(path.string());
  return bytes.starts_with("#!") || path.filename() == "Makefile" ||
         path.filename() == "CMakeLists.txt" ||
         std::ranges::count(split(".sh .bash .mk .cmake .py", ' '), extension) > 0;
}

class InputScanner {
 public:
  explicit InputScanner(const fs::path& worktree) : worktree_(fs::weakly_canonical(worktree)) {
    for (const char* name : {"CC", "CXX", "CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS"})
      inputs["$" + std::string(name)] = digest(value_of(name));
  }

  /// `folder` is where the text's script lies, or empty for the command itself.
  void scan(std::string_view text, const fs::path& folder) {
    for (const std::string& word : words_of(expanded(text))) {
      const std::size_t slash = word.find('/');
      add(worktree_ / word);
      if (word.starts_with("~/")) add(value_of("HOME") + word.substr(1));
      if (word.starts_with('-') && slash != std::string::npos)
        add(word.substr(slash));  // As in -I/opt/include.
      if (!folder.empty() && word.find_first_not_of("./") != std::string::npos) {
        // Scripts name their neighbours as "$(dirname "$0")/wrapper.cpp".
        if (const fs::path beside = folder / fs::path(word).relative_path();
            fs::is_regular_file(beside, ignored_))
          add(beside);
      }
      if (folder.empty() && slash == std::string::npos) add_program(word);
    }
  }

  BuildInputs inputs;

 private:
  /// Records and substitutes each $NAME and ${NAME}.
  std::string expanded(std::string_view text) {
    std::string result;
    for (std::size_t i = 0; i < text.size();) {
      const bool braced = text.substr(i).starts_with("${");
      std::size_t end = i + (braced ? 2 : 1);
      const std::size_t begin = end;
      while (text[i] == '$' && end < text.size() &&
             (std::isalnum(static_cast<unsigned char>(text[end])) != 0 || text[end] == '_'))
        ++end;
      if (end == begin) {
        result += text[i++];
        continue;
      }
      const std::string name(text.substr(begin, end - begin));
      // The shell sets these itself.
      const bool own = name == "PWD" || name == "OLDPWD" || name == "_";
      if (!own) inputs["$" + name] = digest(value_of(name));
      result += own ? "." : value_of(name);
      i = end + (braced && text.substr(end).starts_with('}') ? 1 : 0);
    }
    return result;
  }

  /// Every run of characters that could be a path; a quoted one both whole and in pieces.
  static std::set<std::string> words_of(const std::string& text) {
    std::set<std::string> words;
    std::string joined = text;
    std::erase_if(joined, [](char c) { return c == '"' || c == '\''; });
    std::ranges::replace_if(
        joined,
        [](char c) {
          return std::string_view("\t\n;&|<>()=,:`").find(c) != std::string_view::npos;
        },
        ' ');
    for (const std::string_view word : split(joined, ' ')) words.emplace(word);
    for (const char quote : {'"', '\''}) {
      const std::vector<std::string_view> parts = split(text, quote);
      for (std::size_t i = 1; i < parts.size(); i += 2) words.emplace(parts[i]);
    }
    words.erase("");
    return words;
  }

  void add_program(const std::string& name) try {
    add(find_program(name));
  } catch (const SetupError&) {
    return;  // Most words are no program.
  }

  void add(const fs::path& named) {
    constexpr std::uintmax_t largest_read = 4 << 20;
    const fs::path path = fs::weakly_canonical(named, ignored_);
    if (ignored_ || inputs.contains(path) || is_within(path, worktree_.parent_path()) ||
        path == "/" || is_within(path, "/proc") || is_within(path, "/sys") ||
        is_within(path, "/dev"))
      return;
    if (fs::is_directory(path, ignored_)) inputs[path] = fingerprint_of_folder(path);
    if (!fs::is_regular_file(path, ignored_) || access(path.c_str(), R_OK) != 0) return;
    if (fs::file_size(path) > largest_read) {
      inputs[path] = stamp_of(path);
      return;
    }
    const std::string bytes = read_bytes(path);
    inputs[path] = digest(bytes);
    if (is_script(path, bytes) && !is_within(path, "/usr")) scan(bytes, path.parent_path());
  }

  std::string stamp_of(const fs::path& file) {
    return fmt::format("{}-{}", fs::file_size(file, ignored_),
                       fs::last_write_time(file, ignored_).time_since_epoch().count());
  }

  /// Only files that builds read count, so that reports written into the folder do not.
  std::string fingerprint_of_folder(const fs::path& folder) {
    constexpr std::size_t most_entries = 50'000;
    const std::vector<std::string_view> sources = split(
        ".c .cc .cpp .cxx .h .hh .hpp .hxx .inl .cu .rs .go .f90 .py .sh .mk .cmake .toml .a .so",
        ' ');
    std::set<std::string> stamps;
    std::size_t seen = 0;
    fs::recursive_directory_iterator at(folder, fs::directory_options::skip_permission_denied,
                                        ignored_);
    for (; at != fs::recursive_directory_iterator() && ++seen < most_entries;
         at.increment(ignored_)) {
      const std::string name = at->path().filename();
      if (name.starts_with('.') || at->path() == worktree_.parent_path())
        at.disable_recursion_pending();
      if (is_script(at->path(), "") || std::ranges::count(sources, extension_of(name)) > 0)
        stamps.insert(at->path().string() + stamp_of(at->path()));
    }
    return digest(join({stamps.begin(), stamps.end()}, "\n"));
  }

  fs::path worktree_;
  std::error_code ignored_;
};

}  // namespace

BuildInputs inputs_named_by(const std::string& command, const fs::path& worktree) {
  InputScanner scanner(worktree);
  scanner.scan(command, {});
  return std::move(scanner.inputs);
}

}  // namespace tinbench::twin
