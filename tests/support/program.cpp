#include "support/program.h"

#include <sys/wait.h>

#include <cstdlib>

#include "support/paths.h"
#include "trama/core/file.h"

namespace trama::test {

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

Outcome run_shell(const std::string& script) {
  const ScratchFolder folder;
  const std::string line = "PATH=" + shell_word(build_path("bin")) + ":$PATH bash -c " +
                           shell_word(script) + " </dev/null >" + shell_word(folder / "out") +
                           " 2>" + shell_word(folder / "err");
  const int raw = std::system(line.c_str());
  return {WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw),
          std::string(text_of(read_file(folder / "out"))),
          std::string(text_of(read_file(folder / "err")))};
}

Outcome run_trama(const std::vector<std::string>& arguments) {
  std::string script = "trama";
  for (const std::string& argument : arguments) script += " " + shell_word(argument);
  return run_shell(script);
}

}  // namespace trama::test
