#include "harness/results/provenance.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>

#include "algorithms/core/parallel.hpp"
#include "datasets/io/input.hpp"
#include "harness/plugin/external.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> files_named_by(const Selection& module) {
  if (!module.module.is(Module::external)) return {};
  const ExternalSpec spec(*module.family, module.spec);
  if (spec.kind == "python") return {spec.target.substr(0, spec.target.rfind(':'))};
  std::vector<std::string> files =
      spec.kind == "cmd" ? split_words(spec.target) : std::vector<std::string>();
  if (spec.kind == "plugin") files.push_back(spec.target);
  return files;
}

/// GDAL reads these by itself.
std::vector<std::string> sidecars_of(const std::string& path) {
  std::vector<std::string> files{path + ".aux.xml"};
  for (const char* extension : {".prj", ".dbf", ".shx", ".cpg", ".tfw", ".hdr"})
    files.push_back(fs::path(path).replace_extension(extension));
  return files;
}

}  // namespace

std::string file_checksum(const std::string& path) {
  std::error_code unreadable;
  if (!fs::is_regular_file(path, unreadable)) return "";
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(std::size_t{1} << 20);
  uLong sum = 0;
  std::size_t size = 0;
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(block.data()), file.gcount());
    size += file.gcount();
  }
  return fmt::format("CRC-32 {:08x} of {} bytes", sum, size);
}

void record_inputs(std::span<const Selection> modules, reports::Results& results) {
  std::vector<std::string> paths = opened_files();
  for (const std::string& path : opened_files())
    std::ranges::copy(sidecars_of(path), std::back_inserter(paths));
  for (const Selection& module : modules)
    std::ranges::copy(files_named_by(module), std::back_inserter(paths));
  for (const std::string& path : paths) {
    if (results.inputs.contains(path) || path.starts_with("/proc/") || path.starts_with("/dev/"))
      continue;
    if (std::string sum = file_checksum(path); !sum.empty()) results.inputs[path] = std::move(sum);
  }
}

void record_load(const LoadWatch& watch, reports::Results& results) {
  results.load = watch.others();
  results.was_busy = results.load > std::max(0.5, 0.25 * available_threads());
  if (results.was_busy)
    add_note(fmt::format("the machine was busy: other programs took {:.1f} of its {} cores",
                         results.load, available_threads()));
}

std::vector<std::string> changed_inputs(const reports::Results& results) {
  std::vector<std::string> changes;
  for (const auto& [path, before] : results.inputs) {
    const std::string now = file_checksum(path);
    if (now != before)
      changes.push_back(now.empty() ? path + " is missing"
                                    : fmt::format("{} has changed: {}, was {}", path, now, before));
  }
  return changes;
}

void record_module(const Selection& module, reports::Cell& cell) {
  cell.options = module.all_options();
  cell.variant_of = module.variant_of;
  cell.swept = module.swept;
}

}  // namespace tinbench
