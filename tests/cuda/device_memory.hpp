#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace stand_in {

/// A kernel or a copy did what a GPU forbids.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Blocks whose addresses are outside any that the host can map, so host code that follows one
/// crashes. An address is a tag, the number of its block, and an offset. No number is used twice.
/// The caller locks around allocate() and release(); find() needs no lock.
class DeviceMemory {
 public:
  static bool is_device_address(std::uint64_t address) { return address >> 48 == tag >> 48; }

  /// New memory holds rubbish, as on a GPU.
  std::uint64_t allocate(int device, std::size_t bytes) {
    blocks_.at(++last_) = {device, true, std::vector<char>(bytes, '\xa5')};
    bytes_in_use_ += bytes;
    ++blocks_in_use_;
    return tag | last_ << 32;
  }

  /// False unless the address is the start of a live block.
  bool release(std::uint64_t address) {
    if (!is_device_address(address) || offset_of(address) != 0) return false;
    Block& block = blocks_[number_of(address)];
    if (!block.is_live) return false;
    bytes_in_use_ -= block.bytes.size();
    --blocks_in_use_;
    block = {};
    return true;
  }

  /// The host's copy of a range, which must lie in one live block of that device.
  [[nodiscard]] void* find(int device, std::uint64_t address, std::size_t bytes) const {
    Block& block = blocks_[number_of(address)];
    if (!is_device_address(address) || block.device != device ||
        offset_of(address) + bytes > block.bytes.size())
      throw Fault("an access out of bounds");
    return block.bytes.data() + offset_of(address);
  }

  [[nodiscard]] std::size_t bytes_in_use() const { return bytes_in_use_; }
  [[nodiscard]] std::size_t blocks_in_use() const { return blocks_in_use_; }

 private:
  struct Block {
    int device = -1;
    bool is_live = false;
    std::vector<char> bytes;
  };

  static constexpr std::uint64_t tag = std::uint64_t{0x55} << 48;
  static constexpr std::size_t most_blocks = 1 << 12;
  static std::size_t number_of(std::uint64_t address) { return (address >> 32) % most_blocks; }
  static std::size_t offset_of(std::uint64_t address) { return address & 0xffffffff; }

  mutable std::vector<Block> blocks_ = std::vector<Block>(most_blocks);
  std::uint64_t last_ = 0;
  std::size_t bytes_in_use_ = 0;
  std::size_t blocks_in_use_ = 0;
};

}  // namespace stand_in
