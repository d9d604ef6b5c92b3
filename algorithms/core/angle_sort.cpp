#include "algorithms/core/angle_sort.hpp"

#include <algorithm>
#include <numeric>

namespace tinbench {
namespace {

/// Sorts a range that fits the cache: by counting, and then within the cells that several share.
class SectorSorter {
 public:
  void sort(Point* points, VertexId* ids, std::uint32_t size, Point centre) {
    constexpr std::uint32_t crowd = 16;
    entries_.resize(size);
    unsorted_.resize(size);
    Pair ends = both(-Box::infinity);
    for (std::uint32_t i = 0; i < size; ++i) {
      unsorted_[i] = {points[i], diamond_angle(points[i] - centre), ids[i]};
      ends = max(ends, Pair{-unsorted_[i].angle, unsorted_[i].angle});
    }
    const double scale = (4.0 * size - 1) / std::max(ends[0] + ends[1], roundoff);
    const auto cell_of = [&](const Entry& e) {
      return static_cast<std::uint32_t>((e.angle + ends[0]) * scale);
    };
    starts_.assign(4 * std::size_t{size} + 1, 0);
    std::uint32_t fullest = 0;
    for (const Entry& entry : unsorted_) fullest = std::max(fullest, ++starts_[cell_of(entry) + 1]);
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Entry& entry : unsorted_) entries_[starts_[cell_of(entry)]++] = entry;
    if (fullest > crowd) std::ranges::sort(entries_, std::less<>(), &Entry::angle);
    for (std::uint32_t i = 1; i < size; ++i) {
      for (std::uint32_t k = i; k > 0 && entries_[k].angle < entries_[k - 1].angle; --k)
        std::swap(entries_[k], entries_[k - 1]);
    }
    for (std::uint32_t i = 0; i < size; ++i) {
      points[i] = entries_[i].point;
      ids[i] = entries_[i].id;
    }
  }

 private:
  struct Entry {
    Point point;
    double angle;
    VertexId id;
  };

  Buffer<Entry> unsorted_;
  Buffer<Entry> entries_;
  Buffer<std::uint32_t> starts_;
};

}  // namespace

Sites sorted_by_angle(Points points, Point centre) {
  const std::size_t sectors = std::clamp<std::size_t>(points.size() / 2048, 1, 1024);
  const double scale = 0.2499 * static_cast<double>(sectors);
  Buffer<std::uint16_t> sector_of(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    sector_of[i] = static_cast<std::uint16_t>(
        static_cast<std::int32_t>(scale * diamond_angle(points[i] - centre)));
  std::vector<std::uint32_t> ends(sectors + 1);
  for (const std::uint16_t sector : sector_of) ++ends[sector + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Sites sites{Buffer<Point>(points.size()), Buffer<VertexId>(points.size())};
  for (VertexId i = 0; i < points.size(); ++i) {
    const std::uint32_t place = ends[sector_of[i]]++;
    __builtin_prefetch(sites.points.data() + place + 4, 1);
    __builtin_prefetch(sites.ids.data() + place + 16, 1);
    sites.points[place] = points[i];
    sites.ids[place] = i;
  }
  SectorSorter sorter;
  for (std::uint32_t sector = 0, begin = 0; sector < sectors; begin = ends[sector++])
    sorter.sort(sites.points.data() + begin, sites.ids.data() + begin, ends[sector] - begin,
                centre);
  return sites;
}

}  // namespace tinbench
