#pragma once

#include <cstring>
#include <span>
#include <string>
#include <string_view>

namespace tinbench {

/// The little-endian value at `offset`. Requires: it lies within `bytes`.
template <class T>
T peek(std::string_view bytes, std::size_t offset) {
  T value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

/// Stores a little-endian value at `offset`, growing `bytes` if need be.
template <class T>
void poke(std::string& bytes, std::size_t offset, T value) {
  if (bytes.size() < offset + sizeof value) bytes.resize(offset + sizeof value);
  std::memcpy(bytes.data() + offset, &value, sizeof value);
}

template <class T>
void push(std::string& bytes, T value) {
  poke(bytes, bytes.size(), value);
}

template <class Items>
std::string_view bytes_of(const Items& items) {
  return {reinterpret_cast<const char*>(std::data(items)), std::span(items).size_bytes()};
}

}  // namespace tinbench
