#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <filesystem>
#include <set>

#include "algorithms/core/errors.hpp"
#include "cli/completion.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/read.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "reports/text.hpp"

namespace tinbench::cli {
namespace {

double checked(double value, Range range) {
  if (value >= range.low && value <= range.high) return value;
  if (range.high < Range().high)
    throw InputError(fmt::format("it must be from {} to {}", range.low, range.high));
  if (range.low == positive.low) throw InputError("it must be a positive number");
  throw InputError(range.low > Range().low ? fmt::format("it must be at least {}", range.low)
                                           : "it must be a finite number");
}

double to_number(std::string_view word) {
  const auto number = parse_number(trim(word));
  if (!number || !std::isfinite(*number)) throw InputError(excerpt(word) + " is not a number");
  return *number;
}

double to_share(std::string_view percentage) {
  if (percentage.ends_with('%')) percentage.remove_suffix(1);
  return checked(to_number(percentage), non_negative) / 100;
}

/// The files that a word may name: as FILE, FILE#NAME or FILE@WHEN, or as a folder of data.
std::vector<std::string> files_named(const std::string& word, bool may_be_folder) try {
  std::error_code ignored;
  if (std::filesystem::is_directory(word, ignored))
    return may_be_folder ? expand_folders({word}) : std::vector<std::string>();
  for (const std::string& file : {file_of(word), file_of(word.substr(0, word.rfind('@')))}) {
    if (std::filesystem::is_regular_file(file, ignored)) return {file};
  }
  return {};
} catch (const InputError&) {
  return {};
}

}  // namespace

Arguments::Arguments(const std::string& command, const std::string& summary,
                     std::vector<std::string> words)
    : app_(std::make_unique<CLI::App>(summary, "tinbench " + command)),
      command_(command),
      words_(std::move(words)) {
  app_->get_formatter()->column_width(34);
}

Arguments::~Arguments() = default;

Arguments& Arguments::add(const std::string& name, const std::string& value_name,
                          const std::string& help,
                          const std::function<void(const std::string&)>& take) {
  const auto named_take = [name, take](const CLI::results_t& words) {
    try {
      for (const std::string& word : words) take(word);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name.substr(name.find(',') + 1), error.what()));
    }
    return true;
  };
  app_->add_option(name, CLI::callback_t(named_take), help)
      ->type_name(value_name)
      ->group(group_)
      ->required(name[0] != '-');
  return *this;
}

Arguments& Arguments::text(const std::string& name, const std::string& value_name,
                           std::string& value, const std::string& help) {
  return add(name, value_name, help, [&value](const std::string& word) { value = word; });
}

Arguments& Arguments::list(const std::string& name, const std::string& value_name,
                           std::vector<std::string>& values, const std::string& help) {
  // Where there are positional arguments, an option must not swallow them.
  const bool greedy = name[0] != '-' ||
                      app_->get_options([](CLI::Option* o) { return o->get_positional(); }).empty();
  add(name, value_name, help, [&values](const std::string& word) { values.push_back(word); });
  CLI::Option* option = app_->get_options().back();
  repeatable();
  if (greedy) option->expected(1, -1)->allow_extra_args();
  return *this;
}

Arguments& Arguments::number(const std::string& name, double& value, Range range,
                             const std::string& help) {
  return add(name, "NUMBER", help,
             [&value, range](const std::string& word) { value = checked(to_number(word), range); });
}

Arguments& Arguments::number(const std::string& name, std::optional<double>& value, Range range,
                             const std::string& help) {
  return add(name, "NUMBER", help,
             [&value, range](const std::string& word) { value = checked(to_number(word), range); });
}

Arguments& Arguments::count(const std::string& name, std::size_t& value, Range range,
                            const std::string& help) {
  return add(name, "N", help, [&value, range](const std::string& word) {
    value = static_cast<std::size_t>(checked(static_cast<double>(parse_count(word)), range));
  });
}

Arguments& Arguments::count(const std::string& name, int& value, Range range,
                            const std::string& help) {
  return add(name, "N", help, [&value, range](const std::string& word) {
    value = static_cast<int>(checked(static_cast<double>(parse_count(word)), range));
  });
}

Arguments& Arguments::percent(const std::string& name, std::optional<double>& value,
                              const std::string& help) {
  return add(name, "PERCENT", help, [&value](const std::string& word) { value = to_share(word); });
}

Arguments& Arguments::percent(const std::string& name, double& value, const std::string& help) {
  return add(name, "PERCENT", help, [&value](const std::string& word) { value = to_share(word); });
}

Arguments& Arguments::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag_callback(
          name, [&value] { value = true; }, help)
      ->group(group_);
  return *this;
}

