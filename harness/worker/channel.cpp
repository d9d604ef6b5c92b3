#include "harness/worker/channel.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>

namespace tinbench {

Channel::~Channel() { close(socket_); }

std::size_t Channel::progress(long result, short events) {
  if (result > 0) return result;
  if (result == 0 || (errno != EAGAIN && errno != EINTR)) throw ChannelClosed();
  if (wait_) wait_(events);
  return 0;
}

void Channel::write(const void* bytes, std::size_t size) {
  const int flags = MSG_NOSIGNAL | (wait_ ? MSG_DONTWAIT : 0);
  for (std::size_t done = 0; done < size;) {
    done += progress(::send(socket_, static_cast<const char*>(bytes) + done, size - done, flags),
                     POLLOUT);
  }
}

void Channel::read(void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    done += progress(
        recv(socket_, static_cast<char*>(bytes) + done, size - done, wait_ ? MSG_DONTWAIT : 0),
        POLLIN);
  }
}

std::string Channel::next() {
  for (std::array<char, 4096> skipped{}; left_ > 0; left_ -= std::min(left_, skipped.size())) {
    read(skipped.data(), std::min(left_, skipped.size()));
  }
  Header header{};
  read(&header, sizeof header);
  if (header.size > 64 * max_points) throw MalformedOutput("it wrote over the worker's channel");
  left_ = header.size;
  return {header.name.data(), strnlen(header.name.data(), header.name.size())};
}

}  // namespace tinbench
