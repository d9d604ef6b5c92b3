#include "harness/plugin/scaffold.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "embedded/gate_workflow.hpp"
#include "embedded/plugin_header.hpp"

namespace tinbench {
namespace {

constexpr std::string_view build_line = "c++ -std=c++17 -O2 -shared -fPIC plugin.cpp -o plugin.so";

std::string_view terms_to_offer(const Family& family) {
  return family.interface.relations ? "exact-at-samples,reproduces-planes,within-range"
                                    : "float32,no-repeats";
}

std::string cpp_wrapper(const Family& family) {
  std::string body;
  for (const Port& port : family.interface.inputs) {
    const bool is_index = port.type == Port::Type::indices;
    body += port.type == Port::Type::number
                ? fmt::format(
                      "  // {1}\n  [[maybe_unused]] const double {0} = *job->reals(job, \"{0}\", "
                      "nullptr);\n",
                      port.name, port.help)
                : fmt::format(
                      "  // Rows of {2}: {1}\n  uint32_t {0}_rows = 0;\n  [[maybe_unused]] const "
                      "{3}* {0} = job->{4}(job, \"{0}\", &{0}_rows);\n",
                      port.name, port.help, port.columns, is_index ? "uint32_t" : "double",
                      is_index ? "indices" : "reals");
  }
  body += "\n  // Call your code here. Then fill in its results, and return 0.\n";
  for (const Port& port : family.interface.outputs) {
    const bool is_index = port.type == Port::Type::indices;
    body += fmt::format(
        "  //   Rows of {2}: {1}\n  //   {3}* {0} = job->write_{4}(job, \"{0}\", rows);\n",
        port.name, port.help, port.columns, is_index ? "uint32_t" : "double",
        is_index ? "indices" : "reals");
  }
  return fmt::format(R"(// A plug-in of tinbench's family {0}: {1}.
//   {2}

#include "tinbench_plugin.h"

int64_t tinbench_{0}(const tinbench_job* job) {{
{3}  // To decline an input: return job->refuse(job, "why");
  // Until then, tinbench's own module answers in its place.
  return job->stand_in(job);
}}

// What your code promises, such as "{4}".
const char* tinbench_contract(void) {{ return ""; }}
)",
                     family.name, family.summary, build_line, body, terms_to_offer(family));
}

std::string python_wrapper(const Family& family) {
  const auto described = [](const Port& port) {
    const std::string shape =
        port.type == Port::Type::number
            ? "a number"
            : (port.columns == 1 ? "shape (n,)" : fmt::format("shape (n, {})", port.columns));
    return fmt::format("        {}, {}: {}\n", port.name, shape, port.help);
  };
  std::string arguments;
  std::string keywords;
  std::string text = "    Takes NumPy arrays:\n";
  for (const InputPort& port : family.interface.inputs) {
    (port.is_optional ? keywords : arguments) += fmt::format("{}, ", port.name);
    text += described(port);
  }
  text += "    Returns the first of these, or a dict of them:\n";
  for (const Port& port : family.interface.outputs) text += described(port);
  return fmt::format(R"(# A module of tinbench's family {0}.


def {0}({2}*, {5}job):
    """The problem: {1}.

{3}    """
    # Call your code here. job.start() and job.stop() keep conversions off the clock, and
    # `raise job.Refused("why")` declines an input.
    # Until then, tinbench's own module answers in its place.
    return job.stand_in()


# What your code promises, such as "{4}".
{0}.contract = ""
)",
                     family.name, family.summary, arguments, text, terms_to_offer(family),
                     keywords);
}

/// The example workflow, with other values for the inputs of the action.
std::string workflow_with(const std::map<std::string, std::string>& values) {
  std::string text;
  for (const std::string_view line : split(trim(embedded::gate_workflow), '\n')) {
    const auto value = values.find(std::string(trim(line.substr(0, line.find(':')))));
    text += value != values.end()
                ? fmt::format("{}: '{}'\n", line.substr(0, line.find(':')), value->second)
                : fmt::format("{}\n", line);
  }
  return text;
}

}  // namespace

std::string write_scaffold(const Family& family, Language language, const std::string& folder) {
  const bool in_cpp = language == Language::cpp;
  const std::string spec = in_cpp ? "plugin:./plugin.so" : "python:plugin.py:" + family.name;
  const std::string commands = fmt::format(
      "{0}tinbench verify --family {1} -a {2}\ntinbench fuzz --family {1} -a {2}\ntinbench compare "
      "--family {1} -a {2},default\n",
      in_cpp ? fmt::format("{}\n", build_line) : "", family.name, spec);
  std::map<std::string, std::string> files{
      {in_cpp ? "plugin.cpp" : "plugin.py", in_cpp ? cpp_wrapper(family) : python_wrapper(family)},
      {"README.md",
       fmt::format("# A tinbench module of the family {}\n\nPut your code in `plugin.{}`. {}These "
                   "give a scorecard, search for a failing input, and time it:\n\n```sh\n{}```\n\n"
                   "`.github/workflows/timing.yml` gates pull requests on correctness and time.\n",
                   family.name, in_cpp ? "cpp" : "py",
                   in_cpp ? "" : "It runs in your `python3`, which needs NumPy. ", commands)},
      {".github/workflows/timing.yml",
       workflow_with(
           {{"family", family.name},
            {"build", std::string(in_cpp ? build_line : "python3 -m py_compile plugin.py")},
            {"artefact", in_cpp ? "plugin.so" : "python:{root}/plugin.py:" + family.name}})}};
  if (in_cpp) files["tinbench_plugin.h"] = embedded::plugin_header;
  for (const auto& [name, text] : files) {
    if (std::filesystem::exists(folder + "/" + name))
      throw_input_error(folder + "/" + name, "it exists; choose another folder");
  }
  make_folder(folder + "/.github/workflows");
  for (const auto& [name, text] : files) write_file(folder + "/" + name, text);
  return commands;
}

}  // namespace tinbench
