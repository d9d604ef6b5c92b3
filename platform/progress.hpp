#pragma once

#include <string>

namespace tinbench {

/// A progress bar on standard error, shown only on a terminal and wiped at the end.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(double fraction, const std::string& doing) const;

 private:
  bool terminal_;
};

/// Wipes any bar or step from the terminal, to make way for a line of text.
void wipe_progress();

}  // namespace tinbench
