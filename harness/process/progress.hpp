#pragma once

#include <string>
#include <vector>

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

/// While one exists, what this thread tells goes into a list instead.
class TellInto {
 public:
  explicit TellInto(std::vector<std::string>& list);
  TellInto(const TellInto&) = delete;
  TellInto& operator=(const TellInto&) = delete;
  ~TellInto();
};

}  // namespace tinbench
