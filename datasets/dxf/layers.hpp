#pragma once
// What a drawing holds, layer by layer, and which of its heights of 0 are meant.

#include "datasets/dataset.hpp"
#include "datasets/meshes/face_list.hpp"

namespace tinbench::dxf {

struct Layer {
  std::string name;
  Dataset spots;    ///< Its points and lines, and the account of what is left out.
  Dataset corners;  ///< The vertices of its faces.
  FaceList faces;
};

/// CAD gives whatever is drawn in plan the height 0. Takes that height from such entities, and
/// leaves it to those for which the rest of the drawing makes it likely. Returns notes on both.
std::vector<std::string> settle_zero_heights(std::vector<Layer>& layers);

}  // namespace tinbench::dxf
