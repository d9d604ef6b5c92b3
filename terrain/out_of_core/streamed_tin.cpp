#include "terrain/out_of_core/streamed_tin.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/io/output.hpp"
#include "datasets/meshes/streamed.hpp"
#include "platform/child.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "terrain/stored_mesh.hpp"

namespace tinbench::terrain {

void stream_triangles(const PointStore& store, Ids ids, const streaming::Options& options,
                      const std::string& doing,
                      const std::function<void(const streaming::Triangles&)>& take) {
  const Progress progress;
  streaming::Triangulator stream(store.boxes(), take, options);
  std::vector<Point> points;
  std::vector<std::uint64_t> numbers;
  double done = 0;
  for (const PointStore::Cell& cell : store.cells()) {
    throw_if_interrupted();
    progress.show(done++ / static_cast<double>(store.cells().size()), doing);
    points.clear();
    numbers.clear();
    for (const PointStore::Record& record : store.read(cell)) {
      numbers.push_back(ids == Ids::places ? cell.first + points.size()
                                           : store.number_of(record.index));
      points.push_back(record.p);
    }
    stream.add_cell(points, numbers);
  }
}

void stream_to_file(const std::vector<std::string>& sources, const LoadOptions& load,
                    MemoryBudget budget, streaming::Options options, const std::string& output,
                    bool binary, const SurfaceOptions& surface) {
  if (!can_stream_mesh(output))
    throw NotApplicable(
        fmt::format("only {} files are streamed",
                    extensions_where([](const Format& f) { return f.write_streamed != nullptr; })));
  const ScratchFolder scratch(output);
  catch_interrupts();
  const PointStore store(
      scratch.path(), sources,
      {load.read, load.duplicates, budget.cell_size(), true, throw_if_interrupted});
  log_notes(store.head(), load.duplicates);
  const std::optional<Point> gaps = gap_rule(store.head(), surface);
  if (gaps) log_gaps(store.head());
  if (options.batch == 0) options.batch = budget.points() / 2;
  std::uint64_t count = 0;
  const auto triangles = [&](const auto& take) {
    Dataset block{.faces = Mesh()};
    stream_triangles(
        store, Ids::numbers, options, "triangulating", [&](const streaming::Triangles& done) {
          block.faces->origin.clear();
          for (std::size_t h = 0; h < done.corners.size(); h += 3) {
            const auto v = done.corners.subspan(h, 3);
            if (gaps &&
                !is_within_cells(done.points[v[0]], done.points[v[1]], done.points[v[2]], *gaps))
              continue;
            for (const VertexId corner : v)
              block.faces->origin.push_back(static_cast<VertexId>(done.ids[corner]));
          }
          count += block.triangle_count();
          take(block);
        });
  };
  write_streamed_mesh({store.head(), store.size(),
                       [&](const auto& take) { store.for_each_block(take); }, triangles},
                      output, binary);
  add_note(fmt::format("wrote {} points and {} triangles to {}", store.size(), count, output));
}

}  // namespace tinbench::terrain
