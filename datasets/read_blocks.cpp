#include "datasets/read_blocks.hpp"

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/ground.hpp"
#include "datasets/io/input.hpp"
#include "datasets/read.hpp"

namespace tinbench {
namespace {

/// The first ground point came after others had been handed out.
struct GroundFound {};

class BlockReader {
 public:
  BlockReader(const ReadOptions& options, const std::function<void(const Dataset&)>& take,
              bool has_ground)
      : options_(options),
        take_(take),
        prefers_ground_(options.selects_ground()),
        has_ground_(has_ground) {}

  Dataset run(const std::vector<std::string>& sources, std::size_t block_size) {
    std::vector<std::string> notes;
    const std::vector<std::string> files = expand_folders(sources, &notes);
    ReadOptions own = options_;
    for (const std::string& file : files) {
      read_source_in_blocks(file, own, block_size, [&](Dataset& block) { add(block); });
      own.frame.reset();  // It is in the first file's CRS.
    }
    head_.name = name_of_sources(sources, files);
    head_.points.clear();
    if (files.size() > 1) head_.grid.reset();
    if (head_.grid && head_.grid->size() == total_) head_.cell_span.reset();
    head_.notes.insert(head_.notes.begin(), notes.begin(), notes.end());
    if (prefers_ground_) census_.report(head_);
    if (total_ == 0 && !options_.filters() && std::filesystem::exists(files[0]))
      throw_input_error(head_.name, "it holds no points");
    note_left_out(head_);
    return std::move(head_);
  }

 private:
  void add(Dataset& block) {
    if (block.faces || !block.segments.empty() || !block.shapes.empty())
      throw NotApplicable(block.name + " holds triangles or lines");
    if (head_.name.empty())
      head_ = {
          .name = block.name, .crs = block.crs, .grid = block.grid, .cell_span = block.cell_span};
    if (block.name != head_.name) match_crs(block, head_, options_.datums);
    fill_in_crs(head_.crs, block.crs);
    if (block.cell_span != head_.cell_span) {
      if (block.cell_span && head_.cell_span)
        throw NotApplicable("the rasters' cells differ in size");
      head_.cell_span.reset();
    }
    if (!block.has_heights) head_.height_hint = block.height_hint;
    for (const LeftOut& entry : block.left_out)
      head_.leave_out(entry.what, entry.count, entry.remedy, entry.file);
    if (head_.crs.geographic) throw NotApplicable(block.name + " is in degrees");
    head_.has_heights = head_.has_heights && block.has_heights;
    for (const std::string& note : block.notes) {
      if (std::ranges::count(head_.notes, note) == 0) head_.notes.push_back(note);
    }
    // Two corners stand for the data so far, when the next file is set beside it.
    head_.points.insert(head_.points.end(), block.points.begin(), block.points.end());
    if (const Box box = bounding_box(head_.points); !head_.points.empty())
      head_.points = {box.low, box.high};
    select(block);
    take_(block);
  }

  void select(Dataset& block) {
    total_ += block.points.size();
    if (prefers_ground_) census_.count(block);
    if (census_.has_ground() && gave_other_classes_) throw GroundFound();
    has_ground_ = has_ground_ || census_.has_ground();
    gave_other_classes_ = gave_other_classes_ || (!has_ground_ && !block.classes.empty());
    std::vector<VertexId> kept;
    for (VertexId i = 0; i < block.points.size(); ++i) {
      const bool wanted = !prefers_ground_ || block.classes.empty() ||
                          GroundCensus::keeps(block.classes[i], has_ground_);
      if (wanted && options_.frame_holds(block.points[i])) kept.push_back(i);
    }
    keep_points(block, kept);
  }

  const ReadOptions& options_;
  const std::function<void(const Dataset&)>& take_;
  bool prefers_ground_;
  bool has_ground_;
  bool gave_other_classes_ = false;
  std::size_t total_ = 0;
  GroundCensus census_;
  Dataset head_;
};

}  // namespace

Dataset read_in_blocks(const std::vector<std::string>& sources, const ReadOptions& options,
                       std::size_t block_size, const std::function<void(const Dataset&)>& take,
                       const std::function<void()>& restart) {
  if (options.thin != 1) throw NotApplicable("--thin needs all the points at once");
  try {
    return BlockReader(options, take, false).run(sources, block_size);
  } catch (const GroundFound&) {
    if (std::ranges::count(sources, "-") > 0)
      throw InputError("with standard input among the data, say --class");
    restart();
    return BlockReader(options, take, true).run(sources, block_size);
  }
}

}  // namespace tinbench
