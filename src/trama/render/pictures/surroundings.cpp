#include "trama/render/pictures/surroundings.h"

#include "trama/render/sampling/camera_rays.h"

namespace trama {

CubeMap render_cube_map(Renderer& renderer, const Scene& scene, Vec3 position, int side,
                        const Progress& progress) {
  Scene view = scene;
  view.settings.width = view.settings.height = side;
  view.settings.transparent_background = false;
  view.environment_is_visible = true;
  CubeMap cube;
  for (int face = 0; face < 6; ++face) {
    view.camera = cube_face_camera(position, face);
    cube[face] = render(renderer, view, progress.part(face / 6.0, (face + 1) / 6.0));
  }
  return cube;
}

}  // namespace trama
