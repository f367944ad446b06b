// The page's own Zstandard decoder, on frames that libzstd wrote.
#include <fmt/core.h>

#include <bit>
#include <random>

#include "pages.h"
#include "support/program.h"
#include "trama/export/html.h"
#include "trama/export/web/blobs.h"

namespace trama::test {
namespace {

/// From the incompressible to the constant, in one block and in several, and at both of the levels
/// that the exporter uses.
std::map<std::string, Bytes> samples() {
  std::mt19937 random(1);
  const auto generate = [](std::size_t size, const std::function<int()>& next) {
    Bytes bytes(size);
    std::ranges::generate(bytes, next);
    return bytes;
  };
  const auto words = [&](std::size_t size) {
    std::string text;
    while (text.size() < size) text += fmt::format("warp {} weft ", random() % 700);
    return Bytes(text.begin(), text.end());
  };
  return {{"nothing", {}},
          {"one byte", {7}},
          {"one value", Bytes(300'000, 42)},
          {"noise", generate(3000, [&] { return random(); })},
          {"few values", generate(900, [&] { return random() % 5; })},
          {"skewed", generate(150'000, [&] { return std::popcount(random()) * 7; })},
          {"short text", words(200)},
          {"text", words(40'000)},
          {"long text", words(600'000)}};
}

std::string base64_of(ByteView bytes) {
  const std::string url = data_url("", bytes);
  return url.substr(url.find(',') + 1);
}

TEST_F(InChromium, TheZstandardDecoderRestoresWhatWasCompressedAndRefusesACutFrame) {
  const Outcome bundle = run_shell("esbuild --bundle --global-name=zstd " +
                                   shell_word(source_path("web/decode/zstd.js")));
  ASSERT_EQ(bundle.status, 0) << bundle.err;
  browser().open(page_folder().write("empty.html", "<!DOCTYPE html>"), 16, 16,
                 bundle.out + R"(window.decode = (text) => {
    try {
      const bytes = zstd.decompress(Uint8Array.from(atob(text), (it) => it.charCodeAt(0)));
      return btoa(Array.from(bytes, (it) => String.fromCharCode(it)).join(""));
    } catch (error) {
      return error.message;
    }
  };)");
  const auto decode = [](ByteView frame) {
    return browser().evaluate(fmt::format("decode('{}')", base64_of(frame)));
  };
  for (const auto& [name, bytes] : samples()) {
    const Bytes frame = web::compress(bytes);
    EXPECT_TRUE(decode(frame) == base64_of(bytes)) << name;
    EXPECT_EQ(decode(ByteView(frame).first(frame.size() - 1)), "the page is cut short") << name;
  }
}

}  // namespace
}  // namespace trama::test
