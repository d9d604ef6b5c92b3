#include "cli/options.hpp"
#include "embedded/completions.hpp"

namespace tinbench::cli {

int completion(Arguments& arguments) {
  std::string shell;
  arguments.add("SHELL", "bash|zsh|fish", "The shell", [&](const std::string& word) {
    Arguments::position_in("bash|zsh|fish", word);
    shell = word;
  });
  arguments.parse({"bash > ~/.local/share/bash-completion/completions/tinbench",
                   "zsh > ~/.zfunc/_tinbench", "fish > ~/.config/fish/completions/tinbench.fish"});
  for (const auto& [name, script] : embedded::completions) {
    if (name == "tinbench." + shell) fmt::print("{}", script);
  }
  return status::fine;
}

}  // namespace tinbench::cli
