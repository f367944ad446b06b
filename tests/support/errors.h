#pragma once

#include <string>

#include "trama/core/error.h"

namespace trama::test {

/// The message of the error of type `Kind` that `work` throws, or "no error".
template <typename Kind = Error, typename Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const Kind& error) {
    return error.what();
  }
  return "no error";
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace trama::test

#define EXPECT_CONTAINS(text, part) EXPECT_PRED2(trama::test::contains, text, part)
