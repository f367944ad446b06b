// Draws text with stb_truetype.
#include "trama/image/caption.h"

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_system.h"
#include "trama/core/text/charset.h"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

namespace trama {
namespace {

/// How far the baseline lies below the middle of a line, as a share of the line's height. It is
/// about half the height of a capital, so that the text looks centred.
constexpr float baseline_drop = 0.3F;

Bytes read_system_font() {
  for (const std::string& path : platform::sans_serif_font_paths()) {
    try {
      return read_file(path);
    } catch (const FileError&) {
      continue;
    }
  }
  return {};
}

void draw_letter(Image& image, const stbtt_fontinfo& font, int letter, float scale, Vec2 pen,
                 Rgb color) {
  int width = 0;
  int height = 0;
  int left = 0;
  int top = 0;
  const float column = std::floor(pen.x);
  unsigned char* cover = stbtt_GetCodepointBitmapSubpixel(&font, scale, scale, pen.x - column, 0,
                                                          letter, &width, &height, &left, &top);
  left += static_cast<int>(column);
  top += static_cast<int>(pen.y);
  for (int y = std::max(top, 0); y < std::min(top + height, image.height()); ++y) {
    for (int x = std::max(left, 0); x < std::min(left + width, image.width()); ++x) {
      // The blend is in sRGB, because dark letters would look thin if it were in linear light.
      const float share = cover[(y - top) * width + x - left] / 255.0F;
      image.set_rgb(
          x, y,
          linear_from_srgb(mix(srgb_from_linear(image.rgb(x, y)), srgb_from_linear(color), share)));
    }
  }
  stbtt_FreeBitmap(cover, nullptr);
}

}  // namespace

bool draw_caption(Image& image, std::string_view text, Vec2 center, float height, float max_width,
                  Rgb color) {
  const Bytes file = read_system_font();
  stbtt_fontinfo font;
  if (file.empty() || stbtt_InitFont(&font, file.data(), 0) == 0) return false;
  std::vector<int> letters;
  // Control characters have no glyphs, so they become spaces.
  for (const char32_t code : code_points(text)) letters.push_back(std::max<int>(code, ' '));
  std::vector<float> starts{0};
  for (std::size_t i = 0; i < letters.size(); ++i) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font, letters[i], &advance, nullptr);
    if (i + 1 < letters.size())
      advance += stbtt_GetCodepointKernAdvance(&font, letters[i], letters[i + 1]);
    starts.push_back(starts.back() + advance);
  }
  const float scale =
      std::min(stbtt_ScaleForPixelHeight(&font, height), max_width / std::max(starts.back(), 1.0F));
  for (std::size_t i = 0; i < letters.size(); ++i) {
    const Vec2 pen = center + Vec2{(starts[i] - starts.back() / 2) * scale, baseline_drop * height};
    draw_letter(image, font, letters[i], scale, pen, color);
  }
  return true;
}

}  // namespace trama
