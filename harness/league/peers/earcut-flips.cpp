// Library: earcut.hpp, with Delaunay flips
// Licence: ISC
// Source: mapbox-earcut
// Build: -I{source}/include
// Families: polygon
// Contract: one-part, any-edges, dropped-vertices, t-junctions
// Route: As peer:earcut, and then mapbox::refine. Its flips are in floating point, so the edges are
//   not held to be Delaunay.

#define WITH_FLIPS
#include "earcut.cpp"  // NOLINT(bugprone-suspicious-include)
