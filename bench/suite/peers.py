"""trama beside Blender Cycles, and its Python module beside NumPy."""
import json
import shutil
import timeit
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from .bench import (
    SHOE,
    SHOE_CAMERA,
    SHOE_LIGHT,
    SHOE_TARGET,
    Bench,
    Result,
    frame_times,
    run,
    shoe_scene,
)

Floats = NDArray[np.float32]


def cycles_sample_ms(bench: Bench) -> float:
    output = run(
        "blender",
        "--background",
        "--factory-startup",
        "--python-exit-code",
        "1",
        "--python",
        Path(__file__).with_name("cycles_scene.py"),
        "--",
        SHOE,
        SHOE_CAMERA,
        SHOE_TARGET,
        SHOE_LIGHT,
        bench.work / "cycles.png",
    ).output
    samples, seconds = zip(*json.loads(output.partition("SECONDS ")[2].splitlines()[0]))
    return 1000 * float(np.polyfit(samples, seconds, 1)[0])


def cycles(bench: Bench) -> Result:
    if not shutil.which("blender"):
        print("skipped: Blender is not installed")
        return {}
    # They take turns, so that a slow spell of the machine falls on both.
    scene = shoe_scene(bench.material())
    rounds = [(cycles_sample_ms(bench), float(frame_times(scene, 3)["frame_ms"])) for _ in range(5)]
    rounds.sort(key=lambda pair: pair[0] / pair[1])
    sample_ms, frame_ms = rounds[2]
    print(
        f"a sample: Cycles {sample_ms:.0f} ms, trama {frame_ms:.1f} ms,"
        f" {sample_ms / frame_ms:.1f} x faster; the median of",
        ", ".join(f"{theirs / ours:.1f}" for theirs, ours in rounds),
    )
    return {"cycles_ms": sample_ms, "frame_ms": frame_ms}


def on_disc(directions: Floats) -> Floats:
    return directions[:, :2] / (1 + directions[:, 2:])


def unit_vectors(angles: Floats) -> Floats:
    theta, phi = np.radians(angles).T
    return np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)


class NumpySvd:
    """The nine-tap interpolation of a rank-46 SVD. Its time does not depend on the values."""

    def __init__(self, measured: Floats, side: int) -> None:
        rng = np.random.default_rng(0)
        self.side = side
        self.mesh = Delaunay(on_disc(measured))
        self.texels = rng.random((side * side, 46), np.float32)
        self.pairs = rng.random((len(measured), len(measured), 3, 46), np.float32)

    def blend(self, directions: Floats) -> tuple[NDArray[np.int32], Floats]:
        points = on_disc(directions)
        triangles = self.mesh.find_simplex(points)
        inverses = self.mesh.transform[triangles]
        two = np.einsum("nij,nj->ni", inverses[:, :2], points - inverses[:, 2])
        return self.mesh.simplices[triangles], np.c_[two, 1 - two.sum(1)].astype(np.float32)

    def evaluate(self, uv: Floats, light: Floats, view: Floats) -> Floats:
        x, y = (uv * self.side).astype(int).T % self.side
        texels = self.texels[y * self.side + x]
        (lights, light_weights), (views, view_weights) = self.blend(light), self.blend(view)
        taps = np.einsum("nvlck,nk->nvlc", self.pairs[views[:, :, None], lights[:, None]], texels)
        weights = view_weights[:, :, None] * light_weights[:, None]
        return np.asarray(np.einsum("nvlc,nvl->nc", taps, weights))


def numpy_evaluation(bench: Bench) -> Result:
    import trama

    count, chunk = 200_000, 2_000  # NumPy is fastest when its temporaries stay in the cache
    rng = np.random.default_rng(0)
    uv = rng.random((count, 2), np.float32)
    light, view = (
        unit_vectors(rng.uniform((0, 0), (72, 360), (count, 2)).astype(np.float32)) for _ in "lv"
    )
    peer = NumpySvd(unit_vectors(trama.open_capture(bench.capture("wool")).lights), 256)
    numpy_s = min(
        timeit.repeat(
            lambda: [
                peer.evaluate(uv[i : i + chunk], light[i : i + chunk], view[i : i + chunk])
                for i in range(0, count, chunk)
            ],
            number=1,
            repeat=3,
        )
    )
    results: Result = {}
    for model in ("spmm", "pyramid"):
        material = trama.load(bench.material("wool", model))
        seconds = min(timeit.repeat(lambda: material.evaluate(uv, light, view), number=1, repeat=9))
        results[model] = numpy_s / seconds
        print(
            f"{model:8} random points: {1e9 * seconds / count:.0f} ns each, NumPy"
            f" {1e9 * numpy_s / count:.0f} ns, {results[model]:.1f} x faster"
        )
    return results
