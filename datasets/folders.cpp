#include "datasets/folders.hpp"

#include <fmt/core.h>
#include <filesystem>
#include <fstream>
#include <set>

#include "datasets/formats.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view mark_start = "tinbench product: ";

std::string start_of(const std::string& path) {
  std::string bytes(std::size_t{1} << 16, '\0');
  bytes.resize(
      std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)).gcount());
  return bytes;
}

bool is_sidecar_or_prose(const std::string& name) {
  return name.starts_with('.') || name.starts_with("readme") || name.starts_with("licen") ||
         name.ends_with(".aux.xml") ||
         (name.ends_with(".xml") && format_of(name.substr(0, name.size() - 4)) != nullptr);
}

std::vector<std::string> files_of_folder(const std::string& folder,
                                         std::vector<std::string>& notes) {
  const auto is_listed = [](const Format& f) { return !f.is(Format::by_name_only); };
  const std::vector<std::string> recorded = recorded_outputs(folder);
  std::set<std::string> theirs;
  std::set<std::string> our_heights;
  std::set<std::string> passed;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    const Format* format = format_of(name);
    if (!entry.is_regular_file() || is_sidecar_or_prose(lower_case(name)) || format == nullptr ||
        !is_listed(*format))
      continue;
    const std::string product = product_of(entry.path());
    if (product.empty() && std::ranges::count(recorded, name) == 0) {
      theirs.insert(entry.path());
    } else {
      (product.empty() || holds_heights(product) ? our_heights : passed).insert(entry.path());
    }
  }
  (theirs.empty() ? theirs : passed).merge(our_heights);
  const std::string ours =
      fmt::format("passed over, as tinbench's own output: {}; name a file to use it",
                  join({passed.begin(), passed.end()}, ", "));
  if (theirs.empty())
    throw_input_error(folder, passed.empty() ? "this folder holds no file ending in " +
                                                   extensions_where(is_listed)
                                             : ours);
  if (!passed.empty()) notes.push_back(folder + ": " + ours);
  return {theirs.begin(), theirs.end()};
}

}  // namespace

std::string product_mark(std::string_view product) {
  return fmt::format("{}{};", mark_start, product);
}

std::string product_of(const std::string& path) {
  const Format* format = format_of(path);
  if (format == nullptr || !(format->is(Format::raster) || format->is(Format::features))) return "";
  for (const char* suffix : {"", ".aux.xml", ".xml"}) {
    const std::string bytes = start_of(path + suffix);
    const std::size_t at = bytes.find(mark_start);
    if (at == std::string::npos) continue;
    const std::string rest = bytes.substr(at + mark_start.size(), 64);
    return rest.substr(0, rest.find(';'));
  }
  return "";
}

bool holds_heights(std::string_view product) { return product == "elevation"; }

std::vector<std::string> expand_folders(const std::vector<std::string>& sources,
                                        std::vector<std::string>* notes) {
  std::vector<std::string> files;
  std::vector<std::string> unwanted;
  for (const std::string& source : sources) {
    std::error_code ignored;
    const std::vector<std::string> found =
        fs::is_directory(source, ignored)
            ? files_of_folder(source, notes != nullptr ? *notes : unwanted)
            : std::vector{source};
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

}  // namespace tinbench
