#pragma once
// The options of a method or a module, as in `bowyer-watson:order=input`. Each is declared once,
// with its type, and is read through that declaration.

#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace tinbench {

struct Option {
  enum class Type { integer, real, choice, on_off };
  struct Range {
    double low = 0;
    double high = std::numeric_limits<double>::infinity();
  };

  std::string_view name;
  Type type;
  std::string_view default_value;
  std::string_view help;
  Range range;               ///< Of a number.
  std::string_view choices;  ///< Separated by '|', in the order of their enum.
  std::string_view trials;   ///< Values for `fuzz --size` to try, separated by '|'.
  bool is_common = false;  ///< It follows any method of the family, so it makes no variant of one.
};

/// An option whose value has the type T.
template <class T>
struct OptionOf : Option {
  [[nodiscard]] constexpr OptionOf tried_at(std::string_view values) const {
    return with(&Option::trials, values);
  }
  [[nodiscard]] constexpr OptionOf by_default(std::string_view value) const {
    return with(&Option::default_value, value);
  }
  [[nodiscard]] constexpr OptionOf common() const { return with(&Option::is_common, true); }

 private:
  template <class Value>
  [[nodiscard]] constexpr OptionOf with(Value Option::*member, Value value) const {
    OptionOf changed = *this;
    changed.*member = value;
    return changed;
  }
};

/// A count. Any above a billion reads as a billion.
constexpr OptionOf<std::size_t> integer_option(std::string_view name,
                                               std::string_view default_value,
                                               std::string_view help, Option::Range range = {}) {
  return {{name, Option::Type::integer, default_value, help, range}};
}

constexpr OptionOf<double> real_option(std::string_view name, std::string_view default_value,
                                       std::string_view help, Option::Range range = {}) {
  return {{name, Option::Type::real, default_value, help, range}};
}

template <class Enum>
constexpr OptionOf<Enum> choice_option(std::string_view name, std::string_view default_value,
                                       std::string_view choices, std::string_view help) {
  return {{name, Option::Type::choice, default_value, help, {}, choices, choices}};
}

/// Off unless it is named.
constexpr OptionOf<bool> switch_option(std::string_view name, std::string_view help) {
  return {{name, Option::Type::on_off, "no", help, {}, "no|yes", "no|yes"}};
}

/// A valid value for each of some options.
class OptionValues {
 public:
  OptionValues() = default;
  /// The defaults.
  explicit OptionValues(std::span<const Option> options);

  [[nodiscard]] bool has(const Option& option) const { return values_.contains(option.name); }
  /// Requires: has(option).
  template <class T>
  [[nodiscard]] T operator[](const OptionOf<T>& option) const {
    return static_cast<T>(std::get<Stored<T>>(values_.find(option.name)->second));
  }
  template <class T>
  void set(const OptionOf<T>& option, std::type_identity_t<T> value) {
    values_[std::string(option.name)] = static_cast<Stored<T>>(value);
  }

  /// Applies NAME=VALUE, or the NAME of a switch. `threads`, unless null, takes threads=N. Throws
  /// InputError, naming `spec` and the option.
  void assign(std::span<const Option> options, std::string_view assignment, std::string_view spec,
              int* threads);

  /// Each value as a number, with a choice as its position: the form in which workers get them.
  [[nodiscard]] std::map<std::string, double> numbers() const;
  /// Takes one back. An unknown name is ignored.
  void set_number(std::string_view name, double number);

  friend bool operator==(const OptionValues&, const OptionValues&) = default;

 private:
  template <class T>
  using Stored = std::conditional_t<std::is_floating_point_v<T>, double, std::size_t>;
  using Value = std::variant<std::size_t, double>;

  static Value parse(const Option& option, std::string_view text, std::string_view spec);

  std::map<std::string, Value, std::less<>> values_;
};

/// The NAME of NAME[:OPTION=VALUE]...
inline std::string_view name_in(std::string_view spec) { return spec.substr(0, spec.find(':')); }

/// What follows the name, in pieces. A comma may also part them.
std::vector<std::string_view> assignments_in(std::string_view spec);

/// Stands for the default method or module.
inline constexpr const char* default_spec = "default";

}  // namespace tinbench
