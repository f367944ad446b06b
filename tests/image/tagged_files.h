#pragma once

#include <stdexcept>

#include "support/paths.h"
#include "support/program.h"
#include "trama/core/color.h"
#include "trama/core/file.h"

namespace trama::test {

/// One of the files of write_tagged_files.py. Most are of 96 x 64 pixels, with the codes 180, 90
/// and 60 in their top left quarter and 40 elsewhere.
inline Bytes tagged_file(const std::string& name) {
  static const ScratchFolder folder;
  static const Outcome made = run_shell(
      "/usr/bin/python3 -B " + shell_word(source_path("tests/image/write_tagged_files.py")) + " " +
      shell_word(folder.path()));
  if (made.status != 0) throw std::runtime_error(made.err);
  return read_file(folder / name);
}

/// The top left quarter's codes read as Adobe RGB, by the matrix that Adobe publishes.
inline Rgb marked_as_adobe_rgb() {
  const auto linear = [](float code) { return std::pow(code / 255, 2.2F); };
  return {1.39836F * linear(180) - 0.39836F * linear(90), linear(90),
          1.04293F * linear(60) - 0.04293F * linear(90)};
}

}  // namespace trama::test
