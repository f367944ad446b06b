"""Light maps that release 0.1 baked still give their light.

Never bake them again or edit this test to suit a change: only add to it. They were made by

    trama bake yard.toml --steps 32 -o yard-surfaces.lightmap
    trama bake yard.toml --steps 10 --grid -o yard-grid.lightmap
    trama render yard.toml --light-map yard-grid.lightmap -o yard-grid.png
"""
import shutil

import numpy as np
from PIL import Image

from program import SCENES, ProgramTest

# As in yard.toml.
ALBEDO = 0.8
LAMP = np.array([-0.3, 1, 0.2])
LAMP_COLOR = np.array([1, 0.5, 0.25])
SIDE = 40


def ground_in_closed_form():
    """Lambert's law and the inverse square, for each pixel of the ground, without the box."""
    z, x = (np.mgrid[:SIDE, :SIDE] + 0.5) * 2 / SIDE - 1
    distance = np.linalg.norm(np.stack([x, 0 * x, z], -1) - LAMP, axis=-1, keepdims=True)
    return x, z, ALBEDO * LAMP_COLOR * LAMP[1] / distance**3


def read_linear(path):
    with Image.open(path) as picture:
        code = np.asarray(picture)[..., :3] / 255
    return np.where(code <= 0.04045, code / 12.92, ((code + 0.055) / 1.055) ** 2.4)


class LightMapTest(ProgramTest):
    def render_without_the_lamp(self, light_map):
        shutil.copy(SCENES / "ground.obj", self.folder)
        scene = (SCENES / "yard.toml").read_text().partition("[[light]]")[0]
        (self.folder / "dark.toml").write_text(scene)
        self.trama("render", "dark.toml", "--light-map", SCENES / light_map, "--device", "cpu",
                   "-o", "a.png")
        return read_linear(self.folder / "a.png")

    def test_a_map_of_surfaces_holds_the_lamp_and_its_shadow(self):
        shown = self.render_without_the_lamp("yard-surfaces.lightmap")
        x, z, expected = ground_in_closed_form()
        # The box hangs over x = 0.1, z = -0.1, and casts its shadow towards +x and -z.
        lit = (x < -0.25) | (z > 0.25)
        np.testing.assert_allclose(shown[lit], expected[lit], rtol=0.03)
        self.assertLess(shown[np.hypot(x - 0.5, z + 0.4) < 0.2].max(), 0.002)

    def test_a_grid_gives_the_picture_that_the_release_drew(self):
        # A grid is read above the surface, at nodes far apart, so no closed form is near enough.
        np.testing.assert_allclose(self.render_without_the_lamp("yard-grid.lightmap"),
                                   read_linear(SCENES / "yard-grid.png"), rtol=0.03, atol=0.003)
