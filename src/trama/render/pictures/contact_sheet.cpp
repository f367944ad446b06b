#include "trama/render/pictures/contact_sheet.h"

#include "trama/core/error.h"
#include "trama/image/caption.h"
#include "trama/scene/build_scene.h"

namespace trama {
namespace {

constexpr Rgb paper = grey(1);
constexpr Rgb ink = grey(0.02F);

void paste(Image& sheet, const Image& picture, int left, int top) {
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      const float alpha = picture.channels() == 4 ? picture.at(x, y, 3) : 1;
      sheet.set_rgb(left + x, top + y, picture.rgb(x, y) * alpha + paper * (1 - alpha));
    }
  }
}

}  // namespace

SheetLayout::SheetLayout(int count, int picture_width, int picture_height)
    : columns(count <= 3 ? std::max(count, 1) : static_cast<int>(std::ceil(std::sqrt(count)))),
      margin(std::max(8, (picture_width + picture_height) / 50)),
      cell_width(picture_width + margin),
      cell_height(picture_height + 3 * margin),
      width(margin + columns * cell_width),
      height(margin + (count + columns - 1) / columns * cell_height) {}

Image render_contact_sheet(Renderer& renderer, const SceneDescription& description,
                           const Progress& progress) {
  const int count = static_cast<int>(description.colourways.size());
  if (count == 0) {
    throw RequestError("", "the scene has no colourways to put on a contact sheet",
                       "Add some in the viewer, or as [[colourway]] in the scene file");
  }
  const SceneSettings& settings = description.settings;
  const SheetLayout layout(count, settings.width, settings.height);
  require_image_size("the contact sheet", layout.width, layout.height);
  Image sheet(layout.width, layout.height, 3, paper.x);
  SceneBuilder builder;
  SceneDescription shown = description;
  bool has_font = true;
  for (int i = 0; i < count; ++i) {
    const Progress part = progress.part(1.0 * i / count, (i + 1.0) / count);
    shown.colourway = description.colourways[i].name;
    const Scene scene = builder.build(shown, part.part(0, 0.02));
    paste(sheet, develop(render(renderer, scene, part.part(0.02, 1)), tone_of(settings)),
          layout.left(i), layout.top(i));
    const Vec2 center{layout.left(i) + settings.width / 2.0F,
                      layout.top(i) + settings.height + 1.25F * layout.margin};
    has_font =
        draw_caption(sheet, shown.colourway, center, 1.25F * layout.margin, settings.width, ink);
  }
  if (!has_font) progress.warn("The contact sheet has no names. Install the DejaVu fonts.");
  return sheet;
}

}  // namespace trama
