#pragma once

// A thin wrapper around CLI11, which is slow to compile.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace tinbench::cli {

/// Thrown by parse() after it has printed help or a usage error.
struct Exit {
  int status;
};

/// The range that a number must lie in.
struct Range {
  double low = -1e300;
  double high = 1e300;
};
inline constexpr Range positive{1e-300, 1e300};
inline constexpr Range non_negative{0, 1e300};

/// One command's arguments. A name without dashes is positional, and required unless made optional.
class Arguments {
 public:
  Arguments(const std::string& command, const std::string& summary, std::vector<std::string> words);
  ~Arguments();

  /// Options added from now on are listed under this heading.
  void group(const std::string& heading) { group_ = heading; }

  Arguments& add(const std::string& name, const std::string& value_name, const std::string& help,
                 const std::function<void(const std::string&)>& take);
  Arguments& text(const std::string& name, const std::string& value_name, std::string& value,
                  const std::string& help);
  /// Adds an option that may be given several times, or with several values.
  Arguments& list(const std::string& name, const std::string& value_name,
                  std::vector<std::string>& values, const std::string& help);
  Arguments& number(const std::string& name, double& value, Range range, const std::string& help);
  Arguments& number(const std::string& name, std::optional<double>& value, Range range,
                    const std::string& help);
  /// Adds a whole number, which may be written as 50k or 1m.
  Arguments& count(const std::string& name, std::size_t& value, Range range,
                   const std::string& help);
  Arguments& count(const std::string& name, int& value, Range range, const std::string& help);
  /// Reads "2%" or "2" as 0.02.
  Arguments& percent(const std::string& name, std::optional<double>& value,
                     const std::string& help);
  Arguments& percent(const std::string& name, double& value, const std::string& help);
  Arguments& flag(const std::string& name, bool& value, const std::string& help);

  /// `choices` are separated by '|', in the order of the enum.
  template <class Enum>
  Arguments& choice(const std::string& name, const std::string& choices, Enum& value,
                    const std::string& help) {
    return add(name, choices, help, [&value, choices](const std::string& word) {
      value = static_cast<Enum>(position_in(choices, word));
    });
  }

  template <class Enum>
  Arguments& choice(const std::string& name, const std::string& choices, std::optional<Enum>& value,
                    const std::string& help) {
    return add(name, choices, help, [&value, choices](const std::string& word) {
      value = static_cast<Enum>(position_in(choices, word));
    });
  }

  /// Lets the option added last be given several times.
  void repeatable();
  /// Makes the argument added last required or optional.
  void required(bool is_required = true);

  /// Adds --force. Without it, no output may then replace a file that the command line names as
  /// input.
  void guard_inputs();
  /// Leaves it to the command to decide whether -o may be one of its positional inputs.
  void may_rewrite() { may_rewrite_ = true; }

  /// The index of a word among choices that are separated by bars. Throws InputError.
  static int position_in(const std::string& choices, const std::string& word);

  /// Makes parse() print the ways to complete the last word, and throw Exit.
  void only_complete() { completes_ = true; }
  void parse(const std::vector<std::string>& examples);

  /// Whether the user gave the option with this long name.
  [[nodiscard]] bool given(const std::string& name) const;
  /// Warns that each of these options has no effect, if the user gave it.
  void warn_if_given(const std::vector<std::string>& names, const std::string& reason) const;

  /// The command's name and its arguments, without those options and their values.
  [[nodiscard]] std::vector<std::string> words(const std::vector<std::string>& left_out = {}) const;
  /// The whole command, quoted for a shell.
  [[nodiscard]] std::string command_line() const;

 private:
  void start_guard() const;
  [[nodiscard]] std::vector<std::string> candidates() const;

  std::unique_ptr<CLI::App> app_;
  std::string command_;
  std::vector<std::string> words_;
  std::string group_ = "Options";
  bool completes_ = false;
  bool guards_ = false;
  bool force_ = false;
  bool may_rewrite_ = false;
};

/// Parses numbers separated by commas. Throws InputError.
std::vector<double> parse_numbers(const std::string& text);

}  // namespace tinbench::cli
