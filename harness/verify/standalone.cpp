#include "harness/verify/standalone.hpp"

#include <filesystem>

#include "datasets/text/strings.hpp"
#include "embedded/test_templates.hpp"
#include "harness/plugin/external.hpp"
#include "harness/plugin/instrumentation.hpp"
#include "harness/plugin/peers.hpp"
#include "harness/verify/expectation.hpp"
#include "harness/verify/failure.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

enum class Tongue { cpp, python };

/// A string literal that both languages read alike.
std::string literal(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    quoted += c == '"' || c == '\\' ? std::string{'\\', c}
                                    : (code < ' ' ? fmt::format("\\{:03o}", code) : std::string{c});
  }
  return quoted + '"';
}

std::string literal(double value, Tongue tongue, bool is_index = false) {
  if (std::isnan(value)) return tongue == Tongue::cpp ? "NAN" : "nan";
  if (std::isinf(value))
    return std::string(value < 0 ? "-" : "") + (tongue == Tongue::cpp ? "INFINITY" : "inf");
  const std::string digits = fmt::format("{}", value);
  return is_index || digits.find_first_of(".e") != std::string::npos ? digits : digits + ".0";
}

/// A row to a line, unless rows are single numbers.
std::string literal(std::span<const double> numbers, std::size_t columns, Tongue tongue,
                    bool is_index = false) {
  const std::size_t per_line = columns > 1 ? columns : 6;
  std::string text;
  for (std::size_t i = 0; i < numbers.size(); ++i)
    text += fmt::format("{}{},", i % per_line == 0 ? "\n    " : " ",
                        literal(numbers[i], tongue, is_index));
  return fmt::format(fmt::runtime(tongue == Tongue::cpp ? "{{{}{}}}" : "[{}{}]"), text,
                     text.empty() ? "" : "\n");
}

std::string declared(const Fact& fact, Tongue tongue) {
  const bool in_cpp = tongue == Tongue::cpp;
  const auto value = [&]<class Value>(const Value& held) -> std::string {
    if constexpr (std::is_same_v<Value, bool>)
      return in_cpp ? (held ? "true" : "false") : (held ? "True" : "False");
    if constexpr (std::is_same_v<Value, double>) return literal(held, tongue);
    if constexpr (std::is_same_v<Value, std::string>) return literal(held);
    if constexpr (std::is_same_v<Value, std::vector<double>>)
      return literal(held, fact.columns, tongue);
  };
  constexpr std::array types{"bool", "double", "char* const", "std::vector<double>"};
  const std::string remark =
      fact.remark.empty() ? "" : fmt::format("{} {}\n", in_cpp ? "//" : "#", fact.remark);
  return in_cpp ? fmt::format("{}const {} {} = {};\n", remark, types.at(fact.value.index()),
                              fact.name, std::visit(value, fact.value))
                : fmt::format("{}{} = {}\n", remark, fact.name, std::visit(value, fact.value));
}

std::string type_of(const Port& port) {
  return literal(std::array{"reals", "indices", "number"}.at(static_cast<std::size_t>(port.type)));
}

/// The arrays of a call, with a comment on each; none if there is no problem.
std::string declared(std::string_view name, const Selection& module, const Problem* problem,
                     Tongue tongue) {
  const Interface& interface = module.family->interface;
  const bool in_cpp = tongue == Tongue::cpp;
  std::string text;
  for (const InputPort& port : problem != nullptr ? interface.inputs : std::vector<InputPort>()) {
    const bool is_index = port.type == Port::Type::indices;
    const std::string numbers = literal(numbers_in(port, port.rows(*problem, module.settings)),
                                        port.columns, tongue, is_index);
    text += in_cpp ? fmt::format("\n// {}\n{{{}, {{{}, {}, {}}}}},", port.help, literal(port.name),
                                 port.columns, is_index ? "{}" : numbers, is_index ? numbers : "{}")
                   : fmt::format("\n# {}\n{}: ({}, {}, {}),", port.help, literal(port.name),
                                 type_of(port), port.columns, numbers);
  }
  for (const OutputPort& port : interface.outputs) {
    if (in_cpp && problem != nullptr)
      text += fmt::format("\n{{{}, {{{}, {{}}, {{}}}}}},  // An output.", literal(port.name),
                          port.columns);
  }
  return fmt::format(fmt::runtime(in_cpp ? "const Arrays {} = {{{}\n}};\n" : "{} = {{{}\n}}\n"),
                     name, text);
}

/// Joins templates, and replaces each @KEY@ in one pass.
std::string filled(const std::vector<std::string>& names,
                   const std::map<std::string_view, std::string>& values) {
  std::string text;
  for (const std::string& name : names) {
    const auto* found = std::ranges::find_if(
        embedded::test_templates, [&](const auto& each) { return each.first == name + ".in"; });
    for (bool is_key = false; const std::string_view piece : split(found->second, '@')) {
      text += is_key ? std::string_view(values.at(piece)) : piece;
      is_key = !is_key;
    }
  }
  return text;
}

