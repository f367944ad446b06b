#pragma once

#include <memory>
#include <string>
#include <vector>

#include "trama/image/image.h"

namespace trama::test {

/// One tab of headless Chromium, driven through its DevTools pipe. Every call throws
/// std::runtime_error if the browser fails, or stays silent for two minutes.
class Browser {
 public:
  /// $TRAMA_CHROMIUM, or else `chromium` if it is on the PATH, or else empty.
  static std::string program();

  Browser();
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  /// Loads a file in a window of this size. `prelude` runs before the page's own scripts.
  void open(const std::string& path, int width, int height, const std::string& prelude = "");
  /// The value of a JavaScript expression, awaited, as a string.
  std::string evaluate(const std::string& expression);
  /// Sends a command of the DevTools protocol. `parameters` is JSON.
  void command(const std::string& method, const std::string& parameters);
  /// The window, in sRGB numbers.
  Image screenshot();

  /// Since the last call: whatever was logged or thrown, and every request for anything but the
  /// files that were opened and data: URLs.
  std::vector<std::string> take_complaints();

 private:
  struct Session;
  std::unique_ptr<Session> session_;
};

}  // namespace trama::test
