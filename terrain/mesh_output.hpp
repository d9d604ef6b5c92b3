#pragma once

#include "datasets/write.hpp"

namespace tinbench::terrain {

/// Writes the dataset in the format of the path's extension, and logs the writer's notes.
void save(const Dataset& data, const std::string& path, bool binary = false);

/// Calls save(), and logs the numbers of points and triangles written.
void save_mesh(const Dataset& mesh, const std::string& path, bool binary = false);

/// Logs the input's attributes that a rewrite to this path drops.
void log_lost_attributes(const Dataset& data, const std::string& path);

}  // namespace tinbench::terrain