std::string compile_line(const Selection& module, const std::string& file) {
  const bool is_plugin = !module.module.is(Module::subprocess) &&
                         !module.module.is(Module::resident) && !module.module.binary.empty();
  const Instrumentation& built = instrumentation_of(is_plugin ? module.module.binary : "");
  const std::string library =
      is_plugin ? std::filesystem::absolute(module.module.binary).lexically_normal().string()
                : "wrapper.cpp";
  return reports::printable(
      fmt::format("{}{} -std=c++17 {} {} && ./a.out", built.clang.empty() ? "c++" : "clang++",
                  built.has_sanitizer() || built.counts_edges
                      ? " -fsanitize=address,undefined -fno-sanitize-recover=all"
                      : "",
                  reports::escape_shell(file), reports::escape_shell(library)));
}

/// Adds what the Python test calls, and returns the name of its template for that.
std::string add_python_call(const Selection& module,
                            std::map<std::string_view, std::string>& values) {
  const ExternalSpec spec(*module.family, module.spec);
  const Peer* peer = spec.kind == "peer" ? &find_peer(spec.target) : nullptr;
  std::vector<std::string> entries;
  std::vector<std::string> pairs;
  for (const auto& [name, value] : spec.parameters) {
    entries.push_back(fmt::format("{}: {}", literal(name), literal(value)));
    pairs.push_back(fmt::format("{{{}, {}}}", literal(name), literal(value)));
  }
  values["PARAMETERS"] = "{" + join(entries, ", ") + "}";
  values["PAIRS"] = join(pairs, ", ");
  std::vector<std::string> words;
  if (spec.kind == "cmd") {
    for (const std::string& word : split_words(spec.target)) words.push_back(literal(word));
    values["TARGET"] = "[" + join(words, ", ") + "]";
    return "command.py";
  }
  if (spec.kind == "plugin" || (peer != nullptr && !peer->is_python())) {
    values["TARGET"] = literal(
        peer != nullptr ? PeerFolder().plugin(*peer)
                        : std::filesystem::absolute(spec.target).lexically_normal().string());
    return "plugin.py";
  }
  for (const InputPort& port : module.family->interface.inputs) {
    if (port.is_optional) words.push_back(literal(port.name));
  }
  values["OPTIONAL"] = "[" + join(words, ", ") + "]";
  values["TARGET"] = literal(peer != nullptr ? fmt::format("{}:{}", peer->file, module.family->name)
                                             : spec.target);
  values["SOURCE"] = literal(peer != nullptr ? peer->source : "");
  return "python.py";
}

}  // namespace

bool write_standalone_tests(const Selection& module, const Problem& posed, const Outcome& outcome,
                            std::span<const Segment> segments, const std::string& stem) {
  constexpr std::size_t most_points = 2000;
  const Family& family = *module.family;
  const auto& takes_several = family.interface.takes_several_calls;
  if (!module.module.is(Module::external) || posed.points().size() > most_points ||
      (takes_several && takes_several(posed)))
    return false;
  const bool gives_mesh = family.answer.mesh() != nullptr;
  const std::string check = gives_mesh ? "mesh" : "values";
  std::vector<Fact> facts = gives_mesh ? expect_of_mesh(module, posed, outcome, segments)
                                       : expect_of_values(module, posed, outcome);
  facts.push_back(
      {"fault", "it gives the same wrong answer: " + reports::printable(outcome.detail)});
  const std::optional<Relation>& relation = outcome.relation;
  const auto data_in = [&](Tongue tongue) {
    std::string text = declared("input", module, relation ? &relation->problem : &posed, tongue);
    if (!gives_mesh)
      text += declared("reference", module,
                       relation && relation->reference ? &*relation->reference : nullptr, tongue);
    for (const Fact& fact : facts) text += declared(fact, tongue);
    return text;
  };

  std::vector<std::string> outputs;
  for (const OutputPort& port : family.interface.outputs)
    outputs.push_back(fmt::format("{}: ({}, {})", literal(port.name), type_of(port), port.columns));
  std::map<std::string_view, std::string> values{
      // A backslash at its end would carry the comment on to the next line.
      {"TITLE", reports::shorten(finding_of(outcome), 200) + "."},
      {"FAMILY", family.name},
      {"SECONDS", outcome.status == reports::Status::timeout ? "10" : "60"},
      {"COMPILE", compile_line(module, std::filesystem::path(stem + "_test.cpp").filename())},
      {"OUTPUTS", "{" + join(outputs, ", ") + "}"},
      {"DATA", data_in(Tongue::cpp)}};
  const std::string call = add_python_call(module, values);
  write_file(stem + "_test.cpp", filled({"call.cpp", check + ".cpp"}, values));
  values["DATA"] = data_in(Tongue::python);
  write_file(stem + "_test.py", filled({"head.py", call, check + ".py", "tail.py"}, values));
  return true;
}

}  // namespace tinbench
