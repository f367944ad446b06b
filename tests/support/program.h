#pragma once

#include <string>
#include <vector>

namespace trama::test {

struct Outcome {
  /// The exit status, or 128 plus the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a command line in bash, where `trama` is the program that was just built.
Outcome run_shell(const std::string& script);
Outcome run_trama(const std::vector<std::string>& arguments);
/// One word for the shell.
std::string shell_word(const std::string& text);

}  // namespace trama::test
