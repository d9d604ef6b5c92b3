#pragma once

// What to tell the user about a file in a format that is not read.

#include <optional>
#include <string>
#include <string_view>

namespace tinbench {

/// How to get a file that is read, if the extension is that of a well-known other format.
std::optional<std::string> advice_on_format(const std::string& file);

/// For text that failed as a table of points: throws InputError that blames its format, if its name
/// or its layout shows that it was never meant as one.
void refuse_foreign_text(std::string_view text, const std::string& file);

}  // namespace tinbench
