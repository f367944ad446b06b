import ast
import os
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np

import trama

LIGHTS = np.array([(0, 0)] + [(t, p) for t in (25, 50, 70) for p in range(0, 360, 60)], float)
ALBEDO = np.random.default_rng(0).uniform(0.1, 0.6, (6, 9, 3))


def matte_capture(albedo=ALBEDO):
    """Lambert's law in closed form."""
    return trama.Capture(albedo * np.cos(np.radians(LIGHTS[:, 0]))[:, None, None, None], LIGHTS)


class CaptureTest(unittest.TestCase):
    def test_a_slice_is_the_array_that_went_in(self):
        capture = matte_capture()
        self.assertEqual((capture.width, capture.height, capture.lights.shape), (9, 6, (19, 2)))
        np.testing.assert_allclose(capture.slice((50, 120)), ALBEDO * 0.642788, atol=1e-4)

    def test_bytes_are_srgb_and_directions_may_be_vectors(self):
        capture = trama.Capture(np.full((2, 1, 1, 3), 128, np.uint8), [(0, 0, 2), (0, 1, 1)])
        np.testing.assert_allclose(capture.lights, [(0, 0), (45, 90)], atol=1e-3)
        np.testing.assert_allclose(capture.slice((45, 90)), 0.215861, atol=1e-4)

    def test_mistakes_are_exceptions(self):
        with self.assertRaisesRegex(OSError, "absent.zip"):
            trama.open_capture(Path("absent.zip"))
        with self.assertRaisesRegex(trama.Error, "2 images come with 3 lights"):
            trama.Capture(np.zeros((2, 4, 4, 3)), LIGHTS[:3])
        with self.assertRaises(ValueError):
            trama.Capture(np.zeros((2, 4, 4)), LIGHTS[:2])
        with self.assertRaisesRegex(trama.Error, "--size"):
            trama.fit(matte_capture(), size=10)


class MaterialTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.material = trama.fit(matte_capture())

    def test_every_model_matches_its_capture(self):
        for model in ("spmm", "pyramid", "relief"):
            material = trama.fit(matte_capture(), model)
            self.assertEqual(material.model, model)
            self.assertGreater(trama.psnr(matte_capture(), material), 38)

    def test_a_batch_follows_lamberts_law_at_each_texel(self):
        v, u = np.mgrid[0:6, 0:9] + 0.5
        uv = np.stack([u / 9 - 2, v / 6], -1)
        values = self.material.evaluate(uv, (0.6, 0, 0.8), (0, 0))
        np.testing.assert_allclose(values, ALBEDO * 0.8, atol=0.02)
        self.assertFalse(self.material.evaluate(uv, (0, 0, -1), (0, 0)).any())
        self.assertEqual(self.material.evaluate(np.zeros((0, 2)), (0, 0), (0, 0)).shape, (0, 3))

    def test_a_batch_with_a_mistake_is_refused(self):
        with self.assertRaises(ValueError):
            self.material.evaluate(np.zeros((4, 2)), np.zeros((5, 2)), (0, 0))
        with self.assertRaisesRegex(trama.Error, "not finite"):
            self.material.evaluate((np.nan, 0), (0, 0), (0, 0))

    def test_edits_are_saved_and_can_be_undone(self):
        with tempfile.TemporaryDirectory() as folder:
            self.material.edit("brightness=0.5", "size-mm=20").save(Path(folder) / "é.trama")
            dark = trama.load(Path(folder) / "é.trama")
        self.assertEqual((dark.edits, dark.width_mm), (["brightness=0.5", "size-mm=20"], 20))
        np.testing.assert_allclose(2 * dark.slice((25, 0)), self.material.slice((25, 0)), 1e-5)
        self.assertEqual(dark.undo(2).edits, [])

    def test_a_render_shows_the_edited_material(self):
        red = self.material.edit("recolor=#c01010")
        image = trama.render("sphere", red, resolution=(24, 16), spp=2, point_lights=[(0, 2, 2)])
        self.assertEqual(image.shape, (16, 24, 3))
        self.assertGreater(image[8, 12, 0], 5 * image[8, 12, 2])

    def test_a_camera_beyond_reach_is_refused(self):
        with self.assertRaisesRegex(trama.Error, "too far away"):
            trama.render("box", camera=(1e19, 0, 0))

    def test_a_long_call_lets_other_threads_run_and_answers_ctrl_c(self):
        # The timer's thread can only send the signal if the render has let go of the GIL.
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            trama.render(self.material, resolution=(256, 256), spp=1_000_000)


class StubTest(unittest.TestCase):
    def test_the_stubs_name_exactly_what_the_module_has(self):
        def public(names):
            return {name for name in names if not name.startswith("_")}

        def defined(node):
            return [n for n in node.body if isinstance(n, (ast.ClassDef, ast.FunctionDef))]

        stubs = defined(ast.parse((Path(trama.__file__).parent / "_trama.pyi").read_text()))
        self.assertEqual({node.name for node in stubs}, public(trama.__all__))
        for node in stubs:
            if node.name in ("Capture", "Material"):
                self.assertEqual(public(member.name for member in defined(node)),
                                 public(dir(getattr(trama, node.name))))
