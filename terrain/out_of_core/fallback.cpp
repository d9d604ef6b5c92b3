#include "terrain/out_of_core/fallback.hpp"

#include <fmt/core.h>
#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {

bool try_out_of_core(const std::vector<std::string>& sources,
                     const std::function<void()>& work) try {
  // Only reading shows whether data is fit for this, and a pipe gives no second chance.
  for (const std::string& source : sources) {
    if (source == "-" || std::filesystem::is_other(source))
      throw NotApplicable("a pipe cannot be read twice");
  }
  work();
  return true;
} catch (const NotApplicable& reason) {
  release_interrupts();
  add_note(
      fmt::format("warning: {}, so the points are held in memory, without a limit", reason.what()));
  return false;
}

}  // namespace tinbench::terrain
