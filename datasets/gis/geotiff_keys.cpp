// GDAL knows how to read and write GeoTIFF keys, user-defined CRSs included, but only in a TIFF. So
// the keys are wrapped in a one-pixel image in memory.

#include <array>

#include "datasets/gis/crs.hpp"
#include "datasets/gis/gdal.hpp"
#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/binary.hpp"
#include "datasets/units.hpp"

namespace tinbench {
namespace {

struct Key {
  std::uint16_t id;
  std::uint16_t location;
  std::uint16_t count;
  std::uint16_t value;
};

std::vector<Key> parse_keys(std::string_view bytes) {
  std::vector<Key> keys;
  for (std::size_t at = sizeof(Key); at + sizeof(Key) <= bytes.size(); at += sizeof(Key)) {
    if (const auto key = peek<Key>(bytes, at); key.id != 0) keys.push_back(key);
  }
  return keys;
}

std::uint16_t value_of(const std::vector<Key>& keys, std::uint16_t id) {
  const auto found = std::ranges::find(keys, id, &Key::id);
  return found != keys.end() && found->location == 0 ? found->value : 0;
}

std::string directory_of(const std::vector<Key>& keys) {
  std::string directory;
  push(directory, Key{1, 1, 0, static_cast<std::uint16_t>(keys.size())});
  for (const Key& key : keys) push(directory, key);
  return directory;
}

std::string one_pixel_tiff(const std::vector<Key>& keys, std::string_view doubles,
                           std::string_view ascii) {
  constexpr std::uint16_t text = 2;
  constexpr std::uint16_t shorts = 3;
  constexpr std::uint16_t reals = 12;

  std::string tiff("II*\0\0\0\0\0\0\0", 10);  // The pixel is byte 8.
  std::string entries;
  const auto add_entry = [&](std::uint16_t tag, std::uint16_t type, std::size_t count,
                             std::size_t value) {
    push(entries, std::array{tag, type});
    push(entries, std::array{static_cast<std::uint32_t>(count), static_cast<std::uint32_t>(value)});
  };
  for (const auto& [tag, value] :
       {std::pair(256, 1), {257, 1}, {258, 8}, {262, 1}, {273, 8}, {279, 1}}) {
    add_entry(static_cast<std::uint16_t>(tag), shorts, 1, value);
  }
  const auto add_array = [&](std::uint16_t tag, std::uint16_t type, std::size_t size,
                             std::string_view bytes) {
    if (bytes.size() < 8) return;
    add_entry(tag, type, bytes.size() / size, tiff.size());
    tiff += bytes;
    tiff.resize(tiff.size() + tiff.size() % 2);
  };
  add_array(34735, shorts, 2, directory_of(keys));
  add_array(34736, reals, 8, doubles);
  std::string names(ascii);
  std::ranges::replace(names, '\0', '|');
  add_array(34737, text, 1, names + std::string(8, '\0'));

  poke(tiff, 4, static_cast<std::uint32_t>(tiff.size()));
  push(tiff, static_cast<std::uint16_t>(entries.size() / 12));
  return tiff + entries + std::string(4, '\0');
}

constexpr std::uint16_t model_type = 1024;
constexpr std::uint16_t geographic_system = 2048;
constexpr std::uint16_t projected_system = 3072;
constexpr std::uint16_t linear_unit = 3076;
constexpr std::uint16_t vertical_unit = 4099;
constexpr const char* image_name = "/vsimem/tinbench-keys.tif";

/// The values of a tag that has more than four bytes, in a little-endian TIFF that GDAL made.
std::string tag_of(std::string_view tiff, std::uint16_t tag, std::size_t value_size) {
  const std::size_t directory = peek<std::uint32_t>(tiff, 4);
  for (std::size_t i = 0; i < peek<std::uint16_t>(tiff, directory); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    const std::size_t size = value_size * peek<std::uint32_t>(tiff, entry + 4);
    if (peek<std::uint16_t>(tiff, entry) == tag)
      return std::string(
          tiff.substr(size > 4 ? peek<std::uint32_t>(tiff, entry + 8) : entry + 8, size));
  }
  return "";
}

GeoTiffKeys keys_by_gdal(const std::string& wkt) {
  const std::array<const char*, 3> options{"GEOTIFF_VERSION=1.0", "ENDIANNESS=LITTLE", nullptr};
  gdal::Source image = gdal::own(GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GTiff"), image_name, 1,
                                                  1, 1, GDT_Byte, options.data()),
                                 "GeoTIFF keys", "write");
  GDAL(GDALSetProjection)(image.get(), wkt.c_str());
  image.reset();
  vsi_l_offset size = 0;
  const GByte* bytes = GDAL(VSIGetMemFileBuffer)(image_name, &size, 0);
  const std::string_view tiff(reinterpret_cast<const char*>(bytes), size);
  GeoTiffKeys keys{tag_of(tiff, 34735, 2), tag_of(tiff, 34736, 8), tag_of(tiff, 34737, 1)};
  GDAL(GDALDeleteDataset)(nullptr, image_name);
  gdal::take_error();
  return keys;
}

}  // namespace

GeoTiffKeys geotiff_keys_for(const Crs& crs) {
  const std::string wkt = full_wkt(crs);
  if (wkt.empty()) return {};
  GeoTiffKeys records = keys_by_gdal(wkt);
  std::vector<Key> keys = parse_keys(records.keys);
  if (const int unit = crs.vertical.name.empty() ? 0 : epsg_code(crs.vertical); unit != 0) {
    std::erase_if(keys, [](const Key& key) { return key.id == vertical_unit; });
    keys.push_back({vertical_unit, 0, 1, static_cast<std::uint16_t>(unit)});
  }
  std::ranges::sort(keys, std::less<>(), &Key::id);
  records.keys = directory_of(keys);
  return records;
}

Crs crs_from_geotiff_keys(std::string_view key_bytes, std::string_view doubles,
                          std::string_view ascii) {
  std::vector<Key> keys = parse_keys(key_bytes);
  const bool projected = value_of(keys, projected_system) != 0;
  if (value_of(keys, model_type) == 0 && (projected || value_of(keys, geographic_system) != 0)) {
    keys.insert(keys.begin(), {model_type, 0, 1, static_cast<std::uint16_t>(projected ? 1 : 2)});
  }

  std::string tiff = one_pixel_tiff(keys, doubles, ascii);

  GDAL(VSIFCloseL)
  (GDAL(VSIFileFromMemBuffer)(image_name, reinterpret_cast<GByte*>(tiff.data()), tiff.size(), 0));
  Crs crs;
  if (GDALDatasetH image = GDAL(GDALOpen)(image_name, GA_ReadOnly)) {
    crs = gdal::from_reference(GDAL(GDALGetSpatialRef)(image));
    GDAL(GDALClose)(image);
  }
  GDAL(VSIUnlink)(image_name);
  gdal::take_error();

  if (crs.wkt.empty()) crs.horizontal = unit_with_code(value_of(keys, linear_unit));
  if (const Unit unit = unit_with_code(value_of(keys, vertical_unit)); !unit.name.empty())
    crs.vertical = unit;
  return crs;
}

}  // namespace tinbench
