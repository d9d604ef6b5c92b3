#include "datasets/io/scalar.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "datasets/text/strings.hpp"

namespace tinbench {

bool Scalar::is_known() const {
  if (kind == 'f') return size == 4 || size == 8;
  return (kind == 'i' || kind == 'u') && size <= 8 && std::has_single_bit(size);
}

double Scalar::decode(std::string_view bytes, std::size_t index) const {
  std::array<char, 8> stored{};
  std::memcpy(stored.data(), bytes.data() + index * size, size);
  if (big_endian) std::reverse(stored.begin(), stored.begin() + std::min(size, stored.size()));
  const auto word = std::bit_cast<std::uint64_t>(stored);
  if (kind == 'f')
    return size == 8 ? std::bit_cast<double>(word)
                     : std::bit_cast<float>(static_cast<std::uint32_t>(word));
  const std::size_t spare = 64 - 8 * size;
  return kind == 'u' ? static_cast<double>(word)
                     : static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
}

std::optional<Scalar> scalar_named(std::string_view name, bool big_endian) {
  struct Type {
    char kind;
    std::size_t size;
    std::string_view spellings;
  };
  std::string wanted = lower_case(name);
  if (wanted.starts_with("vtktype")) wanted.erase(0, 7);
  // VTK's legacy files store its index type in 32 bits, whatever size it has in memory.
  for (const auto& [kind, size, spellings] : {Type{'i', 1, "int8 char signed_char"},
                                              {'u', 1, "uint8 uchar unsigned_char"},
                                              {'i', 2, "int16 short"},
                                              {'u', 2, "uint16 ushort unsigned_short"},
                                              {'i', 4, "int32 int vtkidtype"},
                                              {'u', 4, "uint32 uint unsigned_int"},
                                              {'i', 8, "int64 long"},
                                              {'u', 8, "uint64 ulong unsigned_long"},
                                              {'f', 4, "float32 float"},
                                              {'f', 8, "float64 double"}}) {
    if (std::ranges::count(split(spellings, ' '), wanted) > 0)
      return Scalar{kind, size, big_endian};
  }
  return std::nullopt;
}

}  // namespace tinbench
