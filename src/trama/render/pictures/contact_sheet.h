#pragma once

#include "trama/render/renderer.h"
#include "trama/scene/description.h"

namespace trama {

/// Where the pictures of a contact sheet lie, in pixels. They fill its rows from the top left.
struct SheetLayout {
  SheetLayout(int count, int picture_width, int picture_height);

  int left(int index) const { return margin + index % columns * cell_width; }
  int top(int index) const { return margin + index / columns * cell_height; }

  int columns;
  int margin;
  /// A picture with the gap to its right, and with its caption.
  int cell_width;
  int cell_height;
  int width;
  int height;
};

/// All the scene's colourways on white, each above its name. Each picture is the one that the scene
/// gives with that colourway shown, already developed. Throws RequestError if it has none.
Image render_contact_sheet(Renderer& renderer, const SceneDescription& description,
                           const Progress& progress = {});

}  // namespace trama
