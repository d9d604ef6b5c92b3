#pragma once
// The `edit` command: changing a stored TIN.

#include "datasets/loading.hpp"

namespace tinbench::terrain {

/// The lists name files, and apply in the order of the members.
struct EditRequest {
  std::string source;
  LoadOptions load;
  std::vector<std::string> freed;     ///< Breaklines to release; their vertices stay.
  std::vector<std::string> removed;   ///< Points to remove, by their exact positions.
  std::vector<std::string> inserted;  ///< Points and breaklines to add.
  std::string output;
};

void edit_tin(const EditRequest& request);

}  // namespace tinbench::terrain
