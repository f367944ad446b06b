"""Uses every public name, method, property and keyword of release 0.1's Python module.

Never edit it to suit a change: only add to it.
"""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from PIL import Image

import trama

PANELS = Path(__file__).resolve().parent / "scenes/panels.toml"
LIGHTS = [(0, 0)] + [(theta, phi) for theta in (30, 60) for phi in range(0, 360, 90)]
VIEWS = [(0, 0), (30, 0), (30, 180)]
PAIRS = [(light, view) for light in LIGHTS for view in VIEWS]
# 8 texels wide and 4 high. Red rises to the right, and green downwards.
ALBEDO = np.array([[(0.1 + 0.05 * x, 0.2 + 0.1 * y, 0.3) for x in range(8)] for y in range(4)])


def vector(angles):
    theta, phi = np.radians(angles)
    return np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)


def photograph(light, view):
    """Lambert's law on ridges, brighter for a light at the top and for a view from the right."""
    light, view = vector(light), vector(view)
    ridges = 1 + 0.3 * light[0] * np.cos(np.pi * np.arange(8))[:, None]
    return ALBEDO * ridges * light[2] * (1 + 0.3 * light[1]) * (1 + 0.3 * view[0])


def make_capture():
    return trama.Capture(images=[photograph(*pair) for pair in PAIRS],
                         lights=[light for light, _ in PAIRS],
                         views=[view for _, view in PAIRS], width_mm=40)


class ModuleTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.capture = make_capture()
        cls.material = trama.fit(cls.capture, "pyramid")

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)


class CaptureTest(ModuleTest):
    def test_the_module_has_its_names(self):
        self.assertRegex(trama.__version__, r"^\d+\.\d+")
        self.assertLessEqual({"Capture", "Error", "FileError", "Material", "__version__", "fit",
                              "load", "open_capture", "psnr", "render", "save_image"},
                             set(trama.__all__))

    def test_it_holds_what_went_in(self):
        capture = self.capture
        self.assertEqual((capture.width, capture.height, capture.width_mm), (8, 4, 40))
        assert_allclose(sorted(capture.lights.tolist()), LIGHTS, atol=1e-3)
        assert_allclose(sorted(capture.views.tolist()), VIEWS, atol=1e-3)
        shown = capture.slice(light=(60, 90), view=(30, 180))
        self.assertEqual(shown.dtype, np.float32)
        assert_allclose(shown, photograph((60, 90), (30, 180)), atol=1e-4)
        assert_allclose(capture.slice((30, 0)), photograph((30, 0), (0, 0)), atol=1e-4)

    def test_bytes_are_srgb_unless_an_encoding_is_given(self):
        codes = np.full((1, 2, 2, 3), 128, np.uint8)
        for options, value in (({}, 0.21586), ({"encoding": "srgb"}, 0.21586),
                               ({"encoding": "linear"}, 128 / 255),
                               ({"encoding": "2.2"}, (128 / 255) ** 2.2)):
            capture = trama.Capture(codes, [(0, 0, 1)], **options)
            assert_allclose(capture.slice((0, 0)), value, atol=1e-4)
            assert_allclose(capture.views, [(0, 0)])

    def test_saved_images_open_as_a_capture(self):
        for theta in 0, 30, 60:
            trama.save_image(path=self.folder / f"tl{theta} pl0 tv0 pv0.png",
                             image=np.full((4, 8, 3), 0.21586))
        with Image.open(self.folder / "tl0 pl0 tv0 pv0.png") as picture:
            self.assertEqual((picture.size, picture.getpixel((7, 3))), ((8, 4), (128, 128, 128)))
        assert_allclose(trama.open_capture(str(self.folder)).slice((30, 0)), 0.21586, atol=1e-4)
        (self.folder / "tl60 pl0 tv0 pv0.png").write_text("no image")
        with self.assertRaisesRegex(trama.Error, "tl60"):
            trama.open_capture(self.folder).slice((60, 0))
        with self.assertWarnsRegex(UserWarning, "tl60"):
            capture = trama.open_capture(path=self.folder, encoding="linear",
                                         skip_bad_images=True, width_mm=25)
        self.assertEqual((len(capture.lights), capture.width_mm), (2, 25))
        assert_allclose(capture.slice((30, 0)), 128 / 255, atol=1e-4)

    def test_failures_have_their_classes(self):
        with self.assertRaisesRegex(trama.FileError, "absent.trama") as caught:
            trama.load(self.folder / "absent.trama")
        self.assertIsInstance(caught.exception, trama.Error)
        self.assertIsInstance(caught.exception, OSError)
        with self.assertRaises(ValueError):
            trama.Capture(np.zeros((2, 4, 4)), LIGHTS[:2])


