#pragma once
// What the user should know of a job besides its result. Jobs hand their notes to whoever listens,
// as they arise, since a warning about a long job is of no use at its end. Nothing here prints.

#include <functional>
#include <string>

namespace tinbench {

/// Receives the notes of its thread while it exists, in place of any earlier listener.
class NoteListener {
 public:
  explicit NoteListener(std::function<void(const std::string&)> take);
  NoteListener(const NoteListener&) = delete;
  NoteListener& operator=(const NoteListener&) = delete;
  ~NoteListener();

 private:
  friend void add_note(const std::string& text);
  std::function<void(const std::string&)> take_;
  NoteListener* outer_;
};

void add_note(const std::string& text);

/// Notes that a flag has no effect, and why. It is no error, since released scripts must keep
/// running.
void warn_ignored(const std::string& flag, const std::string& reason);

}  // namespace tinbench
