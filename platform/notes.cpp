#include "platform/notes.hpp"

#include <utility>

namespace tinbench {
namespace {

thread_local NoteListener* innermost = nullptr;

}  // namespace

NoteListener::NoteListener(std::function<void(const std::string&)> take)
    : take_(std::move(take)), outer_(std::exchange(innermost, this)) {}

NoteListener::~NoteListener() { innermost = outer_; }

void add_note(const std::string& text) {
  if (innermost != nullptr) innermost->take_(text);
}

void warn_ignored(const std::string& flag, const std::string& reason) {
  add_note("warning: " + flag + " has no effect: " + reason);
}

}  // namespace tinbench