void Arguments::repeatable() {
  app_->get_options().back()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Arguments::required(bool is_required) { app_->get_options().back()->required(is_required); }

int Arguments::position_in(const std::string& choices, const std::string& word) {
  const std::vector<std::string_view> names = split(choices, '|');
  const auto found = std::ranges::find(names, word);
  if (found == names.end())
    throw InputError(fmt::format("{} is not one of {}", excerpt(word), choices));
  return static_cast<int>(found - names.begin());
}

std::vector<std::string> Arguments::candidates() const {
  const std::string before = words_.size() > 1 ? words_.end()[-2] : "";
  std::vector<std::string> found;
  for (const CLI::Option* option : app_->get_options()) {
    if (words_.back().starts_with('-')) {
      for (const std::string& name : option->get_lnames()) found.push_back("--" + name);
    } else if (option->get_positional() ? before.empty()
                                        : before.starts_with('-') && option->check_name(before)) {
      return values_for(option->get_name(), option->get_type_name());
    }
  }
  return found;
}

void Arguments::parse(const std::vector<std::string>& examples) {
  if (completes_) {
    print_completions(candidates(), words_.back());
    throw Exit{status::fine};
  }
  std::string footer = "Examples:";
  for (const std::string& example : examples)
    footer += fmt::format("\n  tinbench {} {}", command_, example);
  app_->footer(footer);
  try {
    app_->parse(std::vector<std::string>(words_.rbegin(), words_.rend()));
  } catch (const CLI::CallForHelp&) {
    fmt::print("{}", app_->help());
    throw Exit{status::fine};
  } catch (const CLI::ParseError& error) {
    add_note(fmt::format("{}; see `tinbench {} --help`", error.what(), command_));
    throw Exit{status::bad_input};
  }
  if (guards_) start_guard();
}

void Arguments::guard_inputs() {
  guards_ = true;
  flag("--force", force_, "Let an output replace one of the inputs");
}

void Arguments::start_guard() const {
  const auto is_among = [](const std::string& name, std::string_view names) {
    return std::ranges::count(split(names, ' '), name) > 0;
  };
  start_guarding(force_);
  std::vector<std::string> outputs;
  std::set<std::filesystem::path> places;
  const bool makes_copies = command_ == "convert" || command_ == "clean";
  std::map<std::pair<std::string, std::string>, int> files_alike;
  for (const CLI::Option* option : app_->get_options()) {
    const std::string name = option->get_name();
    for (const std::string& word : option->results()) {
      if (is_among(name, "--output --removed --chart --outline --zero-line")) {
        if (word != "-" && !word.starts_with("/dev/") && !word.empty() &&
            !places.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(word)))
                 .second)
          throw InputError(word + ": two outputs have this name, so one would be lost");
        if (name != "--output" || !may_rewrite_) outputs.push_back(word);
      } else if (!is_among(name, "--history --baseline --cache")) {
        const bool is_data = option->get_positional() || is_among(name, "--data --points --base");
        for (const std::string& named : files_named(word, is_data)) {
          const std::filesystem::path file = named;
          protect_input(file);
          // A folder is one of tiles if it is named whole or by several files of a kind, or for a
          // derived product, if the input is named by way of it.
          const std::string folder = std::filesystem::absolute(file).parent_path();
          if (option->get_positional() &&
              (std::filesystem::is_directory(word) ||
               (!makes_copies && file.is_relative() && file.lexically_normal().has_parent_path()) ||
               ++files_alike[{folder, file.extension()}] > 2))
            watch_folder(folder);
        }
      }
    }
  }
  for (const std::string& output : outputs) check_output(output);
}

bool Arguments::given(const std::string& name) const {
  const CLI::Option* option = app_->get_option_no_throw(name);
  return option != nullptr && option->count() > 0;
}

void Arguments::warn_if_given(const std::vector<std::string>& names,
                              const std::string& reason) const {
  for (const std::string& name : names) {
    if (given(name)) warn_ignored(name, reason);
  }
}

std::vector<std::string> Arguments::words(const std::vector<std::string>& left_out) const {
  std::vector kept{command_};
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::string name = words_[i].substr(0, words_[i].find('='));
    if (std::ranges::count(left_out, name) == 0) {
      kept.push_back(words_[i]);
    } else if (name == words_[i]) {
      ++i;
    }
  }
  return kept;
}

std::string Arguments::command_line() const {
  std::string line = "tinbench " + command_;
  for (const std::string& word : words_) line += " " + reports::escape_shell(word);
  return line;
}

std::vector<double> parse_numbers(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string_view word : split(text, ',')) numbers.push_back(to_number(word));
  return numbers;
}

}  // namespace tinbench::cli
