#include "harness/plugin/instrumentation.hpp"

#include <elf.h>
#include <fmt/core.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <utility>

#include "datasets/io/binary.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// The sections of a file, read one at a time since it may be large.
class ElfFile {
 public:
  explicit ElfFile(const std::string& path) : file_(path, std::ios::binary) {
    const std::string start = bytes_at(0, sizeof(Elf64_Ehdr));
    if (start.size() < sizeof(Elf64_Ehdr) || !start.starts_with(ELFMAG) ||
        start[EI_CLASS] != ELFCLASS64)
      return;
    const auto header = peek<Elf64_Ehdr>(start, 0);
    const std::string table = bytes_at(header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
    for (std::size_t at = 0; at + sizeof(Elf64_Shdr) <= table.size(); at += sizeof(Elf64_Shdr))
      sections_.push_back(peek<Elf64_Shdr>(table, at));
    if (header.e_shstrndx < sections_.size())
      names_ =
          bytes_at(sections_[header.e_shstrndx].sh_offset, sections_[header.e_shstrndx].sh_size);
  }

  /// Empty if there is none.
  std::string section(std::string_view name) {
    const auto found = std::ranges::find_if(sections_, [&](const Elf64_Shdr& each) {
      return each.sh_name < names_.size() && &names_[each.sh_name] == name;
    });
    return found != sections_.end() ? bytes_at(found->sh_offset, found->sh_size) : "";
  }

 private:
  std::string bytes_at(std::uint64_t offset, std::uint64_t size) {
    std::string bytes(std::min<std::uint64_t>(size, 1 << 24), '\0');
    file_.clear();
    bytes.resize(file_.seekg(static_cast<std::streamoff>(offset))
                     .read(bytes.data(), std::ssize(bytes))
                     .gcount());
    return bytes;
  }

  std::ifstream file_;
  std::vector<Elf64_Shdr> sections_;
  std::string names_;
};

/// Text and tables read as numbers seldom have so few digits.
template <class Real>
void add_round_numbers(std::string_view bytes, std::size_t most_digits, std::set<double>& numbers) {
  for (std::size_t at = 0; at + sizeof(Real) <= bytes.size(); at += sizeof(Real)) {
    const auto value = peek<Real>(bytes, at);
    if (!(std::abs(value) > 1e-20 && std::abs(value) < 1e20)) continue;
    const std::string text = fmt::format("{}", std::abs(value));
    std::string digits = text.substr(0, text.find('e'));
    std::erase(digits, '.');
    if (digits.find_last_not_of('0') - digits.find_first_not_of('0') < most_digits)
      numbers.insert(value);
  }
}

Instrumentation read_instrumentation(const std::string& path) {
  ElfFile file(path);
  Instrumentation found;
  const std::string names = file.section(".dynstr");
  for (const std::string_view name : split(names, '\0')) {
    found.checks_addresses = found.checks_addresses || name == "__asan_init";
    found.checks_undefined = found.checks_undefined || name.starts_with("__ubsan_handle_");
    found.counts_edges = found.counts_edges || name == "__sanitizer_cov_8bit_counters_init";
    if (name.starts_with("lib") && name.find(".so") != std::string_view::npos)
      found.needs.emplace_back(name);
  }
  constexpr std::string_view mark = "clang version ";
  const std::string comment = file.section(".comment");
  if (const std::size_t at = comment.find(mark); at != std::string::npos)
    found.clang = comment.substr(at + mark.size(), comment.find('.', at) - at - mark.size());
  if (!found.counts_edges) return found;
  const std::string data = file.section(".rodata");
  std::set<double> numbers;
  add_round_numbers<double>(data, 10, numbers);
  add_round_numbers<float>(data, 4, numbers);
  found.constants.assign(numbers.begin(), numbers.end());
  return found;
}

/// Empty if the compiler is not installed, or has no such file.
std::string file_of_compiler(const std::string& compiler, const std::string& name) {
  if (!has_program(compiler)) return "";
  const std::string path(trim(run_to_end({compiler, "-print-file-name=" + name}, {}, 60)));
  return path.starts_with('/') && std::filesystem::exists(path) ? path : "";
}

/// GCC links a library to its runtime. Clang leaves that to the program.
std::string find_runtime(const std::string& path, const Instrumentation& built) {
  const std::string kind = built.checks_addresses ? "asan" : "ubsan";
  for (const std::string& name : built.needs) {
    if (name.starts_with("lib" + kind + ".so")) return name;
  }
  utsname system{};
  uname(&system);
  const std::string stem = "libclang_rt." + kind + (built.checks_addresses ? "" : "_standalone");
  for (const std::string& compiler : {"clang-" + built.clang, std::string("clang")}) {
    for (const std::string& name : {fmt::format("{}-{}.so", stem, system.machine), stem + ".so"}) {
      if (std::string found = file_of_compiler(compiler, name); !found.empty()) return found;
    }
  }
  if (std::string found = file_of_compiler("gcc", "lib" + kind + ".so"); !found.empty())
    return found;
  throw_input_error(path, fmt::format("it was built with a sanitizer, whose runtime {}.so cannot "
                                      "be found; install libclang-rt-{}-dev",
                                      stem, built.clang));
}

/// The user's own value of a variable comes last, where it wins.
std::string before_users(const char* name, const std::string& value) {
  const char* own = std::getenv(name);
  return fmt::format("{}={}{}{}", name, value, own != nullptr ? ":" : "",
                     own != nullptr ? own : "");
}

}  // namespace

const Instrumentation& instrumentation_of(const std::string& path) {
  static std::map<std::string, Instrumentation> known;
  if (!known.contains(path)) known[path] = read_instrumentation(path);
  return known[path];
}

void prepare_for_sanitizers(const std::string& path, bool is_plugin, SpawnOptions& options) {
  const Instrumentation& built = instrumentation_of(path);
  if (!built.has_sanitizer()) return;
  static std::map<std::string, std::string> runtimes;
  if (is_plugin && !runtimes.contains(path)) runtimes[path] = find_runtime(path, built);
  if (is_plugin) options.overrides.push_back(before_users("LD_PRELOAD", runtimes[path]));
  options.overrides.push_back(
      before_users("UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1:symbolize=0"));
  // Older runtimes cannot place their shadow memory among addresses as random as newer kernels
  // give.
  options.has_fixed_addresses = true;
  if (!built.checks_addresses) return;
  // The shadow memory is terabytes of address space, so the sanitizer itself enforces the limit.
  const std::size_t megabytes = std::exchange(options.memory_limit, 0) >> 20;
  options.overrides.push_back(before_users(
      "ASAN_OPTIONS", fmt::format("detect_leaks=0:symbolize=0:handle_abort=1:handle_sigill=1:print_"
                                  "legend=0:hard_rss_limit_mb={0}:max_allocation_size_mb={0}",
                                  megabytes)));
}

}  // namespace tinbench
