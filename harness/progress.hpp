#pragma once

#include <string>

namespace tinbench {

/// A bar on standard error, shown only on a terminal and wiped at the end.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(double share, const std::string& doing) const;

 private:
  bool terminal_;
};

/// Prints "tinbench: text" on standard error, in place of any bar.
void tell(const std::string& text);

}  // namespace tinbench
