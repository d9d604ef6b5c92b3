#pragma once

// The `new plugin` command: a wrapper that already runs, written from its family's interface.

#include "harness/family.hpp"

namespace tinbench {

enum class Language { cpp, python };

/// Writes the wrapper, its README and its CI workflow, and returns the commands to try in the
/// folder. Throws InputError, before writing anything, if one of the files exists.
std::string write_scaffold(const Family& family, Language language, const std::string& folder);

}  // namespace tinbench
