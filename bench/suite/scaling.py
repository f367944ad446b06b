"""How the shoe scene's frame time grows. Each experiment maps a setting to milliseconds."""
import json
import math
import os
import shutil
from pathlib import Path

import numpy as np

from .bench import SHOE, SHOE_VIEW, Bench, Result, Word, frame_times, shoe_scene

ISLANDS = 83
Cases = dict[float, list[Word]]


def lights(bench: Bench) -> Cases:
    """On the ring through the scene's own light."""
    turns = [math.atan2(0.359, 0.356) + 2 * math.pi * i / 8 for i in (4, 2, 6, 1, 5, 3, 7)]
    more = [f"--point-light={0.5 * math.cos(turn)},0.785,{0.5 * math.sin(turn)}" for turn in turns]
    return {count: [*shoe_scene(bench.material()), *more[: count - 1]] for count in (1, 2, 4, 6, 8)}


def materials(bench: Bench) -> Cases:
    """Separate files, each loaded apart, that take the shoe's islands in turn."""
    files = [
        Path(shutil.copy(bench.material(("wool", "corduroy")[i % 2]), bench.work / f"m{i}.trama"))
        for i in range(10)
    ]
    cases: Cases = {}
    for count in (1, 2, 5, 10):
        cases[count] = shoe_scene(files[0])
        for i in range(1, count):
            islands = ",".join(map(str, range(i, ISLANDS, count)))
            cases[count] += ["--material", f"island:{islands}={files[i]}"]
    return cases


def measured_share(bench: Bench) -> Cases:
    wool, plain = bench.material(), "#808080"
    choices: list[tuple[Word, Word]] = [(plain, plain), (wool, plain), (plain, wool), (wool, wool)]
    return {
        i: [SHOE, "--material", shoe, "--floor", floor, *SHOE_VIEW, "--ao", "off"]
        for i, (shoe, floor) in enumerate(choices)
    }


def subdivided_shoe(bench: Bench, cuts: int) -> Path:
    """The same surface, with each triangle cut into cuts x cuts."""
    model = json.loads(SHOE.read_text())
    data = (SHOE.parent / model["buffers"][0]["uri"]).read_bytes()
    arrays = [
        np.frombuffer(data, "<u4" if i == 3 else "<f4", view["byteLength"] // 4, view["byteOffset"])
        for i, view in enumerate(model["bufferViews"])
    ]
    vertices = np.hstack([array.reshape(-1, size) for array, size in zip(arrays, (3, 3, 2))])
    grid = [((i, j), (i + 1, j), (i, j + 1)) for i in range(cuts) for j in range(cuts - i)]
    grid += [
        ((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i in range(cuts) for j in range(cuts - i - 1)
    ]
    weights = np.array([(cuts - i - j, i, j) for triangle in grid for i, j in triangle]) / cuts
    corners = (weights @ vertices[arrays[3].reshape(-1, 3)]).reshape(-1, 8).astype("<f4")
    vertices, indices = np.unique(corners, axis=0, return_inverse=True)
    parts = [vertices[:, :3], vertices[:, 3:6], vertices[:, 6:], indices.astype("<u4").ravel()]
    offset = 0
    for part, view, accessor in zip(parts, model["bufferViews"], model["accessors"]):
        view.update(byteOffset=offset, byteLength=part.nbytes)
        accessor["count"] = len(part)
        offset += part.nbytes
    model["buffers"] = [{"uri": f"shoe{cuts}.bin", "byteLength": offset}]
    for image in model["images"]:
        image["uri"] = os.path.relpath(SHOE.parent / image["uri"], bench.work)
    (bench.work / f"shoe{cuts}.bin").write_bytes(b"".join(part.tobytes() for part in parts))
    (bench.work / f"shoe{cuts}.gltf").write_text(json.dumps(model))
    return bench.work / f"shoe{cuts}.gltf"


def all_experiments(bench: Bench) -> Result:
    wool = bench.material()
    cores = len(os.sched_getaffinity(0))
    experiments: dict[str, Cases] = {
        "lights": lights(bench),
        "materials": materials(bench),
        "measured pixels, %": measured_share(bench),
        "residual components": {
            n: [*shoe_scene(wool), "--components", str(n)] for n in (0, 24, 56, 96)
        },
        "occlusion": {0: shoe_scene(wool), 1: shoe_scene(wool, occlusion="on")},
        "triangles, x the shoe's": {
            n * n: shoe_scene(wool, subdivided_shoe(bench, n)) for n in (1, 2, 3, 4)
        },
        "threads": {
            n: [*shoe_scene(wool), "--threads", str(n)] for n in (1, 2, 4, 8, 16, 32) if n <= cores
        },
    }
    results: Result = {}
    for name, cases in experiments.items():
        # Two rounds, so that a slow moment of the machine does not fall on one setting.
        rounds = [[frame_times(scene, 0.7) for scene in cases.values()] for _ in range(2)]
        best = [min(pair, key=lambda times: float(times["frame_ms"])) for pair in zip(*rounds)]
        settings = [100 * times["measured_pixel_share"] for times in best] if "%" in name else cases
        results[name] = [[setting, times["frame_ms"]] for setting, times in zip(settings, best)]
        print(
            f"{name}:",
            "; ".join(
                f"{setting:.3g}: {ms:.1f} ms ({ms / best[0]['frame_ms']:.2f} x)"
                for setting, ms in results[name]
            ),
            flush=True,
        )
    return results
