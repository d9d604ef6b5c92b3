#pragma once
// Which files of a folder are its data.

#include <string>
#include <vector>

namespace tinbench {

/// The text that a derived raster or vector file carries, so that it is not taken for a survey.
std::string product_mark(std::string_view product);
/// The product named by such a mark near the start of a file or in its sidecar, or nothing.
std::string product_of(const std::string& path);
/// Whether a product's values are the ground's heights.
bool holds_heights(std::string_view product);

/// The sources with each folder replaced by its data files, in order of name. Files that tinbench
/// wrote there are passed over, unless they are heights and all that there is. `notes` names them.
std::vector<std::string> expand_folders(const std::vector<std::string>& sources,
                                        std::vector<std::string>* notes = nullptr);

}  // namespace tinbench
