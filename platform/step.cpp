#include "platform/step.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace tinbench {
namespace {

std::atomic<bool> step_is_shown = false;
std::atomic<double> step_fraction = 0;

}  // namespace

struct Step::Ticker {
  std::mutex mutex;
  std::condition_variable woken;
  bool done = false;
  std::thread thread;

  void run(const std::string& doing) {
    std::unique_lock lock(mutex);
    int seconds = 0;
    while (!woken.wait_for(lock, std::chrono::seconds(1), [&] { return done; })) {
      const double fraction = step_fraction;
      const std::string line =
          fmt::format("\r\033[K{}: {}{} s", doing,
                      fraction > 0 ? fmt::format("{:.0f}%, ", 100 * fraction) : "", ++seconds);
      std::fputs(line.c_str(), stderr);
    }
    if (seconds > 0) std::fputs("\r\033[K", stderr);
  }
};

Step::Step(std::string doing) {
  if (isatty(STDERR_FILENO) == 0 || step_is_shown.exchange(true)) return;
  doing.resize(std::min<std::size_t>(doing.size(), 64));
  std::ranges::replace_if(
      doing, [](unsigned char c) { return c < ' '; }, ' ');
  step_fraction = 0;
  ticker_ = std::make_unique<Ticker>();
  ticker_->thread = std::thread(&Ticker::run, ticker_.get(), std::move(doing));
}

Step::~Step() {
  if (!ticker_) return;
  {
    const std::scoped_lock lock(ticker_->mutex);
    ticker_->done = true;
  }
  ticker_->woken.notify_one();
  ticker_->thread.join();
  step_is_shown = false;
}

void Step::advance(double fraction) { step_fraction = fraction; }

}  // namespace tinbench