class FitTest(ModuleTest):
    def test_each_model_is_fitted_and_psnr_follows_its_definition(self):
        def encoded(linear):
            return 1.055 * np.clip(linear, 0.0031308, 1) ** (1 / 2.4)

        self.assertEqual(trama.fit(self.capture).model, "spmm")
        for model in "spmm", "pyramid", "relief":
            material = trama.fit(capture=self.capture, model=model)
            self.assertIsInstance(material, trama.Material)
            self.assertEqual((material.model, material.width, material.height, material.width_mm),
                             (model, 8, 4, 40))
            errors = [encoded(material.slice(*pair)) - encoded(photograph(*pair)) for pair in PAIRS]
            psnr = -10 * np.log10(np.mean(np.square(errors)))
            self.assertGreater(psnr, 30)
            self.assertAlmostEqual(trama.psnr(capture=self.capture, material=material), psnr,
                                   delta=0.2)

    def test_budgets_are_met_or_refused(self):
        images = np.random.default_rng(0).uniform(0, 1, (len(LIGHTS), 32, 32, 3))
        noise = trama.Capture(images, LIGHTS)
        trama.fit(noise, "pyramid", size=9e3, memory=2e9).save(self.folder / "a.trama")
        self.assertTrue(6000 < (self.folder / "a.trama").stat().st_size <= 9000)
        with self.assertRaisesRegex(trama.Error, "memory"):
            trama.fit(noise, memory=1000)

    def test_fewer_components_are_less_faithful(self):
        best = trama.psnr(self.capture, self.material)
        self.assertLess(trama.psnr(self.capture, self.material, components=1), best - 6)
        coarse = trama.fit(self.capture, "pyramid", components=3)
        self.assertLess(trama.psnr(self.capture, coarse), best - 6)
        one = self.material.slice((60, 0), components=1)
        self.assertGreater(abs(one - photograph((60, 0), (0, 0)))[0, 0].sum(), 0.03)
        assert_allclose(self.material.evaluate((0.01, 0.01), (60, 0), (0, 0), components=1),
                        one[0, 0], atol=1e-3)


class MaterialTest(ModuleTest):
    def test_evaluate_and_slice_give_the_photographs(self):
        light, view = (60, 90), (30, 180)
        expected = photograph(light, view)
        assert_allclose(self.material.slice(light=light, view=view), expected, atol=0.01)
        v, u = np.mgrid[0:4, 0:8] + 0.5
        uv = np.stack([u / 8 + 3, v / 4], -1)
        assert_allclose(self.material.evaluate(uv=uv, light=light, view=view), expected, atol=0.01)
        assert_allclose(self.material.evaluate(uv, np.tile(vector(light), (4, 8, 1)), vector(view)),
                        expected, atol=0.01)

    def test_from_afar_it_has_its_mean_colour(self):
        mean = ALBEDO.mean((0, 1))
        assert_allclose(self.material.slice((0, 0), lod=3)[0, 0], mean, atol=0.01)
        assert_allclose(self.material.evaluate((0, 0), (0, 0), (0, 0), footprint=1), mean,
                        atol=0.01)

    def test_edits_are_applied_saved_and_undone(self):
        edits = ["brightness=0.5", "swap-channels=bgr", "size-mm=20"]
        self.material.edit(*edits).save(path=self.folder / "a.trama")
        edited = trama.load(path=self.folder / "a.trama")
        self.assertEqual((edited.edits, edited.width_mm, self.material.edits), (edits, 20, []))
        assert_allclose(edited.slice((0, 0)), ALBEDO[..., ::-1] / 2, atol=0.01)
        self.assertEqual(edited.undo().edits, edits[:2])
        assert_allclose(edited.undo(count=2).slice((0, 0)), ALBEDO / 2, atol=0.01)


