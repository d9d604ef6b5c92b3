#pragma once

// The protocol between the harness and a worker, which may be another build of tinbench.
//
// Both sides send named parts: a 16-byte name, a 64-bit size, then that many bytes. A part that the
// receiver does not know is skipped, so later releases may add parts. The harness sends the
// problem's arrays and then "run"; the worker replies with "figures", perhaps an answer, and then
// "status". To "declare", it replies with "contract" or "status". After "profiled" its replies also
// have "regions", and after "instructions" their figures have that count. After "cpu" they have the
// processor time.

#include <array>
#include <functional>

#include "harness/module.hpp"

namespace tinbench {

/// The first argument of a worker.
inline constexpr std::string_view worker_command = "tinbench-worker-1";
inline constexpr int worker_descriptor = 3;

struct RunRequest {
  std::uint64_t known_answer = 0;  ///< The answer is sent unless it has this fingerprint.
  std::uint32_t count = 0;         ///< Fill in the counters.
  std::uint32_t timed = 0;  ///< 0 measures memory, 1 repeats a very short run, and 2 does neither.
};

struct ChannelClosed {};

class Channel {
 public:
  /// Owns the socket. `wait(events)`, if given, is called whenever it is not ready.
  explicit Channel(int socket, std::function<void(short)> wait = {})
      : socket_(socket), wait_(std::move(wait)) {}
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  template <class Items>
  void send(std::string_view name, const Items& items) {
    Header header{{}, std::span(items).size_bytes()};
    name.copy(header.name.data(), header.name.size());
    write(&header, sizeof header);
    write(items.data(), header.size);
  }

  /// Returns the name of the next part, and skips any unread bytes of the previous one.
  std::string next();

  template <class Items>
  void receive(Items& items) {
    items.resize(left_ / sizeof items[0]);
    read(items.data(), std::span(items).size_bytes());
    left_ %= sizeof items[0];
  }

  void receive(const ArrayRef& array) {
    array.resize(left_ / array.item_bytes);
    read(array.bytes().data(), array.bytes().size());
    left_ %= array.item_bytes;
  }
  /// Receives the part into the record's array of that name, if it has one.
  void receive_into(Record& record, std::string_view part) {
    if (const std::optional<ArrayRef> array = record.array(part)) receive(*array);
  }

 private:
  struct Header {
    std::array<char, 16> name;
    std::uint64_t size;
  };
  void write(const void* bytes, std::size_t size);
  void read(void* bytes, std::size_t size);
  std::size_t progress(long result, short events);

  int socket_;
  std::function<void(short)> wait_;
  std::uint64_t left_ = 0;
};

}  // namespace tinbench