class RenderTest(ModuleTest):
    def draw(self, **options):
        """By default the left panel is columns 16 to 23, the right 24 to 31, in rows 12 to 19."""
        trama.save_image(self.folder / "sky.exr", np.full((4, 8, 3), 0.5))
        return trama.render(**{"scene": PANELS, "resolution": (48, 32), "spp": 64,
                               "camera": (0, 0, 2), "target": (0, 0, 0), "fov": 90,
                               "environment": self.folder / "sky.exr", "tone_mapped": False,
                               **options})

    def test_matte_panels_show_their_albedo_where_the_camera_puts_them(self):
        image = self.draw(camera=(1, 0, 2), target=(1, 0, 0))
        self.assertEqual((image.shape, image.dtype), ((32, 48, 3), np.float32))
        assert_allclose(image[16, [6, 9, 22, 25], 1], [0.5, 0.1, 0.1, 0.5], atol=0.01)
        assert_allclose(self.draw(colourway="Pale")[16, 20], 0.3, atol=0.03)
        # The scene's exposure is one stop.
        assert_allclose(self.draw(tone_mapped=True)[16, 20], 0.2, atol=0.02)

    def test_many_samples_smooth_an_edge(self):
        through_column_16 = {"camera": (-1 / 16, 0, 2), "target": (-1 / 16, 0, 0)}
        assert_allclose(self.draw(spp=256, **through_column_16)[16, 16], 0.3, atol=0.04)
        self.assertGreater(abs(self.draw(spp=1, **through_column_16)[16, 16, 0] - 0.3), 0.1)

    def test_a_point_light_falls_off_with_the_cosine_and_the_square(self):
        row = self.draw(environment=None, point_lights=[(-7 / 16, -1 / 16, 1)])[16, :, 1]
        self.assertAlmostEqual(row[28] / row[20], 2 ** -1.5, delta=0.02)

    def test_a_material_covers_all_or_its_parts_in_tiles_of_the_given_size(self):
        lit = {"environment": None, "point_lights": [(0, 0, 100)], "camera": (0, 0, 100),
               "fov": np.degrees(2 * np.arctan(0.02))}
        bare = self.draw(**lit)[16]
        whole = self.draw(material=self.material, tile_size=1, **lit)[16]
        assert_allclose(whole[[20, 28], 2] / bare[20, 2], 0.3 / 0.2, rtol=0.05)
        part = self.draw(material={"right": self.material}, tile_size=0.5, **lit)[16]
        assert_allclose(part[20], bare[20], rtol=0.01)
        # Red rises across a tile, of 8 pixels in the first picture and of 4 in the second.
        self.assertGreater(abs(whole[29, 0] - whole[25, 0]), 0.1)
        assert_allclose(part[29, 0], part[25, 0], atol=0.02)
        self.assertGreater(np.ptp(part[25:29, 0]), 0.1)

    def test_a_material_is_shown_by_itself_or_on_a_shape(self):
        red = self.material.edit("recolor=#c01010")
        for scene in (red,), ("sphere", red):
            pixel = trama.render(*scene, resolution=(24, 16), spp=4)[8, 12]
            self.assertGreater(pixel[0], 5 * pixel[2])
